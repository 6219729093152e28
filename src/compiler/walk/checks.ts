// Leaves, nested patterns and declared names.
import { type Censor, printStep } from "../../parser/print.js";
import { Equals } from "../checks/equality.js";
import type { BindingRecord, Check, Declared, Leaf, Matcher, Refinement } from "../model.js";
import { schemaInput, schemaOf } from "../runtime/conversion.js";
import { Descent } from "../runtime/descent.js";
import { bindCheck, blankRecord } from "../runtime/records.js";
import { undeclared } from "../runtime/tree.js";
import { type Expected, type Failure, isOutright, UNEXPLAINED, wrong } from "./failure.js";
import { failureOfIssues, pathOf } from "./issues.js";
import type { Context, Outcome, Step, Visit } from "./visit.js";

/** A value, with the context in which a check meets it. */
export type Subject = Omit<Visit, "node">;

export function leafOutcome(leaf: Leaf, { value, context }: Subject, expected: () => Expected): Outcome {
  if (context.record ? bindCheck(leaf, value, context.record) : leaf.test(value)) return undefined;
  return context.explaining ? leafFailure(leaf, value, expected()) : UNEXPLAINED;
}

export function leafFailure(leaf: Leaf, value: unknown, expected: Expected): Failure {
  if (leaf.issues) return failureOfIssues(value, leaf.issues(value), expected);
  const wanted = leaf instanceof Equals && typeof leaf.value === "string" ? leaf.value : undefined;
  if (!leaf.note && wanted === undefined) return wrong(value, expected);
  return wrong(value, expected, { kind: "different", note: leaf.note && (() => leaf.note?.(value)), wanted });
}

export function* visitCheck(check: Check, subject: Subject, expected: Expected): Step {
  if (check.kind === "leaf") return leafOutcome(check, subject, () => expected);
  if (check.kind === "matcher") return yield* visitMatcher(check, subject);
  return named(yield* visitDeclared(check, subject), check, expected);
}

export function* visitMatcher(matcher: Matcher, { value, raw, context }: Subject): Step {
  const { root, slots, names, isRefined } = matcher;
  const record = isRefined ? blankRecord(names) : context.record;
  const inner: Context = { slots, record, explaining: context.explaining && matcher, descents: context.descents };
  const failure = yield { node: root, value, raw, context: inner };
  if (failure || !isRefined || !record) return failure;

  const objection = matcher.refine(record);
  if (!objection) {
    if (context.record) for (const name of names) context.record[name] = record[name];
    return undefined;
  }
  if (!context.explaining) return UNEXPLAINED;
  // A second walk finds the place where a binding of the wrong type came from.
  const again: Visit = { node: root, value, raw, context: { ...inner, record: undefined, refinement: objection } };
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
  const sentence = (censor?: Censor): string =>
    name === undefined
      ? `the guard ${printCheck(check)(censor)} refused the bindings`
      : `the binding \`${name}\` does not match ${printCheck(check)(censor)}`;
  const note = (): string | undefined => {
    if (check.kind !== "leaf") return undefined;
    const [issue] = check.issues?.(subject) ?? [];
    return issue
      ? `at ${name}${pathOf(issue)
          .map((key) => printStep(typeof key === "number" ? key : String(key)))
          .join("")}: ${issue.message}`
      : check.note?.(subject);
  };
  return wrong(value, (censor) => matcher.print("whole", censor), {
    kind: "different",
    sentence,
    note,
    subject: { value: subject },
  });
}

export function printCheck(check: Check): Expected {
  return (censor) => undeclared(check).print?.("whole", censor) ?? "";
}

function* visitDeclared(declared: Declared, { value, raw, context }: Subject): Step {
  const { target, name, isRecursive } = declared;
  const { descents, explaining } = context;
  const input = schemaOf(declared) ? schemaInput(value, raw) : value;
  const subject: Subject = { value: input, raw, context: { slots: context.slots, explaining, descents } };
  if (!isRecursive) return yield* visitCheck(target, subject, () => name);

  const descent = descents.get(declared) ?? new Descent<Outcome>(declared);
  descents.set(declared, descent);
  const results = typeof value === "object" && value === raw ? descent.results(explaining !== undefined) : undefined;
  if (results?.has(value)) return results.get(value);
  descent.enter();
  // Met again while it is being explained, the value is part of a cycle, and going on would say nothing new.
  if (explaining)
    results?.set(
      value,
      wrong(value, () => name, { kind: "different", note: () => "it contains itself" }),
    );
  try {
    const outcome = yield* visitCheck(target, subject, () => name);
    results?.set(value, outcome);
    return outcome;
  } finally {
    descent.leave();
  }
}

/** Puts a declared name where the reader expects it, with what it stands for beside it. */
function named(outcome: Outcome, declared: Declared, expected: Expected): Outcome {
  if (!outcome || outcome === UNEXPLAINED) return outcome;
  const { problem, label = declared.name } = outcome;
  if (!isOutright(outcome) || !problem) return { ...outcome, label };
  if (problem.kind === "rejected") return { ...outcome, expected };
  const note = (censor?: Censor): string =>
    problem.note?.(censor) ?? `${declared.name} is ${printCheck(declared)(censor)}`;
  return { ...outcome, expected, problem: { ...problem, note } };
}
