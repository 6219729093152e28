// The ways in which a document can have a value written as text. Swagger's `collectionFormat` is read as a style too.
import { parseMediaType } from "../../utils/body/media-type.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import type { Place } from "../document/place.js";

/** What stands between the elements of a value that is not exploded. */
export const DELIMITERS = {
  simple: ",",
  label: ",",
  matrix: ",",
  form: ",",
  cookie: ",",
  deepObject: ",",
  spaceDelimited: " ",
  pipeDelimited: "|",
  tabDelimited: "\t",
} as const;

export type Style = keyof typeof DELIMITERS;

const COLLECTION_FORMATS = new Map<unknown, Style>([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

/** How a parameter or a field of a form is written. */
export interface Serialization {
  readonly name: string;
  readonly style: Style;
  readonly explode: boolean;
  readonly allowReserved: boolean;
  /** If it is set, the whole value is written in this media type, and the style has nothing to split. */
  readonly mediaType: string | undefined;
  /** Set for a field of a form that states no style. An array repeats the field, and an object is JSON. */
  readonly isByContent?: boolean;
}

export function isJson(mediaType: string | undefined): boolean {
  return mediaType !== undefined && parseMediaType(mediaType).family === "json";
}

/** For what a document does not describe. */
export function plainSerialization(name: string, style: Style): Serialization {
  return { name, style, explode: style === "form" || style === "cookie", allowReserved: false, mediaType: undefined };
}

/** Reads an OpenAPI 3 parameter, or the `encoding` of a field. */
export function serializationAt(place: Place, name: string, usual: Style): Serialization {
  const [content] = place.at("content").children();
  const style = content ? usual : styleAt(place.at("style"), usual);
  const explode = place.get("explode") ?? (style === "form" || style === "cookie");
  const allowReserved = place.get("allowReserved") === true;
  return { name, style, explode: explode === true, allowReserved, mediaType: content?.key };
}

/** Reads a Swagger 2.0 parameter, or the `items` of one. */
export function swaggerSerializationAt(place: Place, name: string, usual: Style): Serialization {
  const format = place.get("collectionFormat");
  const style = COLLECTION_FORMATS.get(format) ?? usual;
  return { name, style, explode: format === "multi", allowReserved: false, mediaType: undefined };
}

/** Swagger 2.0 lets an array hold arrays, each level with a delimiter of its own. */
export function innerDelimiterOf(items: Place | undefined): string | undefined {
  if (items?.get("type") !== "array" || items.top.get("swagger") === undefined) return undefined;
  return DELIMITERS[swaggerSerializationAt(items, "", "form").style];
}

function styleAt(place: Place, usual: Style): Style {
  if (place.value === undefined) return usual;
  const stated = String(place.value);
  if (Object.hasOwn(DELIMITERS, stated)) return stated as Style;
  throw place.error(`There is no style ${quote(stated)}`, didYouMean(stated, Object.keys(DELIMITERS)));
}
