import type { Doc } from "../../utils/type-data/ts-type.js";
import type { Schema } from "../schema/schema.js";

export function docOf({ place }: Schema): Doc {
  const text = [place.get("description"), place.get("title")].find((value) => typeof value === "string");
  return { text: text ?? "", isDeprecated: place.get("deprecated") === true };
}
