// The words and paths that every pattern knows.

import { KEYWORD_VALUES } from "../../parser/token-nodes.js";
import { StatusCode } from "../../utils/status-codes.js";
import { swapsNeighbours } from "../../utils/text/nearest.js";
import { INTEGER_TYPES, narrowInteger } from "../../utils/values/integers.js";
import type { Primitive } from "../checks/equality.js";
import type { Form, WrapperForm } from "../forms/form.js";
import { formNamed, wordsWhere } from "../forms/table.js";

/** The words that are written with parentheses, apart from the variants `Some`, `Ok` and `Err`. */
export const FUNCTIONS: readonly string[] = wordsWhere(
  (form, word) => bracketsOf(form) === "(" && !isCapitalised(word),
);

/** The reserved words that are a whole pattern by themselves. */
const STANDALONE: readonly string[] = [
  ...KEYWORD_VALUES.keys(),
  ...wordsWhere((form, word) => form.claim === "reserved" && bracketsOf(form) === undefined && word !== "_"),
];

/** The built-in names of values and types, which a misspelt name is compared with. */
export const BUILT_IN_NAMES: readonly string[] = [
  ...KEYWORD_VALUES.keys(),
  ...wordsWhere((_form, word) => word !== "_" && !FUNCTIONS.includes(word)),
];

/** The words that `patterns({ … })` cannot declare. */
export const RESERVED: ReadonlySet<string> = new Set([
  ...["if", "as", "ref", "mut"],
  ...KEYWORD_VALUES.keys(),
  ...wordsWhere((form) => form.claim === "reserved"),
]);

/** The bracket that has to follow a form's word, if any. */
function bracketsOf(form: Form): "(" | "<" | undefined {
  switch (form.kind) {
    case "word":
    case "presence":
      return undefined;
    case "test":
    case "view":
      return "(";
    case "wrapper":
      return form.brackets;
  }
}

/** Writes the form with arguments that match anything, as an example for error messages. */
export function exampleOf(word: string, { brackets, node }: WrapperForm): string {
  if (brackets === "(") return `${word}(_)`;
  return node === "map" ? `${word}<String, _>` : `${word}<_>`;
}

/** Whether the word names a value or a type wherever it stands, so that binding it can only be a mistake. */
export function isAlwaysBuiltIn(word: string): boolean {
  return BUILT_IN_NAMES.includes(word) && formNamed(word)?.claim !== "contextual";
}

/** Words that are more likely meant as a type than as a binding, each with the pattern to suggest. */
const LOOKALIKES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    uuid: "Uuid",
    email: "Email",
    url: "Url",
    date: "IsoDate",
    datetime: "DateTime",
    dateTime: "DateTime",
    isoDate: "IsoDate",
    int: "i64",
    integer: "i64",
    bigint: "i64",
    float: "f64",
    any: "_",
    array: "[..]",
    object: "{ .. }",
    undefined: "absent",
    none: "None",
    nil: "None",
    each: "each(…)",
    contains: "contains(…)",
    unordered: "unordered(…)",
  }),
);

// Short words are left out, because swapping their letters gives real words, such as `nit` and `nay`.
const SWAPPABLE_LOOKALIKES = [...LOOKALIKES.keys()].filter((word) => word.length > 3);

/** What a bare word was probably meant to be, if it should not be taken for a binding. */
export function intendedBy(word: string): string | undefined {
  const swapped = (candidate: string): boolean => swapsNeighbours(word, candidate);
  return LOOKALIKES.get(word) ?? STANDALONE.find(swapped) ?? LOOKALIKES.get(SWAPPABLE_LOOKALIKES.find(swapped) ?? "");
}

function floatConstants(max: number, minPositive: number, epsilon: number): Record<string, number> {
  const INFINITY = Number.POSITIVE_INFINITY;
  const NEG_INFINITY = Number.NEGATIVE_INFINITY;
  return { MIN: -max, MAX: max, MIN_POSITIVE: minPositive, EPSILON: epsilon, INFINITY, NEG_INFINITY };
}

/** The constants under a built-in name, such as `MAX` under `u8`. */
export function builtInConstants(owner: string): Readonly<Record<string, Primitive>> | undefined {
  const type = INTEGER_TYPES.get(owner);
  if (type) return { MIN: narrowInteger(type.min), MAX: narrowInteger(type.max), BITS: type.bits };
  // An f32 is given by the shortest digits that read back as it, which is what serde writes.
  if (owner === "f32") return floatConstants(3.4028235e38, 1.1754944e-38, 1.1920929e-7);
  if (owner === "f64") return floatConstants(Number.MAX_VALUE, 2 ** -1022, Number.EPSILON);
  if (owner === "char") return { MIN: "\0", MAX: "\u{10ffff}" };
  return owner === "StatusCode" ? StatusCode : undefined;
}

export function isCapitalised(word: string): boolean {
  const first = String.fromCodePoint(word.codePointAt(0) ?? 0);
  return first !== first.toLowerCase();
}
