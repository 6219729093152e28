// A response always has the same keys, so a pattern that is satisfied by the lack of another key checks nothing.
import { fieldRulesOf } from "../../utils/values/field-rules.js";
import type { FieldNode, Node, Slots, StructNode } from "../model.js";
import { Misuse } from "./exceptions.js";
import { keyOf } from "./fields.js";
import { allowsAbsence, testsOfValue } from "./tree.js";

/** Throws if the struct lets a key be missing that this object can never have. */
export function refuseUnknownKeys({ fields }: StructNode, slots: Slots, object: object): void {
  const mayBeMissing = ({ presence, pattern }: FieldNode): boolean =>
    presence === "optional" || (presence === "stated" && allowsAbsence(pattern, slots));
  if (hasFixedKeys(object)) refuseFields(fields.filter(mayBeMissing), slots, object);
}

/** Under `!`, any key that the value can never have would make the pattern pass. */
export function refuseNegatedUnknownKeys(negated: Node, slots: Slots, value: unknown): void {
  if (!hasFixedKeys(value)) return;
  for (const [test, testSlots] of testsOfValue(negated, slots)) {
    if (test.kind === "struct") refuseFields(test.fields, testSlots, value);
  }
}

function hasFixedKeys(value: unknown): value is object {
  return typeof value === "object" && value !== null && fieldRulesOf(value)?.unknownKeyMessage !== undefined;
}

function refuseFields(fields: readonly FieldNode[], slots: Slots, object: object): void {
  const key = fields.map((field) => keyOf(field, slots)).find((written) => !(written in object));
  const message = key === undefined ? undefined : fieldRulesOf(object)?.unknownKeyMessage?.(key);
  if (message !== undefined) throw new Misuse(message);
}
