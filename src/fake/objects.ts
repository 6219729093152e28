import { readField } from "../compiler/runtime/fields.js";
import { type Fields, hasFields } from "../utils/values/kinds.js";
import { isPossible } from "./depth.js";
import { type Draft, draftOfPart, type Maker } from "./draft.js";
import type { Goal } from "./goal.js";
import { anyKeyOf, Field, fieldsOf, otherKeysOf } from "./parts.js";
import { Refusal } from "./refusal.js";
import type { Shape } from "./shape.js";

const TRIES_FOR_A_KEY = 30;
/** Beside one of these, a `name` is not a person's. */
const KEYS_OF_GOODS = new Set(["price", "quantity", "sku"]);

export function makeObject(shape: Shape, draft: Draft, maker: Maker): Fields {
  const { random } = draft;
  const { least, most } = shape;
  const example = hasFields(draft.example) ? draft.example : {};
  const listed = fieldsOf(shape);
  const shown = Object.keys(example).filter((key) => !listed.some((field) => field.key === key));
  const fields = [...listed, ...shown.map((key) => new Field(shape, key))];
  const required = fields.filter(({ isRequired }) => isRequired).length;
  const size = draft.size / Math.max(1.5, draft.optional === "none" ? required : fields.length);
  const made = new Map<string, unknown>();

  const makeField = ({ key, goal, examples }: Field): unknown => {
    const given = readField(example, key);
    const hasOwn = given === undefined && draft.usesExamples && examples.length > 0;
    const hint = key === "name" && listed.some((field) => KEYS_OF_GOODS.has(field.key)) ? "title" : key;
    return maker.part(key, goal, draftOfPart(draft, size, hint, hasOwn ? random.pick(examples) : given));
  };
  const tryField = (field: Field): void => {
    const value = field.isReadOnly || !isPossible(field.goal) ? undefined : maker.attempt(() => makeField(field));
    if (value !== undefined) made.set(field.key, value);
  };
  const tryOtherField = (keys: readonly Goal[], isBold: boolean): void => {
    const keyDraft = { ...draftOfPart(draft, size, "key"), wild: draft.wild || isBold };
    const key = maker.attempt(() => String(maker.part(undefined, random.pick(keys), keyDraft)));
    if (key !== undefined && !made.has(key)) tryField(new Field(shape, key));
  };

  let requiredLeft = required;
  for (const field of fields) {
    random.part(() => {
      if (field.isRequired) {
        made.set(field.key, makeField(field));
        requiredLeft--;
      } else if (isWanted(field, example, draft) && made.size + requiredLeft < most) tryField(field);
    });
  }

  const keys = otherKeysOf(shape).filter(isPossible);
  const others = keys.length > 0 ? countOfOthers(shape, draft) : 0;
  for (let index = 0; index < others && made.size < most; index++) random.part(() => tryOtherField(keys, false));

  for (const field of fields) if (made.size < least && !made.has(field.key)) random.part(() => tryField(field));
  for (let tries = 0; made.size < least; tries++) {
    if (tries > TRIES_FOR_A_KEY + 2 * least) throw Refusal.of(shape.goal, "too few fields could be made for it");
    random.part(() => tryOtherField(keys.length > 0 ? keys : [anyKeyOf(shape)], tries > least));
  }
  return Object.fromEntries(made);
}

function isWanted({ key, isStated }: Field, example: Fields, { random, wild, optional, size }: Draft): boolean {
  if (Object.hasOwn(example, key)) return true;
  if (size < 1) return false;
  if (optional === "all" || (isStated && !wild)) return true;
  return optional === "some" && random.below(2) === 1;
}

/** How many fields to add that are not listed. */
function countOfOthers({ goal }: Shape, { random, wild, optional, size, example }: Draft): number {
  if (size < 1 || example !== undefined) return 0;
  if (wild) return random.count(3);
  const isHashMap = goal.all.some((term) => term.is("map") && !term.place && !term.isHelper);
  return isHashMap || optional !== "none" ? 1 + random.below(2) : 0;
}
