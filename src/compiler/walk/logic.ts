// The nodes that look at one value in several ways: `|`, `&`, `!`, bindings and conversions.

import { nearest } from "../../utils/text/nearest.js";
import { isNumeric } from "../../utils/values/kinds.js";
import { whyNoInstant } from "../checks/dates.js";
import { INSTANTS } from "../checks/range.js";
import { regexOf } from "../checks/regex.js";
import { closestOf, type Failure, isOutright, merged, type Reason, UNEXPLAINED } from "../failure.js";
import { type BindNode, type ConvertNode, type InnerNode, type JoinNode, type Node, REJECTED } from "../model.js";
import { caughtBadInput } from "../runtime/bad-input.js";
import { schemaAt, schemaInput, yieldOf } from "../runtime/conversion.js";
import { negations } from "../runtime/exceptions.js";
import { demandedKinds, isCheckNode, meetsDemand, testsOfValue } from "../runtime/tree.js";
import { refuseNegatedUnknownKeys } from "../runtime/unknown-keys.js";
import { leafFailure, printCheck, visitCheck } from "./checks.js";
import { INCLUDES_ADVICE } from "./unordered.js";
import { expectedOf, mismatch, type Outcome, type Step, skipsUserCode, type Visit, verdictOnly } from "./visit.js";

export function* visitAlternatives({ patterns }: JoinNode, visit: Visit): Step {
  const failures: Failure[] = [];
  for (const node of patterns) {
    const failure = yield { ...visit, node };
    if (!failure) return undefined;
    failures.push(failure);
  }
  if (!visit.state.explaining) return UNEXPLAINED;
  let closest = failures[closestOf(failures)] as Failure;
  // A view that could decode the value came further than an alternative that refused it as it is.
  if (isOutright(closest)) closest = failures.find(({ decoding }) => decoding) ?? closest;
  if (isOutright(closest) && !closest.decoding) return mismatch(visit, reasonOfAll(visit.value, failures));
  return { ...closest, remark: closest.remark ?? (() => `closest of ${patterns.length} alternatives`) };
}

/** Returns the first hint that an alternative gives about a number, such as that it is too large for its type. */
function firstNote(value: unknown, failures: readonly Failure[]): string | undefined {
  return isNumeric(value) ? failures.map(({ reason }) => reason?.note?.()).find(Boolean) : undefined;
}

/** For a value that every alternative refuses as a whole. */
function reasonOfAll(value: unknown, failures: readonly Failure[]): Reason {
  const closest = (): string | undefined => {
    const literals = failures.flatMap(({ reason }) => reason?.wanted ?? []);
    return typeof value === "string" ? nearest(value, literals) : undefined;
  };
  const note = (): string | undefined => {
    const literal = closest();
    return literal === undefined ? firstNote(value, failures) : `the closest is ${JSON.stringify(literal)}`;
  };
  const textSearch = failures.map(({ reason }) => reason?.textSearch).find(Boolean);
  return { kind: "different", note, closest, textSearch };
}

export function* visitConjunction({ patterns, areIndependent }: JoinNode, visit: Visit): Step {
  // A container that is wrong as a whole may have wrong parts too, which a waiver for the whole must not hide.
  const looksFurther =
    areIndependent && visit.state.explaining && typeof visit.value === "object" && visit.value !== null;
  const failures: Failure[] = [];
  for (const node of patterns) {
    const failure = yield { ...visit, node };
    if (failure) failures.push(failure);
    // A later part may rely on an earlier one, as in `String & ${isSlug}`.
    if (failure && isOutright(failure) && !looksFurther) break;
  }
  return mergedAll(failures);
}

/** Merges each half first. Merging copies its inputs, so adding one failure at a time would take quadratic time. */
function mergedAll(failures: readonly Failure[]): Outcome {
  const half = failures.length >> 1;
  return half === 0 ? failures[0] : merged(mergedAll(failures.slice(0, half)), mergedAll(failures.slice(half)));
}

export function* visitNegation({ inner }: InnerNode, visit: Visit): Step {
  const { value, state } = visit;
  refuseNegatedUnknownKeys(inner, state.slots, value);
  if (!meetsDemand(inner, state.slots, value)) {
    return mismatch(visit, { kind: "different", note: () => unmetDemand(inner, visit) });
  }
  negations.open++;
  try {
    return (yield { ...visit, node: inner, state: verdictOnly(state) })
      ? undefined
      : mismatch(visit, foundInText(inner, visit));
  } catch (thrown) {
    const { why, quotesNothing } = caughtBadInput(thrown);
    return mismatch(visit, { kind: "different", note: () => `${why}, which fails under \`!\` too`, quotesNothing });
  } finally {
    negations.open--;
  }
}

/** Says what kind of value a negated pattern still demands. */
function unmetDemand(inner: Node, { value, state }: Visit): string {
  if (inner.kind === "unordered" && !inner.isExact && typeof value === "string") return INCLUDES_ADVICE;
  const kinds = demandedKinds(inner, state.slots);
  const nouns = new Set(kinds.map(({ noun }) => noun));
  const advice = kinds.includes(INSTANTS) ? whyNoInstant(value) : undefined;
  return advice ?? `it still has to be ${[...nouns].join(" or ")}`;
}

/** For a negation that failed, the regex or the substring inside it that was found. */
function foundInText(inner: Node, { value, state }: Visit): Reason | undefined {
  if (!state.explaining || typeof value !== "string") return undefined;
  for (const [test] of testsOfValue(inner, state.slots)) {
    if (test.kind !== "leaf") continue;
    const target = regexOf(test) ?? test.substring;
    if (target && test.test(value)) return { kind: "different", textSearch: { target, isNegated: true } };
  }
  return undefined;
}

export function* visitBinding({ name, inner }: BindNode, visit: Visit): Step {
  const { record, refinement } = visit.state;
  const failure = yield { ...visit, node: inner };
  if (failure) return failure;
  if (record) record[name] = visit.value;
  if (refinement?.name !== name) return undefined;
  return yield* visitCheck(refinement.check, { ...visit, raw: visit.value }, printCheck(refinement.check));
}

export function* visitConversion({ type, inner }: ConvertNode, visit: Visit): Step {
  const { value, raw, state } = visit;
  const schema = schemaAt(type, state.slots);
  // Without calling the schemas there is no converted value for the inner pattern, unless that is a struct.
  if (state.skipping && (schema || !isCheckNode(type)) && skipsUserCode(state)) {
    return (yield { ...visit, node: type }) ?? (inner.kind === "struct" ? yield { ...visit, node: inner } : undefined);
  }
  let yielded = value;
  if (schema) {
    const input = schemaInput(value, raw);
    yielded = schema.convert(input);
    if (yielded === REJECTED) {
      return state.explaining ? labelled(leafFailure(schema, input, expectedOf(type, state)), inner) : UNEXPLAINED;
    }
  } else {
    const failure = yield { ...visit, node: type };
    if (failure && (isOutright(failure) || inner.kind !== "struct")) return failure;
    if (failure) return merged(yield { ...visit, node: inner }, failure);
    if (!isCheckNode(type)) yielded = yieldOf(type, state.slots, value);
  }
  return yield { node: inner, value: yielded, raw, state };
}

function labelled(failure: Failure, inner: ConvertNode["inner"]): Failure {
  return inner.kind === "struct" ? { ...failure, label: inner.label } : failure;
}
