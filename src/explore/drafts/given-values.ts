import type { Goal } from "../../fake/goal.js";
import { tryParseJson } from "../../utils/json/parse.js";
import type { Fields } from "../../utils/values/kinds.js";
import { Given, type Key } from "./draft.js";

/** The option `values`. */
export class GivenValues {
  readonly #values: Fields;
  readonly #used = new Set<string>();

  constructor(values: Fields) {
    this.#values = values;
  }

  get unused(): string[] {
    return Object.keys(this.#values).filter((name) => !this.#used.has(name));
  }

  has(at: readonly Key[]): boolean {
    return this.#nameFor(at) !== undefined;
  }

  /** The command line has only text, so a value takes the type that its place asks for. */
  at(at: readonly Key[], goal: Goal): Given | undefined {
    const name = this.#nameFor(at);
    if (name === undefined) return undefined;
    this.#used.add(name);
    const value = this.#values[name];
    const spellings = [value, typeof value === "string" ? tryParseJson(value) : String(value)];
    return new Given(spellings.find((spelling) => spelling !== undefined && goal.test(spelling)) ?? value);
  }

  #nameFor(at: readonly Key[]): string | undefined {
    const key = at.at(-1);
    if (typeof key !== "string" || at.length === 1) return undefined;
    const names = Object.keys(this.#values);
    return names.find((name) => name === key || (at[0] === "headers" && name.toLowerCase() === key.toLowerCase()));
  }
}
