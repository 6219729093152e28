// Every built-in word and function. The vocabulary, both kinds of type inference and the generators of the property
// tests are derived from this table, so a new form is one file beside this one and one row here.

import type { Generic } from "../../parser/ast.js";
import { APPROX } from "./approx.js";
import { BASE64 } from "./base64.js";
import { CSS } from "./css.js";
import type { Form, WrapperForm } from "./form.js";
import { DATE_TIME, EMAIL, HTTP_DATE, ISO_DATE, NAIVE_DATE_TIME, URL_FORMAT, UUID } from "./formats.js";
import { JSON_VIEW } from "./json.js";
import { JWT } from "./jwt.js";
import { LEN } from "./len.js";
import { LINES } from "./lines.js";
import { MULTIPART } from "./multipart.js";
import { NUMERIC_VIEW } from "./numeric.js";
import { ABSENT, BOOLEAN, CHAR, largeInteger, NONE, NUMBER, STRING, smallInteger, WILDCARD } from "./primitives.js";
import { SECONDS_AGO } from "./seconds-ago.js";
import { SORTED, SORTED_NUMERIC } from "./sorted.js";
import { ENDS_WITH, INCLUDES, STARTS_WITH } from "./substrings.js";
import { UNIQUE } from "./unique.js";
import { URL_VIEW } from "./url.js";
import { FORM } from "./url-encoded.js";
import { CONTAINS, EACH, HASH_MAP, LIKE, OPTION, RESULT_VARIANT, SOME, UNORDERED, VEC } from "./wrappers.js";
import { XPATH } from "./xpath.js";

export const FORMS = {
  _: WILDCARD,
  absent: ABSENT,
  None: NONE,

  String: STRING,
  string: STRING,
  str: STRING,
  bool: BOOLEAN,
  boolean: BOOLEAN,
  Boolean: BOOLEAN,
  number: NUMBER,
  Number: NUMBER,
  f32: NUMBER,
  f64: NUMBER,
  char: CHAR,
  u8: smallInteger("u8"),
  i8: smallInteger("i8"),
  u16: smallInteger("u16"),
  i16: smallInteger("i16"),
  u32: smallInteger("u32"),
  i32: smallInteger("i32"),
  u64: largeInteger("u64"),
  i64: largeInteger("i64"),
  u128: largeInteger("u128"),
  i128: largeInteger("i128"),
  usize: largeInteger("usize"),
  isize: largeInteger("isize"),

  Uuid: UUID,
  DateTime: DATE_TIME,
  NaiveDateTime: NAIVE_DATE_TIME,
  HttpDate: HTTP_DATE,
  IsoDate: ISO_DATE,
  Email: EMAIL,
  Url: URL_FORMAT,

  Some: SOME,
  Ok: RESULT_VARIANT,
  Err: RESULT_VARIANT,
  Vec: VEC,
  HashMap: HASH_MAP,
  Option: OPTION,
  each: EACH,
  contains: CONTAINS,
  unordered: UNORDERED,
  like: LIKE,

  approx: APPROX,
  sorted: SORTED,
  sorted_numeric: SORTED_NUMERIC,
  unique: UNIQUE,
  starts_with: STARTS_WITH,
  ends_with: ENDS_WITH,
  includes: INCLUDES,

  len: LEN,
  json: JSON_VIEW,
  numeric: NUMERIC_VIEW,
  base64: BASE64,
  jwt: JWT,
  seconds_ago: SECONDS_AGO,
  lines: LINES,
  form: FORM,
  url: URL_VIEW,
  multipart: MULTIPART,
  xpath: XPATH,
  css: CSS,
} satisfies Record<string, Form> & Record<Generic["name"], WrapperForm>;

export type Forms = typeof FORMS;

/** `wordsWhere` for types: the words whose rows are of this type. */
export type WordsWhere<Row> = { [Word in keyof Forms]: Forms[Word] extends Row ? Word : never }[keyof Forms];

const BY_WORD: ReadonlyMap<string, Form> = new Map(Object.entries(FORMS));

export function formNamed(word: string): Form | undefined {
  return BY_WORD.get(word);
}

/** The words whose forms pass the test, in the order of the table. */
export function wordsWhere(accepts: (form: Form, word: string) => boolean): string[] {
  return [...BY_WORD].filter(([word, form]) => accepts(form, word)).map(([word]) => word);
}
