// Refuses a waiver that could never match, or that would turn the contract off.
import { Equals } from "../../compiler/checks/equality.js";
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { FieldNode, Node, Slots } from "../../compiler/model.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { checkAt, childrenOf, isCheckNode, resolveDeclared, testsOfValue } from "../../compiler/runtime/tree.js";
import { badArgument } from "../../http/caller/arguments.js";
import { BREACH_KINDS } from "../../http/model/contract-checker.js";
import type { Pattern } from "../../pattern/pattern.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { type BreachRecord, RECORD_FIELDS, RECORD_KINDS } from "./record.js";
import { matches, waiverText } from "./waivers.js";

const EXAMPLE = 'match`{ kind: "status", status: 404 }`';
const EVERYTHING = `would allow every breach. Say which it is for, as in ${EXAMPLE}.`;
const FIELDS: readonly string[] = RECORD_FIELDS;
const KINDS: readonly string[] = RECORD_KINDS;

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

function misnamedPartOf({ root, slots }: FilledTemplate): string | undefined {
  const faults = testsOfValue(root, slots).flatMap(([test, testSlots]) =>
    test.kind === "struct" ? test.fields.map((field) => faultOf(field, testSlots)) : [],
  );
  return faults.find(Boolean);
}

function faultOf(field: FieldNode, slots: Slots): string | undefined {
  const key = keyOf(field, slots);
  if (!FIELDS.includes(key)) {
    const advice = didYouMean(key, FIELDS) ?? `Its fields are ${FIELDS.join(", ")}.`;
    return `names \`${key}\`, which a breach lacks. ${advice}`;
  }
  const named = key === "kind" ? literalsIn(field.pattern, slots) : [];
  const unknown = named.find((kind) => !KINDS.includes(kind));
  if (unknown === undefined) return undefined;
  const advice = didYouMean(unknown, KINDS) ?? `The kinds are ${KINDS.join(", ")}.`;
  return `names the unknown kind ${quote(unknown)}. ${advice}`;
}

function literalsIn(node: Node, slots: Slots): string[] {
  return testsOfValue(node, slots).flatMap(([test]) => (test instanceof Equals ? [String(test.value)] : []));
}

/**
 * Tries the pattern on records of every sort. A negation or a function may leave out just one that is not among them,
 * so such a pattern is taken at its word.
 */
function allowsEverything(matcher: FilledTemplate): boolean {
  if (matcher.isRefined || canExclude(matcher.root, matcher.slots)) return false;
  return sampleRecords().every((record) => matches(matcher, record));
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
