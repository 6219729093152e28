// Decides whether a waiver would allow every breach, by trying it on records of every sort.
import { Equals } from "../../compiler/checks/equality.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { Node, Slots } from "../../compiler/model.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import {
  CHILDREN_SEE,
  checkAt,
  childrenOf,
  isCheckNode,
  resolveDeclared,
  testsOfValue,
} from "../../compiler/runtime/tree.js";
import { BREACH_KINDS } from "../../http/model/contract-checker.js";
import type { BreachRecord } from "./record.js";
import { matches } from "./waivers.js";

const OPERATIONS = ["GET /", "POST /a", "PUT /b/{c}", "PATCH /d/", "DELETE /0", "HEAD /_", "OPTIONS /e", "QUERY /f"];
const PLACES = [null, "$", "$.a[*]", "header.b", "query.c", "path.d", "cookie.e"];
const VALUES = [undefined, null, "", "a", 0, -0.5, true, [], [0], {}, { a: 0 }];
const OPERATION = /^[A-Z][A-Z-]* \//;
const PLACE = /^(?:\$|query$|(?:header|query|path|cookie)\.)/;

/** The samples have every value that these fields can have. */
const CLOSED_FIELDS = ["status", "kind"];

/** Where a node stands: under which field of the record, and whether under a `!`. */
interface Position {
  readonly field: string | undefined;
  readonly isNegated: boolean;
}

export interface NamedField {
  readonly key: string;
  readonly literals: readonly unknown[];
}

export function allowsEverything(matcher: FilledTemplate): boolean {
  const { root, slots } = matcher;
  if (matcher.isRefined || isBeyondSamples(root, slots, { field: undefined, isNegated: false })) return false;
  const samples = sampleRecords();
  const allowsAllWith = (field: object): boolean =>
    samples.every((record) => matches(matcher, { ...record, ...field }));
  return allowsAllWith({}) && literalFields(root, slots).every(allowsAllWith);
}

/** The fields of the record that a waiver names, each with the values that it spells out for it. */
export function fieldsIn(root: Node, slots: Slots): NamedField[] {
  return testsOfValue(root, slots).flatMap(([test, inner]) => {
    const fields = test.kind === "struct" ? test.fields : [];
    return fields.map((field) => ({ key: keyOf(field, inner), literals: literalsIn(field.pattern, inner) }));
  });
}

function literalsIn(node: Node, slots: Slots): unknown[] {
  return testsOfValue(node, slots).flatMap(([test]) => (test instanceof Equals ? [test.value] : []));
}

/** A function, or a negation such as `!/admin/`, may leave out only breaches that no sample stands for. */
function isBeyondSamples(node: Node, slots: Slots, position: Position): boolean {
  const { field, isNegated } = position;
  const isOpenEnded = isNegated && !CLOSED_FIELDS.includes(field ?? "");
  if (node.kind === "not") return isBeyondSamples(node.inner, slots, { field, isNegated: true });
  if (node.kind === "struct" && field === undefined) {
    // The samples do not have every combination of fields.
    if (isNegated && node.fields.length > 1) return true;
    return node.fields.some((one) => isBeyondSamples(one.pattern, slots, { field: keyOf(one, slots), isNegated }));
  }
  if (!isCheckNode(node)) {
    const looksInside = !["same value", "nothing"].includes(CHILDREN_SEE[node.kind]);
    if (looksInside && isOpenEnded) return true;
    return childrenOf(node).some((child) => isBeyondSamples(child, slots, position));
  }
  const written = checkAt(node, slots);
  if (written.kind === "declared" && written.isRecursive) return true;
  const check = resolveDeclared(written);
  if (check.kind === "matcher") return check.isRefined || isBeyondSamples(check.root, check.slots, position);
  const isSampled = check instanceof Equals || check.typeOf !== undefined;
  return check.runsUserCode === true || (isOpenEnded && !isSampled);
}

/** Each value that the pattern spells out, and that a real breach could have, as a record of that one field. */
function literalFields(root: Node, slots: Slots): object[] {
  return fieldsIn(root, slots).flatMap(({ key, literals }) =>
    literals.filter((literal) => canHold(key, literal)).map((literal) => ({ [key]: literal })),
  );
}

function canHold(key: string, literal: unknown): boolean {
  if (key === "operation") return OPERATION.test(String(literal));
  return key === "at" ? PLACE.test(String(literal)) : key === "value";
}

function sampleRecords(): BreachRecord[] {
  return Array.from({ length: 400 }, (_, index) => {
    const pick = <T>(choices: readonly T[]): T => choices[index % choices.length] as T;
    const record = { operation: pick(OPERATIONS), status: 200 + index, kind: pick(BREACH_KINDS), at: pick(PLACES) };
    return pick(VALUES) === undefined ? record : { ...record, value: pick(VALUES) };
  });
}
