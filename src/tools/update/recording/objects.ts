import { holdsTodo, isTodo } from "../../../compiler/checks/todo.js";
import type { FieldNode, MapNode, StructNode } from "../../../compiler/model.js";
import {
  entryKeys,
  extraKeys,
  keyIn,
  keyOf,
  numericKey,
  otherFields,
  presentKeys,
  rawFields,
  readBoth,
} from "../../../compiler/runtime/fields.js";
import { bindersOf, Collector, clearBindings } from "../../../compiler/runtime/records.js";
import { allowsAbsence, isAboutNumbers } from "../../../compiler/runtime/tree.js";
import { walkVerdict } from "../../../compiler/walk/walk.js";
import { printKey } from "../../../parser/print.js";
import { isWithheldKey, sampleOf, settingAt, settingInside } from "../../../pattern-of/lasting/sample.js";
import { fieldRulesOf } from "../../../utils/values/field-rules.js";
import { type Fields, hasFields } from "../../../utils/values/kinds.js";
import { type FieldsFact, idOf, type Obstacle } from "../protocol.js";
import { type Observed, type Observing, partOf } from "./state.js";

const MOST_CANDIDATES_NAMED = 3;

/** Whether it is a whole response, as `expectResponse` matches it. */
export function isResponse(value: unknown): value is Fields & { readonly status: number } {
  return hasFields(value) && fieldRulesOf(value) !== undefined && typeof value.status === "number";
}

export function observeStruct(node: StructNode, object: Observed, observing: Observing): void {
  const { matcher, obstacles } = observing;
  const { syntax, fields, rest } = node;
  const value = object.value as Fields;
  const observed = settingInside(object, value);
  const raw = rawFields(value, observed.raw);
  const isOpen = rest !== undefined || fieldRulesOf(value) !== undefined;
  const lacking = fields.filter((field) => !observeField(field, raw, observed, observing));
  const renames =
    lacking.length > 0 ? renamesAmong(lacking, node, isOpen, observed, observing) : new Map<FieldNode, string>();
  for (const [{ pattern }, key] of renames) observing.visit(pattern, fieldOf(observed, raw, key));
  const dropped = lacking.filter((field) => !renames.has(field) && mayDrop(field, node, observing));

  const newKeys = new Set(renames.values());
  const others = rest ? [] : extraKeys(node, matcher.slots, raw).filter((key) => !newKeys.has(key));
  // The object around a variant's data has fields that are not in the text.
  const written = fields.filter((field) => field.syntax);
  const isWritten = syntax.kind === "struct" && (node.label !== undefined || written.length === fields.length);
  if (others.some((key) => isWithheldKey(key, observed.credentials))) {
    observing.block({ kind: "unwritable", span: syntax.span });
  } else if (isWritten && obstacles.isWritten(node)) {
    const fact: FieldsFact = {
      kind: "fields",
      part: idOf(syntax),
      missing: dropped.map((field) => written.indexOf(field)),
      renamed: Array.from(renames, ([field, key]) => [written.indexOf(field), key]),
      extra: others.map((key) => [key, sampleOf(raw[key], settingAt(observed, key))]),
      excusesEmpty: isResponse(value) || presentKeys(raw).length === 0,
      isOpen,
    };
    observing.note(fact, node);
  } else if (others.length + renames.size > 0) {
    observing.block({ kind: "declared", span: syntax.span });
  }
  if (rest && rest.kind !== "any") {
    const leftOver = otherFields(node, matcher.slots, value, raw);
    observing.visit(rest, { ...observed, value: leftOver, raw: leftOver });
  }
}

/** Returns false for a field that has to be there and is not. */
function observeField(field: FieldNode, raw: Fields, object: Observed, observing: Observing): boolean {
  const { slots } = observing.matcher;
  const { pattern, presence } = field;
  const key = keyIn(raw, keyOf(field, slots));
  const part = fieldOf(object, raw, key);
  const isUnwritten = isTodo(pattern.kind === "bind" ? pattern.inner : pattern);
  if (key === "status" && isResponse(object.value) && !object.isMatch) {
    const isRight = !holdsTodo(pattern, slots) && walkVerdict(pattern, part.value, part.raw, slots);
    if (isUnwritten || isRight) observing.visit(pattern, { ...part, status: object.value.status });
    else observing.block({ kind: "status", span: field.syntax?.span });
    return true;
  }
  const takesAbsence = isTodo(pattern) || (presence === "stated" && allowsAbsence(pattern, slots));
  if (part.value !== undefined || takesAbsence) observing.visit(pattern, part);
  else if (presence === "optional") clearBindings(bindersOf(pattern), slots, object.record);
  else return false;
  return true;
}

/**
 * The new keys of missing fields. A pattern that lists all fields has to list the new one anyway, so a missing field
 * moves there if it fits no other. Beside `..` that would be a guess, and the user is told of the field instead.
 */
function renamesAmong(
  lacking: readonly FieldNode[],
  struct: StructNode,
  isOpen: boolean,
  observed: Observed,
  observing: Observing,
): Map<FieldNode, string> {
  const { slots } = observing.matcher;
  const value = observed.value as Fields;
  const unlisted = Object.entries(otherFields(struct, slots, value, rawFields(value, observed.raw)));
  const named = unlisted.filter(([key]) => !isWithheldKey(key, observed.credentials));
  const renames = new Map<FieldNode, string>();
  const doubts: string[] = [];
  for (const field of lacking) {
    const [key, ...more] = named
      .filter(([, part]) => walkVerdict(field.pattern, part, part, slots))
      .map(([key]) => key);
    if (key === undefined || !field.syntax || field.syntax.shorthand || typeof field.key !== "string") continue;
    const isCertain = !isOpen && more.length === 0 && ![...renames.values()].includes(key);
    const candidates = [key, ...more].slice(0, MOST_CANDIDATES_NAMED).map((other) => `\`${printKey(other)}\``);
    if (isCertain) renames.set(field, key);
    else doubts.push(`\`${printKey(field.key)}\` may now be ${candidates.join(" or ")}`);
  }
  if (doubts.length > 0) observing.block({ kind: "renamed", detail: doubts.join(", and ") });
  return renames;
}

function mayDrop({ key, pattern, syntax }: FieldNode, struct: StructNode, observing: Observing): boolean {
  let obstacle: Obstacle | undefined;
  if (!syntax) obstacle = { kind: "declared", span: struct.syntax.span };
  else if (typeof key === "number") obstacle = { kind: "hole", span: syntax.span };
  else obstacle = observing.obstacles.toDropping(pattern, syntax.span);
  if (obstacle) observing.block(obstacle);
  return !obstacle;
}

export function observeMap(node: MapNode, observed: Observed, observing: Observing): void {
  const { slots } = observing.matcher;
  const value = observed.value as Fields;
  const raw = rawFields(value, observed.raw);
  const isNumeric = isAboutNumbers(node.key, slots);
  const collector = new Collector(bindersOf(node), slots);
  const entry = { ...observed, record: collector.item };
  for (const key of entryKeys(value, raw)) {
    const keyValue = isNumeric ? numericKey(key) : key;
    observing.visit(node.key, { ...entry, value: keyValue, raw: keyValue });
    observing.visit(node.inner, fieldOf(entry, raw, key));
    collector.keepItem();
  }
  collector.writeTo(observed.record);
}

function fieldOf(object: Observed, rawObject: Fields, key: string): Observed {
  const { value, raw } = readBoth(object.value as Fields, rawObject, key);
  return partOf(object, key, value, raw);
}
