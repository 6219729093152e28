// Lowers the keywords of one schema to nodes.
import { Equals } from "../../compiler/checks/equality.js";
import type { Failure } from "../../compiler/failure.js";
import type { Node } from "../../compiler/model.js";
import { leafFailure } from "../../compiler/walk/checks.js";
import type { JsonType, Schema } from "../schema/schema.js";
import { explainAlternatives, explainTypes } from "./alternatives.js";
import { arrayNodes } from "./arrays.js";
import { constrainedTypes, isScalar } from "./constrained-types.js";
import { descriptionAt } from "./description.js";
import { boundLeaves, never, numberLeaves, stringLeaves, TYPES, valuesLeaf } from "./leaves.js";
import { objectNodes } from "./objects.js";
import { rangeText, shownName } from "./schema-text.js";
import { selectionNode } from "./selection.js";
import { allOf, checkNode, independently, type Lowering, onlyIf } from "./state.js";

// Comparing a value with each of a few strings is faster than looking it up in a set.
const MOST_COMPARED_STRINGS = 8;

export function lowerKeywords(lowering: Lowering): Node {
  const { schema, syntax } = lowering;
  if (schema.isNever) return checkNode(never(), syntax);
  const values = schema.values ? [valuesNode(schema.values, lowering)] : [];
  const node = independently([...typeNodes(lowering), ...values, ...inPlaceNodes(lowering)], syntax);
  return schema.isNullable ? anyType([checkNode(TYPES.null, syntax), node], lowering) : node;
}

function valuesNode(values: readonly unknown[], { syntax }: Lowering): Node {
  const leaf = valuesLeaf(values);
  const strings = values.filter((value) => typeof value === "string");
  if (strings.length < values.length || values.length > MOST_COMPARED_STRINGS) return checkNode(leaf, syntax);
  const patterns = strings.map((text) => checkNode(new Equals(text), syntax));
  const explain = (value: unknown): Failure => leafFailure(leaf, value, syntax.text);
  return { kind: "choice", syntax, patterns, isExclusive: false, explain };
}

function typeNodes(lowering: Lowering): Node[] {
  const { schema, syntax, options } = lowering;
  const nodeFor = (type: JsonType): Node => allOf(nodesOfType(type, lowering), syntax);
  if (schema.types) return [anyType(schema.types.map(nodeFor), lowering)];
  return constrainedTypes(schema, options.formats).map((type) =>
    onlyIf(checkNode(TYPES[type], syntax), nodeFor(type), syntax),
  );
}

function anyType(patterns: readonly Node[], { syntax }: Lowering): Node {
  if (patterns.length === 1) return patterns[0] as Node;
  const explain = explainTypes(syntax.text);
  return { kind: "choice", syntax, patterns, isExclusive: false, explain };
}

/** The nodes that demand a type, and then all that the schema says about that type. */
function nodesOfType(type: JsonType, lowering: Lowering): Node[] {
  const { schema, syntax, options } = lowering;
  switch (type) {
    case "null":
    case "boolean":
      return [checkNode(TYPES[type], syntax)];
    case "string":
      return [TYPES[type], ...stringLeaves(schema, options.formats)].map((check) => checkNode(check, syntax));
    case "integer":
    case "number": {
      // A bound explains itself, and the type beside it would only distract.
      const range = descriptionAt(schema.place, () => rangeText(schema, type === "integer"));
      return [
        checkNode(TYPES[type], syntax),
        ...boundLeaves(schema).map((check) => checkNode(check, range)),
        ...numberLeaves(schema, options.formats).map((check) => checkNode(check, syntax)),
      ];
    }
    case "array":
      return arrayNodes(lowering);
    case "object":
      return objectNodes(lowering);
  }
}

function inPlaceNodes(lowering: Lowering): Node[] {
  const { schema, syntax, selection, lower, lowerInPlace, lowerBase } = lowering;
  const { not, conditional } = schema;
  const nodes = (schema.allOf ?? []).map(isMoreThanItsPart(schema) ? lowerBase : lowerInPlace);
  for (const keyword of ["anyOf", "oneOf"] as const) {
    const alternatives = schema[keyword];
    const isSelecting = keyword === schema.selection?.keyword;
    // Without `selection`, the value came here through the schema that this choice selected.
    if (!alternatives || (isSelecting && !selection)) continue;
    const choice = choiceNode(alternatives, keyword === "oneOf", lowering);
    nodes.push(isSelecting && selection ? selectionNode(selection, choice, lowering) : choice);
  }
  if (selection && !selection.keyword) nodes.push(selectionNode(selection, { kind: "any", syntax }, lowering));
  if (conditional) {
    const branch = (subschema: Schema | undefined): Node =>
      subschema ? lowerInPlace(subschema) : { kind: "any", syntax };
    const [whenTrue, whenFalse] = [branch(conditional.whenTrue), branch(conditional.whenFalse)];
    nodes.push({ kind: "conditional", syntax, condition: lower(conditional.condition), whenTrue, whenFalse });
  }
  if (not) nodes.push(onlyIf(lower(not), checkNode(never("it matches the schema under `not`"), syntax), syntax));
  return nodes;
}

/** Otherwise it is only a reference, perhaps with a description or `nullable`, and goes by its target's name. */
function isMoreThanItsPart(schema: Schema): boolean {
  const parts = schema.allOf?.filter((part) => !isScalar(part)) ?? [];
  return Boolean(shownName(schema) ?? schema.properties ?? schema.required) || parts.length > 1;
}

function choiceNode(alternatives: readonly Schema[], isExclusive: boolean, lowering: Lowering): Node {
  const patterns = alternatives.map(lowering.lowerInPlace);
  const explain = explainAlternatives(alternatives, lowering);
  return { kind: "choice", syntax: lowering.syntax, patterns, isExclusive, explain };
}
