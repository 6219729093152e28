// The values of `format` that are checked. Any other is only an annotation.
import { DATE_TIME, EMAIL, ISO_DATE, UUID } from "../../compiler/forms/formats.js";
import { largeInteger, smallInteger } from "../../compiler/forms/primitives.js";
import type { Leaf } from "../../compiler/model.js";

interface Format {
  /** The values that it is about. It lets all others pass. */
  readonly type: "string" | "number";
  /** What a pattern calls it. */
  readonly word: string;
  readonly check: Leaf;
}

// The characters of RFC 3986. The pattern `Url` is about what a client can open, so it takes `{` and refuses `a:1`.
const URI_SHAPE =
  /^[a-z][a-z\d+.-]*:(?:\/\/(?:[\w.~!$&'()*+,;=:%-]*@)?\[[\w.~!$&'()*+,;=:-]+\])?[\w.~!$&'()*+,;=:@/?%-]*(?:#[\w.~!$&'()*+,;=:@/?%-]*)?$/i;
const NOT_IN_A_URI = /[^\w.~!$&'()*+,;=:@/?%#[\]-]|%(?![\da-f]{2})/i;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;

const URI: Leaf = {
  kind: "leaf",
  test: (value) =>
    typeof value === "string" && URI_SHAPE.test(value) && !(value.includes("%") && BAD_ESCAPE.test(value)),
  note(value): string | undefined {
    if (!/^[a-z][a-z\d+.-]*:/i.test(String(value))) return "it has to be absolute";
    const [character] = NOT_IN_A_URI.exec(String(value)) ?? [];
    return character && `\`format: uri\` needs ${JSON.stringify(character)} to be percent-encoded`;
  },
};

// Most timestamps need no look at the calendar, which is the slow part.
const PLAIN_DATE_TIME =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;

const TIMESTAMP: Leaf = {
  ...DATE_TIME.check,
  test: (value) => (typeof value === "string" && PLAIN_DATE_TIME.test(value)) || DATE_TIME.check.test(value),
};

// Without `isNumeric`, because under `propertyNames` that would turn the key "1" into a number.
const integer = ({ test, note }: Leaf): Leaf => ({ kind: "leaf", test, note });

export const FORMATS: ReadonlyMap<string, Format> = new Map<string, Format>([
  ["uuid", { type: "string", word: "Uuid", check: UUID.check }],
  ["date-time", { type: "string", word: "DateTime", check: TIMESTAMP }],
  ["date", { type: "string", word: "IsoDate", check: ISO_DATE.check }],
  ["email", { type: "string", word: "Email", check: EMAIL.check }],
  ["uri", { type: "string", word: "Url", check: URI }],
  ["int32", { type: "number", word: "i32", check: integer(smallInteger("i32").check) }],
  ["int64", { type: "number", word: "i64", check: integer(largeInteger("i64").check) }],
]);
