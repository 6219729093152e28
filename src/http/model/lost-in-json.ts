import { types } from "node:util";
import { hasFields, isBytes, isThenable, tagOf } from "../../utils/values/kinds.js";

const AS_OBJECT = "Write Object.fromEntries(value) for an object, or [...value] for an array of pairs.";
const AS_ARRAY = "Write [...value] for an array.";
const AS_UPLOAD = "To upload it, make it the whole body, or a field of a FormData.";

/**
 * Says what to write in place of an object whose contents `JSON.stringify` would lose, as it does by writing `{}` for a
 * `Set`. Gives `undefined` for an object that JSON can hold. Any `toJSON` has been applied already.
 */
export function adviceIfLostInJson(value: object): string | undefined {
  if (isThenable(value)) return "Is an `await` missing?";
  if (Array.isArray(value) || types.isBoxedPrimitive(value)) return undefined;
  if (types.isMap(value)) return AS_OBJECT;
  if (types.isSet(value)) return AS_ARRAY;
  if (isBytes(value)) return adviceForBytes(value);
  if (Symbol.asyncIterator in value || isNodeStream(value)) return `Read it into a string or an array. ${AS_UPLOAD}`;
  // An object with fields of its own is written as those fields, whatever its class.
  if (Object.keys(value).length > 0) return undefined;
  switch (tagOf(value)) {
    case "Blob":
    case "File":
      return `Write await value.text() for its text. ${AS_UPLOAD}`;
    case "RegExp":
      return "Write value.source or String(value) for its text.";
    case "Error":
    case "DOMException":
      return "Write the fields to send, as in { message: value.message }.";
    case "FormData":
    case "Headers":
    case "URLSearchParams":
      return AS_OBJECT;
    default:
      if (Symbol.iterator in value) return AS_ARRAY;
      return hasFields(value) ? undefined : "Write a plain object with the fields to send.";
  }
}

function adviceForBytes(bytes: ArrayBufferView | ArrayBuffer): string {
  const buffer = `Buffer.from(${types.isDataView(bytes) ? "value.buffer" : "value"})`;
  const asText = `${buffer}.toString("base64") for text`;
  if (!types.isTypedArray(bytes)) return `Write ${asText}.`;
  return types.isUint8Array(bytes) ? `Write ${asText}, or [...value] for an array.` : AS_ARRAY;
}

function isNodeStream({ pipe, on }: { pipe?: unknown; on?: unknown }): boolean {
  return typeof pipe === "function" && typeof on === "function";
}
