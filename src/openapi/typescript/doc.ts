import type { Doc } from "../../utils/type-data/ts-type.js";
import type { Place } from "../document/place.js";

/** The text is that of the first of `keys` that has any. */
export function docOf(place: Place, keys: readonly string[] = ["description", "title"]): Doc {
  const text = keys.map((key) => place.get(key)).find((value) => typeof value === "string");
  return { text: text ?? "", isDeprecated: place.get("deprecated") === true };
}
