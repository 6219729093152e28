// Lowers what a `discriminator` selects under `strict`. It is a choice in which each schema demands its tag first.
import { containerFailure, type Failure, outrightFailure } from "../../compiler/failure.js";
import type { ChoiceNode, Leaf, Node } from "../../compiler/model.js";
import { readField } from "../../compiler/runtime/fields.js";
import { leafFailure } from "../../compiler/walk/checks.js";
import { printKey } from "../../parser/print.js";
import type { Fields } from "../../utils/values/kinds.js";
import type { Schema, Selection } from "../schema/schema.js";
import { explainAlternatives } from "./alternatives.js";
import { type Description, descriptionAt } from "./description.js";
import { leaf, TYPES, valuesLeaf } from "./leaves.js";
import { openStruct } from "./objects.js";
import { valuesText } from "./schema-text.js";
import { allOf, checkNode, type Lowering } from "./state.js";

/** One schema of the choice, with the test of the tag that leads to it. */
interface Branch {
  readonly schema: Schema;
  readonly takes: Leaf;
  readonly demand: Node;
}

/** `otherwise` is for a value that is no object, and for one that lacks a tag which is only for the other direction. */
export function selectionNode(selection: Selection, otherwise: Node, lowering: Lowering): Node {
  const { schema, syntax, lowerSelected } = lowering;
  const { key, cases, untagged, fallback } = selection;
  const knownTags = [...new Set(cases.flatMap(({ tags }) => tags))];
  const isKnown = valuesLeaf(knownTags);
  const place = schema.discriminator ? schema.place.at("discriminator") : schema.place;
  const tagSyntax = descriptionAt(place, (redactor) => valuesText(knownTags, redactor));
  const withTag = (takes: Leaf, presence: "required" | "optional"): Node =>
    openStruct([{ key, pattern: checkNode(takes, tagSyntax), presence }], lowering);

  const branches = cases.map(({ schema, tags }): Branch => {
    const takes = valuesLeaf(tags);
    return { schema, takes, demand: withTag(takes, "required") };
  });
  const takesOther = leaf((tag) => (fallback ? !isKnown.test(tag) : tag === undefined));
  for (const other of fallback ? [fallback] : untagged)
    branches.push({ schema: other, takes: takesOther, demand: withTag(takesOther, "optional") });

  const explain: ChoiceNode["explain"] = (value, outcomes) => {
    const tag = readField(value as Fields, key);
    const isTaken = branches.map(({ takes }) => takes.test(tag));
    if (!isTaken.includes(true) || (tag === undefined && !fallback))
      return tagFailure(value as Fields, key, isKnown, tagSyntax);
    const selected = branches.filter((_, index) => isTaken[index]).map((branch) => branch.schema);
    const [failure, ...others] = outcomes.filter((_, index) => isTaken[index]);
    if (!failure || others.length > 0) return explainAlternatives(selected, lowering)(value, [failure, ...others]);
    return { ...failure, remark: failure.remark ?? (() => `chosen by ${printKey(key)}`) };
  };
  const patterns = branches.map((branch) => allOf([branch.demand, lowerSelected(branch.schema)], syntax));
  const choice: Node = { kind: "choice", syntax, patterns, isExclusive: selection.keyword === "oneOf", explain };
  const hasTag = openStruct([{ key, pattern: { kind: "any", syntax }, presence: "required" }], lowering);
  const condition = lowering.omittedKeys.has(key) ? hasTag : checkNode(TYPES.object, syntax);
  return { kind: "conditional", syntax, condition, whenTrue: choice, whenFalse: otherwise };
}

function tagFailure(object: Fields, key: string, isKnown: Leaf, { text }: Description): Failure {
  const tag = readField(object, key);
  const failure = tag === undefined ? outrightFailure(tag, text, { kind: "missing" }) : leafFailure(isKnown, tag, text);
  return containerFailure(object, () => "{ .. }", new Map([[key, failure]])) as Failure;
}
