import { printPrimitive } from "../compiler/checks/equality.js";
import { FORMS, type WordsWhere } from "../compiler/forms/table.js";

// Longer text gets a type rather than a literal, since a test seldom wants to compare it exactly.
export const LONGEST_LITERAL = 200;
export type TypeName = WordsWhere<{ kind: "word" }>;

const NUMBER_TYPES: readonly TypeName[] = ["u32", "i32", "u64", "i64", "u128", "i128", "number"];
// No built-in type covers an integer past 128 bits, so two open ranges stand in for one.
const ANY_NUMBER = "(..0 | 0..)";

/** The value as a literal, unless it is of a kind that differs on every run. */
export function literalOf(value: unknown): string | undefined {
  if (typeof value === "string" && firstType(["Uuid", "DateTime"], [value])) return undefined;
  if (typeof value === "number" && !Number.isFinite(value)) return undefined;
  if (String(value).length > LONGEST_LITERAL) return undefined;
  return printPrimitive(value);
}

export function stringType(strings: readonly unknown[]): string {
  return firstType(["Uuid", "DateTime", "IsoDate"], strings) ?? "String";
}

/** With `needsRoom`, no type of 32 bits is chosen. */
export function numberTypes(numbers: readonly unknown[], needsRoom = false): string[] {
  const common = firstType(needsRoom ? NUMBER_TYPES.filter((name) => !name.endsWith("32")) : NUMBER_TYPES, numbers);
  if (common) return [common];
  const bigints = numbers.filter((value) => typeof value === "bigint");
  return [...(bigints.length < numbers.length ? ["number"] : []), firstType(NUMBER_TYPES, bigints) ?? ANY_NUMBER];
}

export function firstType(names: readonly TypeName[], values: readonly unknown[]): string | undefined {
  return names.find((name) => values.every((value) => FORMS[name].check.test(value)));
}
