import { holdsTodo, isTodo } from "../../../compiler/checks/todo.js";
import type { FieldNode, MapNode, StructNode } from "../../../compiler/model.js";
import {
  entryKeys,
  extraKeys,
  keyIn,
  keyOf,
  numericKey,
  otherFields,
  rawFields,
  readBoth,
} from "../../../compiler/runtime/fields.js";
import { bindersOf, Collector, clearBindings } from "../../../compiler/runtime/records.js";
import { allowsAbsence, isAboutNumbers } from "../../../compiler/runtime/tree.js";
import { walkVerdict } from "../../../compiler/walk/walk.js";
import { isWithheldKey, sampleOf } from "../../../pattern-of/sample.js";
import { fieldRulesOf } from "../../../utils/values/field-rules.js";
import { type Fields, hasFields } from "../../../utils/values/kinds.js";
import { idOf } from "../protocol.js";
import { type Observing, partOf, type Subject } from "./state.js";

/** Whether it is a whole response, as `expectResponse` matches it. */
export function isResponse(value: unknown): value is Fields & { readonly status: number } {
  return hasFields(value) && fieldRulesOf(value) !== undefined && typeof value.status === "number";
}

export function observeStruct(node: StructNode, subject: Subject, observing: Observing): void {
  const { matcher, obstacles } = observing;
  const { slots } = matcher;
  const { syntax, fields, rest } = node;
  const value = subject.value as Fields;
  const raw = rawFields(value, subject.raw);
  const missing: number[] = [];
  for (const [position, field] of fields.entries()) {
    const { pattern, presence } = field;
    const key = keyIn(raw, keyOf(field, slots));
    const part = fieldOf(subject, raw, key);
    const isStatus = key === "status" && isResponse(value) && !subject.isMatch;
    if (isStatus && isTodo(pattern.kind === "bind" ? pattern.inner : pattern)) {
      observing.visit(pattern, { ...part, status: value.status });
    } else if (isStatus && (holdsTodo(pattern, slots) || !walkVerdict(pattern, part.value, part.raw, slots))) {
      observing.block({ reason: "status", span: field.syntax?.span });
    } else if (
      part.value !== undefined ||
      isTodo(pattern) ||
      (presence === "stated" && allowsAbsence(pattern, slots))
    ) {
      observing.visit(pattern, part);
    } else if (presence === "optional") {
      clearBindings(bindersOf(pattern), slots, subject.record);
    } else if (mayDrop(field, node, observing)) {
      missing.push(position - fields.findIndex((other) => other.syntax));
    }
  }

  const others = rest ? [] : extraKeys(node, slots, raw);
  // The object around a variant's data has fields that are not in the text.
  const isWritten = syntax.kind === "struct" && (node.label !== undefined || fields.every((field) => field.syntax));
  if (others.some((key) => isWithheldKey(key, subject.credentials))) {
    observing.block({ reason: "unwritable", span: syntax.span });
  } else if (isWritten && obstacles.isWritten(node)) {
    const extra = others.map((key) => [key, sampleOf(raw[key], subject.credentials.at(key))] as const);
    const isOpen = rest !== undefined || fieldRulesOf(value) !== undefined;
    observing.note({ kind: "fields", part: idOf(syntax), missing, extra, isOpen }, node);
  } else if (others.length > 0) {
    observing.block({ reason: "declared", span: syntax.span });
  }
  if (rest && rest.kind !== "any") {
    const leftOver = otherFields(node, slots, value, raw);
    observing.visit(rest, { ...subject, value: leftOver, raw: leftOver });
  }
}

function mayDrop({ key, pattern, syntax }: FieldNode, struct: StructNode, observing: Observing): boolean {
  const span = (syntax ?? struct.syntax).span;
  const ownReason = (!syntax && "declared") || (typeof key === "number" && "hole");
  const obstacle = ownReason ? ({ reason: ownReason, span } as const) : observing.obstacles.toDropping(pattern, span);
  if (obstacle) observing.block(obstacle);
  return !obstacle;
}

export function observeMap(node: MapNode, subject: Subject, observing: Observing): void {
  const { slots } = observing.matcher;
  const value = subject.value as Fields;
  const raw = rawFields(value, subject.raw);
  const isNumeric = isAboutNumbers(node.key, slots);
  const collector = new Collector(bindersOf(node), slots);
  const entry = { ...subject, record: collector.item };
  for (const key of entryKeys(value, raw)) {
    const keyValue = isNumeric ? numericKey(key) : key;
    observing.visit(node.key, { ...entry, value: keyValue, raw: keyValue });
    observing.visit(node.inner, fieldOf(entry, raw, key));
    collector.keepItem();
  }
  collector.writeTo(subject.record);
}

function fieldOf(object: Subject, rawObject: Fields, key: string): Subject {
  const { value, raw } = readBoth(object.value as Fields, rawObject, key);
  return partOf(object, key, value, raw);
}
