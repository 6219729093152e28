// Walks the three kinds of check: leaves, nested patterns and declared names.
import { printStep } from "../../parser/print.js";
import type { Redactor } from "../../utils/text/redactor.js";
import { Equals } from "../checks/equality.js";
import { regexOf } from "../checks/regex.js";
import { UNFINISHED } from "../checks/todo.js";
import {
  containerFailure,
  type Expected,
  type Failure,
  isOutright,
  type Key,
  outrightFailure,
  partAt,
  UNEXPLAINED,
} from "../failure.js";
import type { BindingRecord, Check, Declared, Fault, Leaf, Matcher, Refinement } from "../model.js";
import { schemaInput, schemaOf } from "../runtime/conversion.js";
import { bindCheck, blankRecord } from "../runtime/records.js";
import { RecursionTracker } from "../runtime/recursion.js";
import { resolveDeclared } from "../runtime/tree.js";
import { failureOfIssues, pathOf } from "./schema-failure.js";
import { type Outcome, type Step, skipsUserCode, type Visit, type WalkState } from "./visit.js";

/** The value that a check is applied to, with the state of the walk. */
type CheckInput = Omit<Visit, "node">;

export function leafOutcome(leaf: Leaf, { value, state }: CheckInput, expected: () => Expected): Outcome {
  if (leaf.runsUserCode && skipsUserCode(state)) return undefined;
  if (state.record ? bindCheck(leaf, value, state.record) : leaf.test(value)) return undefined;
  return state.explaining ? leafFailure(leaf, value, expected()) : UNEXPLAINED;
}

export function leafFailure(leaf: Leaf, value: unknown, expected: Expected): Failure {
  if (leaf.issues) return failureOfIssues(value, leaf.issues(value), expected);
  const explained = leaf.explain?.(value);
  if (explained) return explained;
  const fault = leaf.locate?.(value);
  if (fault) return failureOfFault(value, fault, expected);
  const note = leaf.note && ((): string | undefined => leaf.note?.(value));
  const target = typeof value === "string" ? (regexOf(leaf) ?? leaf.substring) : undefined;
  if (target)
    return outrightFailure(value, expected, { kind: "different", note, textSearch: { target, isNegated: false } });
  const wanted = leaf instanceof Equals && typeof leaf.value === "string" ? leaf.value : undefined;
  if (!note && wanted === undefined) return outrightFailure(value, expected);
  return outrightFailure(value, expected, { kind: "different", note, wanted });
}

/** Puts the mismatch at the element or field that is to blame, so that a report can show it among its neighbours. */
function failureOfFault(whole: unknown, { path, note, neighbour: other }: Fault, expected: Expected): Failure {
  const otherPath = other === undefined ? undefined : [other, ...path.slice(1)];
  const neighbour = otherPath && { path: otherPath, value: otherPath.reduce(partAt, whole) };
  const failureFrom = (value: unknown, depth: number): Failure => {
    const key = path[depth];
    if (key === undefined) {
      const kind = value === undefined ? "missing" : "different";
      return outrightFailure(value, expected, { kind, note: () => note, neighbour });
    }
    const children = new Map<Key, Failure>([[key, failureFrom(partAt(value, key), depth + 1)]]);
    const notable = depth === 0 && other !== undefined ? [other] : undefined;
    return containerFailure(value, expected, children, { notable }) as Failure;
  };
  return failureFrom(whole, 0);
}

export function* visitCheck(check: Check, subject: CheckInput, expected: Expected): Step {
  if (check.kind === "leaf") return leafOutcome(check, subject, () => expected);
  if (check.kind === "matcher") return yield* visitMatcher(check, subject);
  return withDeclaredName(yield* visitDeclared(check, subject), check, expected);
}

