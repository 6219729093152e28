// Reads a URL-encoded or multipart body as the object that its schema describes.
import { parseMediaType } from "../../utils/body/media-type.js";
import { boundaryIn, MultipartError, type Part, parseMultipart } from "../../utils/body/multipart.js";
import { decodeText } from "../../utils/json/decode-text.js";
import type { FormFields } from "./fields.js";
import { type Decode, Malformed, ownerOf, type Pair, readPairs } from "./read-styles.js";

export function groupByOwner<Owner>(pairs: readonly Pair[], ownerOfKey: (key: string) => Owner): Map<Owner, Pair[]> {
  const owned = new Map<Owner, Pair[]>();
  for (const pair of pairs) {
    const owner = ownerOfKey(pair.key);
    const earlier = owned.get(owner);
    if (earlier) earlier.push(pair);
    else owned.set(owner, [pair]);
  }
  return owned;
}

export function formValue(pairs: readonly Pair[], fields: FormFields, decode: Decode): object {
  return fields.objectBy((chosen) => objectOf(pairs, chosen, decode));
}

/** A field that is not in its style stays text, which the schema of a container refuses. */
function objectOf(pairs: readonly Pair[], fields: FormFields, decode: Decode): object {
  const owned = groupByOwner(pairs, (key) => ownerOf(key, fields.listed) ?? key);
  const entries = Array.from(owned, ([owner, own]) => {
    const field = typeof owner === "string" ? fields.named(owner) : owner;
    const readings = readPairs(own, field, decode);
    const asSent = (): string => own.map(({ raw }) => decode(raw)).join(`&${field.serialization.name}=`);
    return [field.serialization.name, readings instanceof Malformed ? asSent() : field.shape.valueOf(readings)];
  });
  return Object.fromEntries(entries);
}

export function multipartValue(bytes: Buffer, contentType: string, fields: FormFields): object | Malformed {
  const boundary = boundaryIn(contentType);
  if (boundary === undefined) return new Malformed(bytes, "its content-type has no boundary");
  try {
    const pairs = parseMultipart(bytes, boundary).map((part) => pairOf(part, fields));
    return formValue(pairs, fields, String);
  } catch (error) {
    if (error instanceof MultipartError) return new Malformed(bytes, error.message);
    throw error;
  }
}

/** A file is a string with a character for each byte, so that a schema's lengths count bytes. */
function pairOf({ name, headers, bytes }: Part, fields: FormFields): Pair {
  const key = name ?? "";
  const { shape } = fields.named(key);
  if (shape.isFile || shape.element(0).isFile) return { key, raw: bytes.toString("latin1") };
  const { family, charset } = parseMediaType(headers["content-type"]);
  const isJson = family === "json" && (shape.types.has("object") || shape.types.has("array"));
  return { key, raw: decodeText(bytes, { charset, lenient: true }), isJson };
}
