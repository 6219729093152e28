import { countCodePoints } from "../../utils/text/characters.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { ARRAYS_OR_BYTES } from "../checks/value-kinds.js";
import { elementsOf } from "../runtime/fields.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

export const LEN: ViewForm<string | unknown[], number> = {
  ...SIMPLE_VIEW,
  claim: "reserved",
  demands: {
    noun: "an array or a string",
    type: ts.either(ts.STRING, ts.ANY_ARRAY),
    includes: (value) => typeof value === "string" || ARRAYS_OR_BYTES.includes(value),
  },
  yields: ts.NUMBER,
  decoder: () => ({ decode: lengthOf }),
  describeMeasure: (length) => `its length is ${length}`,
};

function lengthOf(value: string | unknown[]): number {
  return typeof value === "string" ? countCodePoints(value) : (elementsOf(value) as ArrayLike<unknown>).length;
}
