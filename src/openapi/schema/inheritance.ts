// Many generators write a `Pet` that is `oneOf` a `Cat`, which in turn is `allOf` that `Pet`. Read to the letter, it
// never ends. What is meant is that a `Cat` has all of `Pet` but the choice that led to it.
import { CHOICES, reachable, type Schema } from "./schema.js";

interface Family {
  readonly parent: Schema;
  /** The keywords of the parent whose alternatives lead back to it. */
  readonly choices: readonly (typeof CHOICES)[number][];
  /** The schemas that have the parent in their `allOf`. */
  readonly heirs: readonly Schema[];
}

/** Gives each such heir a base, which is its parent without the choice. Returns the bases. */
export function separateBases(schemas: readonly Schema[]): Schema[] {
  const families = schemas.filter(({ oneOf, anyOf }) => oneOf ?? anyOf).flatMap(familyOf);
  const bases = families.map(({ parent, heirs }) => {
    const base: Schema = { place: parent.place, subschemas: [], isShared: true };
    const rebased = (parts: readonly Schema[] = []): Schema[] => parts.map((part) => (part === parent ? base : part));
    for (const heir of heirs) Object.assign(heir, { allOf: rebased(heir.allOf), subschemas: rebased(heir.subschemas) });
    return base;
  });
  // They are filled in last, because a parent can be an heir too.
  return families.map(({ parent, choices }, index) => {
    const dropped = new Set(choices.flatMap((choice) => parent[choice] ?? []));
    const subschemas = parent.subschemas.filter((subschema) => !dropped.has(subschema));
    const withoutChoices = Object.fromEntries(choices.map((choice) => [choice, undefined]));
    const selection = choices.some((choice) => choice === parent.selection?.keyword) ? undefined : parent.selection;
    return Object.assign(bases[index] as Schema, parent, withoutChoices, { subschemas, selection, isShared: true });
  });
}

function familyOf(parent: Schema): Family[] {
  const choices = CHOICES.filter((choice) => heirsAmong(parent[choice], parent).length > 0);
  const heirs = choices.flatMap((choice) => heirsAmong(parent[choice], parent));
  return heirs.length > 0 ? [{ parent, choices, heirs }] : [];
}

function heirsAmong(alternatives: readonly Schema[] = [], parent: Schema): Schema[] {
  // An alternative that is only a `$ref` to the parent is no heir, so the search starts below it.
  const below = alternatives.flatMap(({ allOf = [] }) => allOf).filter((part) => part !== parent);
  const parts = reachable(below, ({ allOf = [] }) => allOf.filter((part) => part !== parent));
  return parts.filter(({ allOf }) => allOf?.includes(parent));
}
