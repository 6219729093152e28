import { PatternError } from "../../lexer/pattern-error.js";
import { compareCodePoints } from "../../utils/text/characters.js";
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

export const SORTED: TestForm<unknown[]> = keyedForm('"-created_at"', (keys, site) => {
  if (keys.some((key) => /^\+|\s(?:asc|desc)$/i.test(key))) {
    throw new PatternError(
      site,
      "A key takes no direction but `-`",
      'Write "price" for rising, and "-price" for falling.',
    );
  }
  const orders = (keys.length === 0 ? [undefined] : keys).map((key) => ({
    isFalling: key?.startsWith("-") === true,
    column: new Column(key === "-" ? undefined : key?.replace(/^-/, ""), site),
  }));

  return (array): Fault | undefined => {
    const columns: Sortable[][] = [];
    for (const { column } of orders) {
      const sortables = sortablesIn(array, column);
      if (sortables instanceof Unanswerable) return sortables;
      columns.push(sortables);
    }
    for (let index = 1; index < array.length; index++) {
      for (const [position, { isFalling, column }] of orders.entries()) {
        const sortables = columns[position] as Sortable[];
        const rise = compare(sortables[index] as Sortable, sortables[index - 1] as Sortable);
        if (rise === 0) continue;
        if (rise < 0 === isFalling) break;
        const previous = pathTextOf({ path: column.pathIn(array, index - 1) });
        const note = `it is ${isFalling ? "greater" : "less"} than ${previous}, which comes before it`;
        return { path: column.pathIn(array, index), note, neighbour: index - 1 };
      }
    }
    return undefined;
  };
});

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
