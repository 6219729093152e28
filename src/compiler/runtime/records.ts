// Helpers for the record of bindings. A successful match writes every name, so it overwrites whatever a failed
// alternative left.
import type { BindingRecord, Check, Node, Slots } from "../model.js";
import { childrenOf } from "./tree.js";

/** The names that a subtree binds itself, and the slots whose patterns may bind more. */
interface Binders {
  readonly names: readonly string[];
  readonly slots: readonly number[];
}

const knownBinders = new WeakMap<Node, Binders>();

export function bindersOf(node: Node): Binders {
  let binders = knownBinders.get(node);
  if (!binders) {
    const names: Set<string> = new Set();
    const slots: number[] = [];
    gatherBinders(node, names, slots);
    binders = { names: [...names], slots };
    knownBinders.set(node, binders);
  }
  return binders;
}

function gatherBinders(node: Node, names: Set<string>, slots: number[]): void {
  if (node.kind === "bind") names.add(node.name);
  if (node.kind === "slot" && !node.isPrivate) slots.push(node.index);
  if (node.kind === "check") for (const name of node.check.names ?? []) names.add(name);
  for (const child of childrenOf(node)) gatherBinders(child, names, slots);
}

function namesOf(binders: Binders, slots: Slots): readonly string[] {
  if (binders.slots.length === 0) return binders.names;
  return [...new Set([...binders.names, ...binders.slots.flatMap((index) => slots[index]?.names ?? [])])];
}

/** Every name is an own property from the start, so that a later write to `__proto__` sets no prototype. */
export function blankRecord(names: readonly string[]): BindingRecord {
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

/** Binds the names of a subtree that had nothing to match to `undefined`. */
export function clearBindings(binders: Binders, slots: Slots, record: BindingRecord): void {
  for (const name of namesOf(binders, slots)) record[name] = undefined;
}

export function bindCheck(check: Check, value: unknown, record: BindingRecord): boolean {
  return check.kind !== "declared" && check.names?.length && check.bindInto
    ? check.bindInto(value, record)
    : check.test(value);
}

/** Gathers what each element binds into one array for each name. */
export class Collector {
  /** Where the current element's bindings go. */
  readonly item: BindingRecord;
  readonly #columns: readonly (readonly [name: string, values: unknown[]])[];

  constructor(binders: Binders, slots: Slots) {
    const names = namesOf(binders, slots);
    this.item = blankRecord(names);
    this.#columns = names.map((name) => [name, []]);
  }

  keepItem(): void {
    for (const [name, values] of this.#columns) values.push(this.item[name]);
  }

  writeTo(record: BindingRecord): void {
    for (const [name, values] of this.#columns) record[name] = values;
  }
}
