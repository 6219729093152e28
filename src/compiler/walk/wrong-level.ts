// Looks for a level at which a pattern that failed would match, as when a body is wrapped in `{ data: … }`.
import { fieldRulesOf } from "../../utils/values/field-rules.js";
import { hasFields } from "../../utils/values/kinds.js";
import { type Failure, type Hint, isOutright, type Key, partAt } from "../failure.js";
import type { Node, Slots, StructNode, Traced } from "../model.js";
import { keyOf } from "../runtime/fields.js";
import { CHILDREN_SEE, testsOfValue } from "../runtime/tree.js";
import type { Search } from "./visit.js";

type Path = readonly Key[];

const MOST_FAILURES = 20;
const MOST_HINTS = 3;
const DEEPEST = 4;
const MOST_PLACES = 500;
const MOST_ELEMENTS = 10;
// Users' functions and schemas see at most this many values that they were not written for, in one report.
const MOST_CONFIRMATIONS = 5;

export function hintsFor(root: Failure, search: Search): Hint[] {
  const finder = new LevelFinder(search);
  const hints: Hint[] = [];
  const queue: [Path, Failure][] = [[[], root]];
  for (const [at, failure] of queue) {
    const hint = finder.hintFor(failure);
    if (hint && hints.push({ ...hint, at }) === MOST_HINTS) break;
    if (hint) continue;
    for (const [key, child] of failure.children) {
      if (queue.length === MOST_FAILURES) break;
      queue.push([[...at, key], child]);
      // The other elements would only repeat the hint.
      if (typeof key === "number") break;
    }
  }
  return hints;
}

class LevelFinder {
  #confirmations = 0;

  constructor(private readonly search: Search) {}

  hintFor(failure: Failure): Omit<Hint, "at"> | undefined {
    try {
      return this.#find(failure);
    } catch {
      // A hint is not worth an exception from a getter or a proxy.
      return undefined;
    }
  }

  #find(failure: Failure): Omit<Hint, "at"> | undefined {
    const { origin, value, children }: Traced = failure;
    if (!origin || !isFilled(value)) return undefined;
    const missing = [...children].filter(([, child]) => child.value === undefined).map(([key]) => String(key));
    // An object that has all its fields is the right one, with wrong values.
    if (hasFields(value) && !isOutright(failure) && missing.length === 0) return undefined;
    const { node, slots } = origin;
    if (!describesContainer(node, slots)) return undefined;

    const places = placesIn(value);
    const inValue = places.find(([, part]) => this.#matches(node, slots, part));
    if (inValue) return { deeper: "value", path: inValue[0] };
    const inPattern = partsOfPattern(node, slots).find(([, part, partSlots]) => this.#matches(part, partSlots, value));
    if (inPattern) return { deeper: "pattern", path: inPattern[0] };

    const [test, testSlots = slots] = testsOfValue(node, slots)[0] ?? [];
    if (test?.kind !== "struct" || missing.length === 0) return undefined;
    const lacking = withOnly(test, testSlots, new Set(missing));
    // One element of a list is no likely home for a field of the whole.
    const home = places.find(([path, part]) => path.every(isName) && this.#matches(lacking, testSlots, part));
    return home && { deeper: "value", path: home[0], fields: missing };
  }

  #matches(node: Node, slots: Slots, value: unknown): boolean {
    const { search } = this;
    const { skipped } = search;
    if (!search.mayMatch(node, slots, value)) return false;
    if (search.skipped > skipped)
      return this.#confirmations++ < MOST_CONFIRMATIONS && search.matches(node, slots, value);
    // A pattern that takes nearly anything, as a negation does, matches there by chance.
    return !search.mayMatch(node, slots, Array.isArray(value) ? [Symbol()] : {});
  }
}

function isName(key: Key): boolean {
  return typeof key === "string";
}

function isFilled(value: unknown): value is object {
  return Array.isArray(value) ? value.length > 0 : hasFields(value) && keysOf(value).length > 0;
}

function keysOf(container: object): Key[] {
  if (Array.isArray(container)) return [...container.slice(0, MOST_ELEMENTS).keys()];
  // An object with rules of its own may keep some of its fields out of reports.
  return fieldRulesOf(container) ? Object.getOwnPropertyNames(container) : Object.keys(container);
}

function describesContainer(node: Node, slots: Slots): boolean {
  return testsOfValue(node, slots).some(([test]) =>
    test.kind === "leaf" ? test.issues !== undefined : CHILDREN_SEE[test.kind] === "parts",
  );
}

/** The arrays and objects inside a value, nearest first. */
function placesIn(whole: object): [Path, object][] {
  const places: [Path, object][] = [[[], whole]];
  for (const [path, container] of places) {
    if (path.length === DEEPEST) break;
    for (const key of keysOf(container).slice(0, MOST_PLACES)) {
      if (places.length > MOST_PLACES) break;
      const part = partAt(container, key);
      if (part !== whole && isFilled(part)) places.push([[...path, key], part]);
    }
  }
  return places.slice(1);
}

/** The patterns for arrays and objects inside a pattern, nearest first. */
function partsOfPattern(whole: Node, wholeSlots: Slots): [Path, Node, Slots][] {
  const parts: [Path, Node, Slots][] = [[[], whole, wholeSlots]];
  for (const [path, node, outerSlots] of parts) {
    if (path.length === DEEPEST) break;
    for (const [test, slots] of testsOfValue(node, outerSlots)) {
      let inner: [Key, Node][] = [];
      if (test.kind === "struct") inner = test.fields.map((field) => [keyOf(field, slots), field.pattern]);
      if (test.kind === "array" && test.before.length === 1) inner = [...test.before.entries()];
      if (test.kind === "each") inner = [[0, test.inner]];
      if (test.kind === "unordered" && test.patterns.length === 1) inner = [...test.patterns.entries()];
      for (const [key, part] of inner) {
        if (parts.length > MOST_PLACES || !describesContainer(part, slots)) continue;
        // A recursive name leads to the same part by many paths, and each try of it may walk the whole value.
        const isKnown = parts.some(([, known, knownSlots]) => known === part && knownSlots === slots);
        if (!isKnown) parts.push([[...path, key], part, slots]);
      }
    }
  }
  return parts.slice(1);
}

function withOnly(struct: StructNode, slots: Slots, keys: ReadonlySet<string>): StructNode {
  const fields = struct.fields.filter((field) => keys.has(keyOf(field, slots)));
  return { ...struct, fields, keys, rest: { kind: "any", syntax: struct.syntax } };
}