export function* visitMatcher(matcher: Matcher, { value, raw, state }: CheckInput): Step {
  const { root, slots, names } = matcher;
  const { recursions, search, skipping } = state;
  const isRefined = matcher.isRefined && !skipsUserCode(state);
  const record = isRefined ? blankRecord(names) : state.record;
  const inner: WalkState = { slots, record, explaining: state.explaining && matcher, recursions, search, skipping };
  const failure = yield { node: root, value, raw, state: inner };
  if (failure || !isRefined || !record) return failure;

  const objection = matcher.refine(record);
  if (!objection) {
    if (state.record) for (const name of names) state.record[name] = record[name];
    return undefined;
  }
  if (!state.explaining) return UNEXPLAINED;
  if (objection === UNFINISHED) {
    return outrightFailure(value, (redactor) => matcher.print("whole", redactor), { kind: "different", isTodo: true });
  }
  // Walk the value again to find where the binding that `typed` rejected came from.
  const again: Visit = { node: root, value, raw, state: { ...inner, record: undefined, refinement: objection } };
  const placed = objection.name === undefined ? undefined : yield again;
  return placed ?? refusedBindings(matcher, value, record, objection);
}

function refusedBindings(
  matcher: Matcher,
  value: unknown,
  record: BindingRecord,
  { name, check }: Refinement,
): Failure {
  const subject = name === undefined ? record : record[name];
  const sentence = (redactor?: Redactor): string =>
    name === undefined
      ? `the guard ${printCheck(check)(redactor)} refused the bindings`
      : `the binding \`${name}\` does not match ${printCheck(check)(redactor)}`;
  const note = (): string | undefined => {
    if (check.kind !== "leaf") return undefined;
    const [issue] = check.issues?.(subject) ?? [];
    if (!issue) return check.note?.(subject);
    const steps = pathOf(issue).map((key) => printStep(typeof key === "number" ? key : String(key)));
    return `at ${name}${steps.join("")}: ${issue.message}`;
  };
  return outrightFailure(value, (redactor) => matcher.print("whole", redactor), {
    kind: "different",
    sentence,
    note,
    subject: { value: subject },
  });
}

export function printCheck(check: Check): Expected {
  return (redactor) => resolveDeclared(check).print?.("whole", redactor) ?? "";
}

function* visitDeclared(declared: Declared, { value, raw, state }: CheckInput): Step {
  const { meaning, name, isRecursive } = declared;
  const { recursions, explaining, search, skipping } = state;
  const input = schemaOf(declared) ? schemaInput(value, raw) : value;
  const subject: CheckInput = {
    value: input,
    raw,
    state: { slots: state.slots, explaining, recursions, search, skipping },
  };
  if (!isRecursive) return yield* visitCheck(meaning, subject, () => name);

  const recursion = recursions.get(declared) ?? new RecursionTracker<Outcome>(declared);
  recursions.set(declared, recursion);
  const results = typeof value === "object" && value === raw ? recursion.results(explaining !== undefined) : undefined;
  if (results?.has(value)) return results.get(value);
  recursion.enter();
  // If the walk reaches this value again before it is done, the value is cyclic. This entry stops the walk there.
  if (explaining)
    results?.set(
      value,
      outrightFailure(value, () => name, { kind: "different", note: () => "it contains itself" }),
    );
  try {
    const outcome = yield* visitCheck(meaning, subject, () => name);
    results?.set(value, outcome);
    return outcome;
  } finally {
    recursion.leave();
  }
}

/** Makes a failure show the declared name that the user wrote, and adds its definition as a note. */
function withDeclaredName(outcome: Outcome, declared: Declared, expected: Expected): Outcome {
  if (!outcome || outcome === UNEXPLAINED || declared.isAnonymous) return outcome;
  const { reason, label = declared.name } = outcome;
  if (!isOutright(outcome) || !reason) return { ...outcome, label };
  // The name describes the value before it was decoded, so it cannot stand beside the result.
  if (outcome.decoding) return { ...outcome, remark: outcome.remark ?? (() => `in ${declared.name}`) };
  if (reason.kind === "rejected") return { ...outcome, expected };
  const note = (redactor?: Redactor): string =>
    reason.note?.(redactor) ?? `${declared.name} is ${printCheck(declared)(redactor)}`;
  return { ...outcome, expected, reason: { ...reason, note } };
}
