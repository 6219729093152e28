// The goals for the fields and the elements of a shape.
import type { FieldNode, StructNode } from "../compiler/model.js";
import { keyOf, numericKey } from "../compiler/runtime/fields.js";
import { allowsAbsence, isAboutNumbers } from "../compiler/runtime/tree.js";
import type { Place } from "../openapi/document/place.js";
import { examplesAt, isReadOnly } from "./annotations.js";
import type { Goal } from "./goal.js";
import { remembered } from "./remembered.js";
import type { Shape } from "./shape.js";
import { helper, type Term, termFor } from "./term.js";

type Listing = readonly [struct: Term<StructNode>, field: FieldNode];

const listingsOf = remembered(({ goal, requiredKeys }: Shape) => {
  const listings = new Map<string, Listing[]>();
  for (const struct of goal.all.filter((term) => term.is("struct"))) {
    for (const field of struct.node.fields) {
      const key = keyOf(field, struct.owner.slots);
      listings.set(key, [...(listings.get(key) ?? []), [struct, field]]);
    }
  }
  for (const key of requiredKeys) listings.set(key, listings.get(key) ?? []);
  return listings;
});

/** The fields that are listed. */
export const fieldsOf: (shape: Shape) => readonly Field[] = remembered((shape) =>
  Array.from(listingsOf(shape).keys(), (key) => new Field(shape, key)),
);

/** A field with any key, listed or not. */
export class Field {
  readonly key: string;
  readonly isRequired: boolean;
  /** Whether a pattern has it without a `?`, though its value may be `None`. */
  readonly isStated: boolean;
  readonly #container: Goal;
  readonly #listings: readonly Listing[];
  #goal: Goal | undefined;
  #examples: readonly unknown[] | undefined;

  constructor(shape: Shape, key: string) {
    this.key = key;
    this.#container = shape.goal;
    this.#listings = listingsOf(shape).get(key) ?? [];
    this.isRequired = shape.requiredKeys.includes(key) || this.#listings.some(isRequired);
    this.isStated = this.#listings.some(([, { presence }]) => presence === "stated");
  }

  /** It is worked out on first use, since that compiles the schemas that it refers to. */
  get goal(): Goal {
    this.#goal ??= this.#container.other(
      this.#container.all.flatMap((term) => termsOfField(term, this.key, this.#listings)),
    );
    return this.#goal;
  }

  /** Whether the schema says so, and no pattern names it. */
  get isReadOnly(): boolean {
    return this.#listings.every(([struct]) => struct.place) && isReadOnly(this.goal, this.#places);
  }

  get examples(): readonly unknown[] {
    this.#examples ??= examplesAt(this.#places);
    return this.#examples;
  }

  get #places(): Place[] {
    return this.#listings.flatMap(([struct]) => struct.place?.at("properties").at(this.key) ?? []);
  }
}

function isRequired([{ owner }, { presence, pattern }]: Listing): boolean {
  return presence === "required" || (presence === "stated" && !allowsAbsence(pattern, owner.slots));
}

function termsOfField(term: Term, key: string, listings: readonly Listing[]): Term[] {
  const { node, owner } = term;
  const tag = listings.find(([, { isTag }]) => isTag);
  const isInPayload = tag && node.kind !== "parts" && !listings.some(([struct]) => struct === term);
  if (isInPayload) return [];
  if (node.kind === "parts") {
    const applies = !node.readsValues && node.keysOf({ [key]: null }).length > 0;
    return applies ? [term.child(node.inner)] : [];
  }
  if (node.kind === "map") {
    const isAllowed = term.child(node.key).test(isAboutNumbers(node.key, owner.slots) ? numericKey(key) : key);
    return [isAllowed ? term.child(node.inner) : noField(term)];
  }
  if (node.kind !== "struct") return [];
  const listing = listings.find(([struct]) => struct === term);
  if (listing) return [term.child(listing[1].pattern)];
  return node.rest ? [] : [noField(term)];
}

const noField = remembered((term: Term) => term.child({ kind: "absent", syntax: term.node.syntax }));

/** The goals for keys that are not listed, where the shape says anything about such fields. */
export const otherKeysOf: (shape: Shape) => readonly Goal[] = remembered((shape) => {
  const { all } = shape.goal;
  const maps = all.filter((term) => term.is("map"));
  const parts = all.filter((term) => term.is("parts"));
  const anyKey = anyKeyOf(shape);
  const matching = parts.flatMap((term) => {
    const regex = term.node.keyPattern;
    if (!regex) return [];
    return anyKey.and([termFor({ kind: "leaf", rule: { kind: "regex", regex }, test: () => true }, term)]);
  });
  // The map that `form` yields must not add fields to a `..`.
  const isMap = maps.some(({ isHelper }) => !isHelper || listingsOf(shape).size === 0);
  const hasOthers = isMap || parts.some(({ node }) => !node.keyPattern && !node.reason);
  return hasOthers ? [...matching, anyKey] : matching;
});

export function anyKeyOf({ goal }: Shape): Goal {
  const keys = goal.all.filter((term) => term.is("map")).map((map) => map.child(map.node.key));
  const isNumeric = keys.some(({ node, owner }) => isAboutNumbers(node, owner.slots));
  return goal.other([...keys, helper(isNumeric ? "String | i128" : "String")]);
}

/** The goal for each element of an array of this length. */
export function elementsOf({ goal }: Shape, length: number): Goal[] {
  const terms = Array.from({ length }, (): Term[] => []);
  for (const term of goal.all) {
    const { node } = term;
    if (node.kind === "each") for (const own of terms) own.push(term.child(node.inner));
    if (node.kind === "parts" && !node.readsValues)
      for (const index of node.keysOf(terms)) terms[index as number]?.push(term.child(node.inner));
    if (node.kind !== "array") continue;
    for (const [index, pattern] of node.before.entries()) terms[index]?.push(term.child(pattern));
    for (const [index, pattern] of node.after.entries()) terms.at(index - node.after.length)?.push(term.child(pattern));
  }
  return terms.map((own) => goal.other(own));
}

export function elementAt(shape: Shape, index: number, length: number): Goal {
  return elementsOf(shape, Math.max(length, index + 1))[index] as Goal;
}
