// The keys that `sorted` and `unique` take, such as "price" or "owner.name".
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { printKey, printPath } from "../../parser/print.js";
import { hasFields, kindOf } from "../../utils/values/kinds.js";
import { ARRAYS, STRINGS } from "../checks/value-kinds.js";
import type { Fault } from "../model.js";
import { BadInput, failEnclosingNegation } from "../runtime/bad-input.js";
import { readField } from "../runtime/fields.js";
import type { Test, TestForm } from "./form.js";

type Path = readonly (string | number)[];

/** A fault that leaves the order or the uniqueness undecided, such as a missing key. It fails under `!` too. */
export class Unanswerable implements Fault {
  constructor(
    readonly path: Path,
    readonly note: string,
    readonly neighbour?: number,
  ) {}
}

export function keyedForm(
  example: string,
  faultFinder: (keys: readonly string[], site: Site) => (array: readonly unknown[]) => Fault | undefined,
): TestForm<unknown[]> {
  return {
    kind: "test",
    claim: "contextual",
    parameters: [{ accepts: STRINGS, count: "any", example }],
    demands: ARRAYS,
    check(keys, site): Test<unknown[]> {
      const locate = faultFinder(keys as string[], site);
      const test = (array: unknown[]): boolean => {
        const fault = locate(array);
        if (fault instanceof Unanswerable)
          failEnclosingNegation(new BadInput(`at ${pathTextOf(fault)}, ${fault.note}`));
        return fault === undefined;
      };
      return { test, locate };
    },
  };
}

export function pathTextOf({ path }: { readonly path: Path }): string {
  return printPath(path).slice(1);
}

/** The values of one key in every element. With no key, they are the elements themselves. */
export class Column {
  readonly #key: string | undefined;
  readonly #steps: readonly string[];

  constructor(key: string | undefined, site: Site) {
    this.#key = key;
    this.#steps = key?.split(".") ?? [];
    if (key === "")
      throw new PatternError(site, "A key cannot be empty", "Give no key to mean the elements themselves.");
  }

  /** The value in each element, or the first place that has none. */
  valuesIn(array: readonly unknown[]): unknown[] | Unanswerable {
    const values: unknown[] = [];
    for (let index = 0; index < array.length; index++) {
      let value = array[index];
      const steps = this.#stepsIn(value);
      for (const [depth, step] of steps.entries()) {
        const next = stepInto(value, step);
        if (next === undefined) return missing(value, [index, ...steps.slice(0, depth)], step);
        value = next;
      }
      values.push(value);
    }
    return values;
  }

  pathIn(array: readonly unknown[], index: number): Path {
    const path: (string | number)[] = [index];
    let value = array[index];
    for (const step of this.#stepsIn(value)) {
      path.push(Array.isArray(value) ? Number(step) : step);
      value = stepInto(value, step);
    }
    return path;
  }

  /** A field whose own name has a dot, such as "@odata.id", comes before a nested one. */
  #stepsIn(element: unknown): readonly string[] {
    const key = this.#key;
    return key !== undefined && this.#steps.length > 1 && stepInto(element, key) !== undefined ? [key] : this.#steps;
  }
}

function stepInto(value: unknown, step: string): unknown {
  if (Array.isArray(value)) return /^\d+$/.test(step) ? value[Number(step)] : undefined;
  return hasFields(value) ? readField(value, step) : undefined;
}

function missing(owner: unknown, path: Path, step: string): Unanswerable {
  if (hasFields(owner)) return new Unanswerable([...path, step], `there is no key ${printKey(step)}`);
  return new Unanswerable(path, `${kindOf(owner)} has no key ${printKey(step)}`);
}
