// Decides what a report shows for a value that fits no alternative, or more than one of a `oneOf`.

import { type Expected, type Failure, isOutright, outrightFailure } from "../../compiler/failure.js";
import type { ChoiceNode } from "../../compiler/model.js";
import { presentKeys, readField } from "../../compiler/runtime/fields.js";
import { printKey } from "../../parser/print.js";
import { type Fields, hasFields } from "../../utils/values/kinds.js";
import { nameAt } from "../names.js";
import { aliasesOf, type Schema, tagsOf, variantsOf } from "../schema/schema.js";
import { descriptionAt } from "./description.js";
import { shownName } from "./schema-text.js";
import type { Lowering } from "./state.js";

type Explain = ChoiceNode["explain"];

/** An alternative that took the value's type, and failed somewhere inside it. */
interface Candidate {
  readonly schema: Schema;
  readonly failure: Failure;
}

/** For a list of types, of which at most one takes the value. */
export function explainTypes(expected: Expected): Explain {
  return (value, outcomes) => {
    const failures = outcomes.filter((outcome) => outcome !== undefined);
    return failures.find((failure) => !isOutright(failure)) ?? wrongAsWhole(value, expected, failures);
  };
}

export function explainAlternatives(alternatives: readonly Schema[], lowering: Lowering): Explain {
  const { schema: parent, syntax } = lowering;
  return (value, outcomes) => {
    const matching = alternatives.filter((_, index) => !outcomes[index]);
    if (matching.length > 0) return tooMany(value, matching, alternatives, syntax.text);
    const failures = outcomes as readonly Failure[];
    const candidates = alternatives
      .map((schema, index) => ({ schema, failure: failures[index] as Failure }))
      .filter(({ failure }) => !isOutright(failure));
    // A named alternative's note spells out that one alone, which would mislead beside the others.
    const isNamed = alternatives.map((schema) => aliasesOf(schema).some(shownName));
    const noted = isNamed.filter(Boolean).length > 1 ? failures.filter((_, index) => !isNamed[index]) : failures;
    if (candidates.length < 2) return candidates[0]?.failure ?? wrongAsWhole(value, syntax.text, noted);

    const named = discriminated(value, candidates, parent);
    if (named) return { ...named.failure, remark: () => `chosen by ${printKey(parent.discriminator?.key ?? "")}` };
    const failure = withEveryTag(closest(value, candidates), candidates, lowering);
    return { ...failure, remark: failure.remark ?? (() => `closest of ${alternatives.length} alternatives`) };
  };
}

function wrongAsWhole(value: unknown, expected: Expected, failures: readonly Failure[]): Failure {
  const reasons = failures.flatMap(({ reason }) => reason ?? []);
  const telling = reasons.find(({ sentence }) => sentence);
  const note: NonNullable<Failure["reason"]>["note"] = (redactor) =>
    reasons.map((reason) => reason.note?.(redactor)).find(Boolean);
  return outrightFailure(value, expected, telling ?? { kind: "different", note });
}

function tooMany(value: unknown, matching: readonly Schema[], all: readonly Schema[], expected: Expected): Failure {
  const labels = matching.map((schema) => nameOf(schema) ?? `oneOf[${all.indexOf(schema)}]`);
  const last = labels.pop();
  const listed = labels.length === 1 ? `both ${labels[0]} and ${last}` : `${labels.join(", ")} and ${last}`;
  const sentence = (): string => `matches ${listed}, but \`oneOf\` allows only one`;
  return outrightFailure(value, expected, { kind: "different", sentence });
}

function nameOf(schema: Schema): string | undefined {
  return aliasesOf(schema)
    .map(({ place }) => nameAt(place))
    .find(Boolean);
}

function discriminated(value: unknown, candidates: readonly Candidate[], parent: Schema): Candidate | undefined {
  const { discriminator } = parent;
  const tag = discriminator && hasFields(value) ? readField(value, discriminator.key) : undefined;
  if (tag === undefined || typeof tag === "object") return undefined;
  const wanted = discriminator?.mapping.get(String(tag)) ?? String(tag);
  const isWanted = ({ place }: Schema): boolean =>
    place.get("$ref") === wanted || (place.key === wanted.split("/").at(-1) && nameAt(place) !== undefined);
  return candidates.find(({ schema }) => aliasesOf(schema).some(isWanted));
}

/**
 * The alternative that the value was most likely meant for. It is one whose tag the value has, then one that knows any
 * of its fields, then the one with the fewest mismatches, and then the one that knows most of its fields.
 */
function closest(value: unknown, candidates: readonly Candidate[]): Failure {
  const object: Fields = hasFields(value) ? value : {};
  const keys = presentKeys(object);
  const disputed = keys.filter((key) =>
    candidates.some(({ schema, failure }) => failure.children.has(key) && tagsOf(schema, key).length > 0),
  );
  const ranked = candidates.map(({ schema, failure }) => {
    const parts = variantsOf(schema);
    const known = keys.filter((key) => parts.some(({ properties }) => properties?.has(key))).length;
    const hasTag = disputed.some((key) => !failure.children.has(key) && tagsOf(schema, key).length > 0);
    const scores = [Number(hasTag), Math.min(known, 1), -failure.count, known, depthOf(failure), failure.closeness];
    return { failure, scores };
  });
  return ranked.reduce((best, next) => (outranks(next.scores, best.scores) ? next : best)).failure;
}

function outranks(scores: readonly number[], others: readonly number[]): boolean {
  const differences = scores.map((score, index) => score - (others[index] as number));
  return (differences.find(Boolean) ?? 0) > 0;
}

/** How far into the value its first mismatch is. An alternative that got further fits more of the value. */
function depthOf(failure: Failure): number {
  let depth = 0;
  for (let [child] = failure.children.values(); child; [child] = child.children.values()) depth++;
  return depth;
}

/** Where every alternative refuses the same tag, the report lists the tags of all. */
function withEveryTag(failure: Failure, candidates: readonly Candidate[], { schema }: Lowering): Failure {
  const children = new Map(failure.children);
  for (const [key, child] of failure.children) {
    const refusals = candidates.map((candidate) =>
      tagsOf(candidate.schema, String(key)).length > 0 ? candidate.failure.children.get(key) : undefined,
    );
    if (!child.reason || !refusals.every((refusal) => refusal !== undefined)) continue;
    const { text } = descriptionAt(schema.place, (redactor) =>
      [...new Set(refusals.map(({ expected }) => expected(redactor)))].join(" | "),
    );
    children.set(key, { ...child, expected: text, reason: { kind: child.reason.kind } });
  }
  return { ...failure, children };
}
