// One object can stand in several places, through a YAML alias or in JavaScript. Its schema is read once, and knows only
// the first. For a report, this finds the place that a value really reached.
import type { Key } from "../../compiler/failure.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";

const IN_PLACE = ["if", "then", "else", "schema"];
const IN_PLACE_LISTS = ["allOf", "anyOf", "oneOf", "dependentSchemas", "dependencies"];
const FOR_OTHER_FIELDS = ["additionalProperties", "unevaluatedProperties", "propertyNames"];
const FOR_OTHER_ELEMENTS = ["items", "additionalItems", "unevaluatedItems"];

/** Where the schema at `blamed` stands on the way from `root` to the part of the value at `path`. */
export function placeInUse(blamed: Place, root: Place, path: readonly Key[], document: Document): Place {
  let level = withInPlace([root], document);
  const deepestFirst = [level];
  for (const key of path) {
    level = withInPlace(
      level.flatMap((schema) => placesForPart(schema, key)),
      document,
    );
    deepestFirst.unshift(level);
  }
  return relocated(blamed, deepestFirst.flat()) ?? blamed;
}

/** A place such as that of `required`, or of the schema `false`, moves with the object that it is in. */
function relocated(place: Place, reached: readonly Place[]): Place | undefined {
  const same = typeof place.value === "object" ? reached.find(({ value }) => value === place.value) : undefined;
  return same ?? (place.parent && relocated(place.parent, reached)?.at(place.key));
}

/** The schemas, and all that they hold the same value to. */
function withInPlace(schemas: readonly Place[], document: Document): Place[] {
  const byValue = new Map<unknown, Place>();
  const add = (place: Place): void => {
    if (typeof place.value === "object" && !byValue.has(place.value)) byValue.set(place.value, place);
  };
  schemas.forEach(add);
  for (const schema of byValue.values()) {
    document.targetsOf(schema).forEach(add);
    for (const keyword of IN_PLACE) add(schema.at(keyword));
    for (const keyword of IN_PLACE_LISTS) schema.at(keyword).children().forEach(add);
  }
  return [...byValue.values()];
}

function placesForPart(schema: Place, key: Key): Place[] {
  const isElement = typeof key === "number";
  const lists = isElement ? ["prefixItems", "items"] : ["properties"];
  const own = lists.map((keyword) => schema.at(keyword).at(key));
  const others = (isElement ? FOR_OTHER_ELEMENTS : FOR_OTHER_FIELDS).map((keyword) => schema.at(keyword));
  return [...own, ...(isElement ? [] : schema.at("patternProperties").children()), ...others];
}
