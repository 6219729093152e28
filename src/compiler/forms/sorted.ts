import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { compareCodePoints } from "../../utils/text/characters.js";
import { compareDecimals, type Decimal, isDecimal, NOT_A_DECIMAL, parseDecimal } from "../../utils/values/decimals.js";
import { MOST_DIGITS } from "../../utils/values/integers.js";
import { kindOf } from "../../utils/values/kinds.js";
import { httpDateInstant, instantOf, subMillisecondDigits } from "../checks/dates.js";
import { NUMBERS } from "../checks/value-kinds.js";
import type { Fault } from "../model.js";
import { Column, keyedForm, pathTextOf, Unanswerable } from "./element-keys.js";
import type { TestForm } from "./form.js";

/** A value in a form that can be compared with others of its kind: first by `rank`, and then by `text`. */
interface Sortable {
  readonly kind: string;
  readonly rank: number | bigint;
  readonly text: string;
}

/** How the values of one key are put in order. */
interface Ordering<Item> {
  itemsIn(array: readonly unknown[], column: Column): Item[] | Unanswerable;
  compare(first: Item, second: Item): number;
  /** What to add to the note about two items that are out of order. */
  advice?(first: Item, second: Item): string | undefined;
}

interface SortKey {
  readonly column: Column;
  readonly isFalling: boolean;
}

export const SORTED: TestForm<unknown[]> = sortedForm('"-created_at"', {
  itemsIn: sortablesIn,
  compare,
  advice: (first, second) =>
    [first, second].every(({ kind, text }) => kind === "a string" && isDecimal(text))
      ? "these are compared as text, and `sorted_numeric` compares them as numbers"
      : undefined,
});

export const SORTED_NUMERIC: TestForm<unknown[]> = sortedForm('"price"', {
  itemsIn: decimalsIn,
  compare: compareDecimals,
});

function sortedForm<Item>(example: string, ordering: Ordering<Item>): TestForm<unknown[]> {
  return keyedForm(example, (written, site) => {
    const keys = written.length === 0 ? [sortKeyOf(undefined, site)] : written.map((key) => sortKeyOf(key, site));
    return (array) => firstDisorder(array, keys, ordering);
  });
}

function sortKeyOf(key: string | undefined, site: Site): SortKey {
  if (key === undefined || key === "-") return { column: new Column(undefined, site), isFalling: key === "-" };
  if (/^\+|\s(?:asc|desc)$/i.test(key)) {
    const fix = 'Write "price" for rising, and "-price" for falling.';
    throw new PatternError(site, "A key takes no direction but `-`", fix);
  }
  return { column: new Column(key.replace(/^-/, ""), site), isFalling: key.startsWith("-") };
}

function firstDisorder<Item>(
  array: readonly unknown[],
  keys: readonly SortKey[],
  ordering: Ordering<Item>,
): Fault | undefined {
  const columns: (SortKey & { readonly items: readonly Item[] })[] = [];
  for (const key of keys) {
    const items = ordering.itemsIn(array, key.column);
    if (items instanceof Unanswerable) return items;
    columns.push({ ...key, items });
  }
  for (let index = 1; index < array.length; index++) {
    for (const { column, isFalling, items } of columns) {
      const item = items[index] as Item;
      const previous = items[index - 1] as Item;
      const rise = ordering.compare(item, previous);
      if (rise === 0) continue;
      if (isFalling ? rise < 0 : rise > 0) break;
      const place = pathTextOf({ path: column.pathIn(array, index - 1) });
      const fact = `it is ${isFalling ? "greater" : "less"} than ${place}, which comes before it`;
      const advice = ordering.advice?.(item, previous);
      return { path: column.pathIn(array, index), note: advice ? `${fact}; ${advice}` : fact, neighbour: index - 1 };
    }
  }
  return undefined;
}

function decimalsIn(array: readonly unknown[], column: Column): Decimal[] | Unanswerable {
  const values = column.valuesIn(array);
  if (values instanceof Unanswerable) return values;
  const decimals: Decimal[] = [];
  for (const [index, value] of values.entries()) {
    const decimal = typeof value === "string" && value.length <= MOST_DIGITS ? parseDecimal(value) : undefined;
    if (!decimal) return new Unanswerable(column.pathIn(array, index), whyNoDecimal(value));
    decimals.push(decimal);
  }
  return decimals;
}

function whyNoDecimal(value: unknown): string {
  if (typeof value === "string")
    return value.length > MOST_DIGITS ? "it is past the limit of 10,000 digits" : NOT_A_DECIMAL;
  return NUMBERS.includes(value)
    ? "it is not in a string; `sorted` orders numbers"
    : `it is ${kindOf(value)}, not a string`;
}

function sortablesIn(array: readonly unknown[], column: Column): Sortable[] | Unanswerable {
  const values = column.valuesIn(array);
  if (values instanceof Unanswerable) return values;
  const sortables: Sortable[] = [];
  for (const [index, value] of values.entries()) {
    const sortable = sortableOf(value);
    const firstKind = sortables[0]?.kind ?? sortable?.kind;
    if (sortable && sortable.kind === firstKind) {
      sortables.push(sortable);
      continue;
    }
    const note = sortable
      ? `it is ${sortable.kind}, but ${pathTextOf({ path: column.pathIn(array, 0) })} is ${firstKind}`
      : `${Number.isNaN(value) ? "NaN" : kindOf(value)} has no order`;
    return new Unanswerable(column.pathIn(array, index), note, sortable && 0);
  }
  return sortables;
}

function sortableOf(value: unknown): Sortable | undefined {
  if (NUMBERS.includes(value)) return { kind: "a number", rank: value as number | bigint, text: "" };
  if (typeof value === "boolean") return { kind: "a boolean", rank: Number(value), text: "" };
  const instant = instantOf(value) ?? (typeof value === "string" ? httpDateInstant(value) : undefined);
  if (instant !== undefined) return { kind: "a timestamp", rank: instant, text: subMillisecondDigits(value) };
  return typeof value === "string" ? { kind: "a string", rank: 0, text: value } : undefined;
}

function compare(first: Sortable, second: Sortable): number {
  if (first.rank < second.rank) return -1;
  return first.rank > second.rank ? 1 : compareCodePoints(first.text, second.text);
}
