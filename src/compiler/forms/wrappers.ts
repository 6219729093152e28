// The forms that match a value, or its elements, against other patterns.
import { ARRAYS_OR_BYTES, OBJECTS } from "../checks/value-kinds.js";
import type { WrapperForm } from "./form.js";

const ANY_NUMBER = Number.POSITIVE_INFINITY;

const FUNCTION = {
  kind: "wrapper",
  claim: "reserved",
  brackets: "(",
  arity: [1, 1],
  demands: false,
  collects: false,
} as const;
const GENERIC = { ...FUNCTION, claim: "declarable", brackets: "<" } as const;

export const SOME = { ...FUNCTION, node: "some" } as const satisfies WrapperForm;

/** `Ok(p)` and `Err(p)`, which serde writes as an object with that one key. */
export const RESULT_VARIANT = { ...FUNCTION, node: "variant" } as const satisfies WrapperForm;

export const EACH = {
  ...FUNCTION,
  node: "each",
  allowsEmpty: false,
  demands: ARRAYS_OR_BYTES,
  collects: true,
} as const satisfies WrapperForm;

export const CONTAINS = {
  ...FUNCTION,
  node: "unordered",
  isExact: false,
  arity: [1, ANY_NUMBER],
  demands: ARRAYS_OR_BYTES,
} as const satisfies WrapperForm;

export const UNORDERED = { ...CONTAINS, isExact: true, arity: [0, ANY_NUMBER] } as const satisfies WrapperForm;

/** Implies `..` in every object inside it, also in those that holes hold. */
export const LIKE = { ...FUNCTION, claim: "contextual", node: "like", demands: OBJECTS } as const satisfies WrapperForm;

export const VEC = { ...GENERIC, node: "each", allowsEmpty: true, collects: true } as const satisfies WrapperForm;

export const HASH_MAP = { ...GENERIC, node: "map", arity: [2, 2], collects: true } as const satisfies WrapperForm;

export const OPTION = { ...GENERIC, node: "option" } as const satisfies WrapperForm;
