// The patterns of a contract's `allow`.
import { Equals } from "../../compiler/checks/equality.js";
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { Node, Slots } from "../../compiler/model.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { checkAt, childrenOf, isCheckNode, resolveDeclared, testsOfValue } from "../../compiler/runtime/tree.js";
import { badArgument } from "../../http/caller/arguments.js";
import { BREACH_KINDS } from "../../http/model/contract-checker.js";
import type { Pattern } from "../../pattern/pattern.js";
import { Secrets } from "../../report/secrets.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { type FieldRules, withFieldRules } from "../../utils/values/field-rules.js";
import { type BreachRecord, RECORD_FIELDS, RECORD_KINDS } from "./record.js";

const OPEN: FieldRules = { allowsOthers: true };
const EXAMPLE = 'match`{ kind: "status", status: 404 }`';

export class Waivers {
  readonly #matchers: readonly FilledTemplate[];
  readonly #onUse: (index: number) => void;

  /** `onUse` is told each time that a waiver allows a breach. */
  constructor(patterns: readonly Pattern<unknown>[], onUse: (index: number) => void) {
    this.#matchers = patterns.map((pattern) => matcherOf(pattern) as FilledTemplate);
    this.#onUse = onUse;
  }

  get isEmpty(): boolean {
    return this.#matchers.length === 0;
  }

  /** All are asked, so that their order makes no difference to the counts. */
  allows(record: BreachRecord): boolean {
    const allowing = [...this.#matchers.entries()].filter(([, matcher]) => matches(matcher, record));
    for (const [index] of allowing) this.#onUse(index);
    return allowing.length > 0;
  }
}

/** Throws a `TypeError` unless it is a list of patterns that each pick out some breaches. */
export function requireWaivers(allow: unknown): readonly Pattern<unknown>[] {
  if (!Array.isArray(allow))
    throw badArgument("The option `allow`", `an array of patterns, such as [${EXAMPLE}]`, allow);
  for (const [index, pattern] of allow.entries()) {
    const matcher = matcherOf(pattern);
    if (!matcher) throw badArgument(`allow[${index}]`, `a pattern, such as ${EXAMPLE}`, pattern);
    const fault = misnamedPartOf(matcher) ?? (allowsEverything(matcher) ? EVERYTHING : undefined);
    if (fault !== undefined) throw new TypeError(`The waiver ${waiverText(pattern)} ${fault}`);
  }
  return [...allow];
}

const EVERYTHING = `would allow every breach. Say which it is for, as in ${EXAMPLE}.`;

export function waiverText(pattern: Pattern<unknown>): string {
  return (matcherOf(pattern) as FilledTemplate).print("whole", new Secrets());
}

/** It does not go through `evaluate`, since `restest update` must never widen a waiver. */
function matches(matcher: FilledTemplate, record: BreachRecord): boolean {
  const copy = { ...record };
  return withFieldRules(new Map([[copy, OPEN]]), () => matcher.match(copy)) !== undefined;
}

function misnamedPartOf({ root, slots }: FilledTemplate): string | undefined {
  for (const [test, testSlots] of testsOfValue(root, slots)) {
    for (const field of test.kind === "struct" ? test.fields : []) {
      const key = keyOf(field, testSlots);
      if (!includes(RECORD_FIELDS, key))
        return `names \`${key}\`, which a breach lacks. ${adviceOn(key, RECORD_FIELDS, "fields")}`;
      const kinds = key === "kind" ? literalsIn(field.pattern, testSlots) : [];
      const unknown = kinds.find((kind) => !includes(RECORD_KINDS, kind));
      if (unknown !== undefined)
        return `names the kind ${quote(unknown)}, which there is not. ${adviceOn(unknown, RECORD_KINDS, "kinds")}`;
    }
  }
  return undefined;
}

function includes(names: readonly string[], name: string): boolean {
  return names.includes(name);
}

function adviceOn(word: string, known: readonly string[], plural: string): string {
  return didYouMean(word, known) ?? `The ${plural} are ${known.join(", ")}.`;
}

function literalsIn(node: Node, slots: Slots): string[] {
  return testsOfValue(node, slots).flatMap(([test]) => (test instanceof Equals ? [String(test.value)] : []));
}

/**
 * Tries the pattern on records of every sort. A negation or a function may leave out just one that is not among them,
 * so such a pattern is taken at its word.
 */
function allowsEverything(matcher: FilledTemplate): boolean {
  return (
    !matcher.isRefined &&
    !canExclude(matcher.root, matcher.slots) &&
    sampleRecords().every((record) => matches(matcher, record))
  );
}

function canExclude(node: Node, slots: Slots): boolean {
  if (node.kind === "not") return true;
  if (!isCheckNode(node)) return childrenOf(node).some((child) => canExclude(child, slots));
  const written = checkAt(node, slots);
  if (written.kind === "declared" && written.isRecursive) return true;
  const check = resolveDeclared(written);
  return check.kind === "leaf" ? check.runsUserCode === true : check.isRefined || canExclude(check.root, check.slots);
}

function sampleRecords(): BreachRecord[] {
  const operations = ["GET /", "POST /a", "PUT /b/{c}", "PATCH /d/", "DELETE /0", "HEAD /_", "OPTIONS /e", "QUERY /f"];
  const places = [null, "$", "$.a[*]", "header.b", "query.c", "path.d", "cookie.e"];
  const values = [undefined, null, "", "a", 0, -0.5, true, [], [0], {}, { a: 0 }];
  return Array.from({ length: 400 }, (_, index) => {
    const pick = <T>(choices: readonly T[]): T => choices[index % choices.length] as T;
    const record = { operation: pick(operations), status: 200 + index, kind: pick(BREACH_KINDS), at: pick(places) };
    return pick(values) === undefined ? record : { ...record, value: pick(values) };
  });
}
