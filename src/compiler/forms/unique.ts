import type { Fault } from "../model.js";
import { BadInput } from "../runtime/bad-input.js";
import { identityOf } from "../runtime/identity.js";
import { Column, keyedForm, pathTextOf, Unanswerable } from "./element-keys.js";
import type { TestForm } from "./form.js";

export const UNIQUE: TestForm<unknown[]> = keyedForm('"id"', (keys, site) => {
  const columns = (keys.length === 0 ? [undefined] : keys).map((key) => new Column(key, site));

  return (array): Fault | undefined => {
    const identities = Array.from(array, () => "");
    for (const column of columns) {
      const values = column.valuesIn(array);
      if (values instanceof Unanswerable) return values;
      for (const [index, value] of values.entries()) {
        try {
          identities[index] += `${identityOf(value)},`;
        } catch (thrown) {
          if (thrown instanceof BadInput) return new Unanswerable(column.pathIn(array, index), thrown.why);
          throw thrown;
        }
      }
    }

    // Several keys repeat together, so the whole element is to blame.
    const blamed = columns.length === 1 ? columns[0] : undefined;
    const pathAt = (index: number): Fault["path"] => blamed?.pathIn(array, index) ?? [index];
    const firstIndexOf = new Map<string, number>();
    for (const [index, identity] of identities.entries()) {
      const first = firstIndexOf.get(identity);
      if (first !== undefined)
        return { path: pathAt(index), note: `it repeats ${pathTextOf({ path: pathAt(first) })}`, neighbour: first };
      firstIndexOf.set(identity, index);
    }
    return undefined;
  };
});
