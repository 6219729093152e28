// What a schema says about its values without checking it: `format`, `readOnly` and examples.
import type { Place } from "../openapi/document/place.js";
import { type Goal, remembered } from "./goal.js";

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
