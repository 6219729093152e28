import { types } from "node:util";
import { bytesOf, hasFields, isBytes, kindOf } from "../../values/kinds.js";
import type { Fault } from "../model.js";
import { BadInput } from "../runtime/bad-input.js";
import { presentKeys } from "../runtime/fields.js";
import { Column, keyedForm, placeOf, Unanswerable } from "./element-keys.js";
import type { TestForm } from "./form.js";

const DEEPEST_ELEMENT = 500;

export const UNIQUE: TestForm<unknown[]> = keyedForm('"id"', (keys, site) => {
  const columns = (keys.length === 0 ? [undefined] : keys).map((key) => new Column(key, site));

  return (array): Fault | undefined => {
    const identities = Array.from(array, () => "");
    for (const column of columns) {
      const values = column.valuesIn(array);
      if (values instanceof Unanswerable) return values;
      for (const [index, value] of values.entries()) {
        try {
          identities[index] += `${identityOf(value, 0)},`;
        } catch (thrown) {
          if (thrown instanceof BadInput) return new Unanswerable(column.pathIn(array, index), thrown.why);
          throw thrown;
        }
      }
    }

    // Several keys repeat together, so the whole element is to blame.
    const pathAt = (index: number): Fault["path"] =>
      (columns.length === 1 && columns[0]?.pathIn(array, index)) || [index];
    const firstIndexOf = new Map<string, number>();
    for (const [index, identity] of identities.entries()) {
      const first = firstIndexOf.get(identity);
      if (first !== undefined) return { path: pathAt(index), note: `it repeats ${placeOf({ path: pathAt(first) })}` };
      firstIndexOf.set(identity, index);
    }
    return undefined;
  };
});

/** Text that is the same for two values exactly if they are equal, whatever the order of their keys. */
function identityOf(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  // `1e21` has to equal the bigint of the same value.
  if (typeof value === "number" && Math.abs(value) >= 2 ** 53 && Number.isFinite(value)) return String(BigInt(value));
  if (value === null || ["number", "bigint", "boolean", "undefined"].includes(typeof value)) return String(value);
  if (depth >= DEEPEST_ELEMENT) throw new BadInput(`it is nested past the limit of ${DEEPEST_ELEMENT} levels`);
  if (Array.isArray(value)) return `[${Array.from(value, (element) => identityOf(element, depth + 1))}]`;
  if (hasFields(value)) {
    const keys = presentKeys(value).sort();
    return `{${keys.map((key) => `${JSON.stringify(key)}:${identityOf(value[key], depth + 1)}`)}}`;
  }
  if (types.isDate(value)) return `Date(${value.getTime()})`;
  if (isBytes(value)) return `<${bytesOf(value).toString("hex")}>`;
  throw new BadInput(`${kindOf(value)} cannot be compared`);
}
