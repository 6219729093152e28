// What each built-in form means to the generator, and with that, what each leaf means.
import { Equals } from "../compiler/checks/equality.js";
import { regexOf } from "../compiler/checks/regex.js";
import { FORMS, type Forms } from "../compiler/forms/table.js";
import type { Leaf, Rule } from "../compiler/model.js";
import { INTEGER_TYPES, type IntegerType } from "../utils/values/integers.js";
import { BASE64, FORM, JSON_TEXT, LINES, NUMERIC, type Reversal, SECONDS_AGO, URL_TEXT } from "./views.js";

export type Constraint =
  | Exclude<Rule, { kind: "call" }>
  | { readonly kind: "format"; readonly format: string }
  /** A number that cannot be a bigint. */
  | { readonly kind: "float" }
  | { readonly kind: "unique"; readonly keys: readonly string[] }
  /** `comparable` is the pattern for what can stand under each key. */
  | { readonly kind: "sorted"; readonly keys: readonly string[]; readonly comparable: string };

type Constraints = (values: readonly unknown[]) => Constraint[];

/** The form becomes a kind of node, which the generator follows. */
const BY_ITS_NODE = "by its node";
const ONLY_FILTERS = "only filters";

type Generator = Constraints | Reversal | typeof BY_ITS_NODE | typeof ONLY_FILTERS;

const STRING: Constraint = { kind: "type", type: "string" };
const string: Constraints = () => [STRING];
const boolean: Constraints = () => [{ kind: "type", type: "boolean" }];
const float: Constraints = () => [{ kind: "type", type: "number" }, { kind: "float" }];

export function integer(name: string): Constraints {
  const { min, max } = INTEGER_TYPES.get(name) as IntegerType;
  return () => [
    { kind: "type", type: "integer" },
    { kind: "range", from: min, to: max },
  ];
}

function format(name: string): Constraints {
  return () => [STRING, { kind: "format", format: name }];
}

function approx([target, stated]: readonly unknown[]): Constraint[] {
  if (typeof target === "bigint") return [{ kind: "values", values: [target] }];
  const middle = Number(target);
  const tolerance = Number(stated ?? Math.abs(middle) * 1e-9);
  return [{ kind: "range", from: middle - tolerance, to: middle + tolerance }];
}

function sorted(comparable: string): Constraints {
  return (keys) => [{ kind: "sorted", keys: keys.map((key) => String(key).replace(/^-/, "")), comparable }];
}

function textBetween(before: string, after: string): Constraints {
  return ([text]) => {
    const escaped = String(text).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return [{ kind: "regex", regex: new RegExp(before + escaped + after, "su") }];
  };
}

/** A form that has no row here fails the type check. */
export const GENERATORS: Readonly<Record<keyof Forms, Generator>> = {
  _: BY_ITS_NODE,
  absent: BY_ITS_NODE,
  None: BY_ITS_NODE,

  String: string,
  string,
  str: string,
  bool: boolean,
  boolean,
  Boolean: boolean,
  number: float,
  Number: float,
  f32: float,
  f64: float,
  char: () => [STRING, { kind: "count", least: 1, most: 1 }],
  u8: integer("u8"),
  i8: integer("i8"),
  u16: integer("u16"),
  i16: integer("i16"),
  u32: integer("u32"),
  i32: integer("i32"),
  u64: integer("u64"),
  i64: integer("i64"),
  u128: integer("u128"),
  i128: integer("i128"),
  usize: integer("usize"),
  isize: integer("isize"),

  Uuid: format("uuid"),
  DateTime: format("date-time"),
  NaiveDateTime: format("date-time-local"),
  HttpDate: format("http-date"),
  IsoDate: format("date"),
  Email: format("email"),
  Url: format("uri"),

  Some: BY_ITS_NODE,
  Ok: BY_ITS_NODE,
  Err: BY_ITS_NODE,
  Vec: BY_ITS_NODE,
  HashMap: BY_ITS_NODE,
  Option: BY_ITS_NODE,
  each: BY_ITS_NODE,
  contains: BY_ITS_NODE,
  unordered: BY_ITS_NODE,
  like: BY_ITS_NODE,

  approx,
  starts_with: textBetween("^", ""),
  ends_with: textBetween("", "$"),
  includes: textBetween("^.*", ".*$"),
  sorted: sorted("String | f64::MIN..=f64::MAX | bool"),
  sorted_numeric: sorted("numeric(_)"),
  unique: (keys) => [{ kind: "unique", keys: keys.map(String) }],

  len: BY_ITS_NODE,
  json: JSON_TEXT,
  numeric: NUMERIC,
  base64: BASE64,
  seconds_ago: SECONDS_AGO,
  lines: LINES,
  form: FORM,
  url: URL_TEXT,
  jwt: ONLY_FILTERS,
  multipart: ONLY_FILTERS,
  xpath: ONLY_FILTERS,
  css: ONLY_FILTERS,
};

// A word is known by its test, which the copies of its leaf share.
const WORDS = new Map<unknown, string>();
const VIEWS = new Map<unknown, string>();
for (const [word, form] of Object.entries(FORMS)) {
  if (form.kind === "word") WORDS.set(form.check.test, word);
  if (form.kind === "view") VIEWS.set(form, word);
}

function constraintsOfWord(word: string | undefined, values: readonly unknown[]): Constraint[] {
  const generator = GENERATORS[word as keyof Forms];
  return typeof generator === "function" ? generator(values) : [];
}

/** What is known about the values that a leaf accepts. Its test still has the last word. */
export function constraintsOf(leaf: Leaf): Constraint[] {
  if (leaf instanceof Equals) return [{ kind: "values", values: [leaf.value] }];
  const { rule } = leaf;
  if (rule) return rule.kind === "call" ? constraintsOfWord(rule.word, rule.values) : [rule];
  const regex = regexOf(leaf);
  return regex ? [{ kind: "regex", regex }] : constraintsOfWord(WORDS.get(leaf.test), []);
}

export function reversalOf(view: object): Reversal | undefined {
  const generator = GENERATORS[VIEWS.get(view) as keyof Forms];
  return typeof generator === "object" ? generator : undefined;
}
