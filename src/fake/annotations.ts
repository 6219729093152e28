// What a schema says about its values without checking it: `format`, `readOnly`, `discriminator` and examples.
import type { ChoiceNode } from "../compiler/model.js";
import type { Place } from "../openapi/document/place.js";
import type { Goal } from "./goal.js";
import { remembered } from "./remembered.js";
import type { Term } from "./term.js";

const placesOf: (goal: Goal) => Place[] = remembered(({ all }) => [
  ...new Set(all.flatMap(({ place }) => place ?? [])),
]);

export function formatIn(goal: Goal): string | undefined {
  return placesOf(goal)
    .map((place) => place.get("format"))
    .find((format) => typeof format === "string");
}

/** `properties` are the places that lead to the goal. One that holds only a `$ref` has no node of its own. */
export function isReadOnly(goal: Goal, properties: readonly Place[]): boolean {
  return [...properties, ...placesOf(goal)].some((place) => place.get("readOnly") === true);
}

export function examplesAt(places: readonly Place[]): unknown[] {
  return places.flatMap((place) => {
    const [several, one] = [place.get("examples"), place.get("example")];
    return [...(Array.isArray(several) ? several : []), ...(one === undefined ? [] : [one])];
  });
}

/** The examples of a goal's schemas that fit it. */
export const examplesOf: (goal: Goal) => readonly unknown[] = remembered((goal) =>
  examplesAt(placesOf(goal)).filter((example) => goal.test(example)),
);

/** The field by which a `discriminator` knows the alternative at this index. */
export function tagAt({ node, place }: Term<ChoiceNode>, index: number): { key: string; value: string } | undefined {
  const discriminator = place?.at("discriminator");
  const key = discriminator?.get("propertyName");
  const alternatives = place?.at(node.isExclusive ? "oneOf" : "anyOf");
  // Other keywords of the same schema, such as `nullable`, are choices too.
  if (typeof key !== "string" || node.patterns[index]?.syntax === node.syntax) return undefined;
  const reference = alternatives?.at(index).get("$ref");
  if (typeof reference !== "string") return undefined;
  const name = reference.slice(reference.lastIndexOf("/") + 1);
  const mapping = discriminator?.at("mapping").children();
  return { key, value: mapping?.find(({ value }) => value === reference || value === name)?.key ?? name };
}
