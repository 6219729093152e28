import { countCodePoints } from "../../values/code-points.js";
import * as ts from "../../values/ts-type.js";
import type { ViewForm } from "./form.js";

export const LEN: ViewForm<string | unknown[], number> = {
  kind: "view",
  claim: "reserved",
  view: {
    demands: {
      noun: "an array or a string",
      type: ts.either(ts.STRING, ts.ANY_ARRAY),
      includes: (value) => typeof value === "string" || Array.isArray(value),
    },
    yields: ts.NUMBER,
    decode: (value) => (typeof value === "string" ? countCodePoints(value) : value.length),
    describe: (length) => `its length is ${length}`,
  },
};
