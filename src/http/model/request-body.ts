import { printPath } from "../../parser/print.js";
import { stringifyJson } from "../../utils/json/stringify.js";
import { kindOf, tagOf } from "../../utils/values/kinds.js";
import { describeArgument } from "../caller/arguments.js";
import { adviceIfLostInJson } from "./lost-in-json.js";

/**
 * A copy of the body that the user gave, so that changing the original later does not change the request. A `Blob` and a
 * form get their `encoded` bytes when they are sent.
 */
export type RequestBody =
  /** It is JSON by default where the user gave a value and did not say how to write it. */
  | { readonly kind: "json" | "text" | "form"; readonly text: string; readonly isByDefault?: boolean }
  | { readonly kind: "bytes"; readonly bytes: Uint8Array }
  | { readonly kind: "blob"; readonly blob: Blob; readonly encoded?: Buffer }
  | {
      readonly kind: "multipart";
      readonly fields: readonly (readonly [string, string | File])[];
      readonly encoded?: Buffer;
    }
  | { readonly kind: "stream"; readonly stream: AsyncIterable<unknown> };

export function bodyFrom(value: unknown): RequestBody | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string") return { kind: "text", text: value };
  if (ArrayBuffer.isView(value)) {
    return { kind: "bytes", bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice() };
  }
  switch (tagOf(value)) {
    case "ArrayBuffer":
    case "SharedArrayBuffer":
      return { kind: "bytes", bytes: new Uint8Array(value as ArrayBuffer).slice() };
    case "URLSearchParams":
      return { kind: "form", text: String(value) };
    case "Blob":
    case "File":
      return { kind: "blob", blob: value as Blob };
    case "FormData":
      return { kind: "multipart", fields: [...(value as FormData)] };
    default:
      return isStream(value) ? streamBody(value) : { kind: "json", text: jsonText(value), isByDefault: true };
  }
}

export function jsonBody(value: unknown): RequestBody {
  if (value === undefined) throw new TypeError("A JSON body cannot be undefined.");
  return { kind: "json", text: jsonText(value) };
}

function jsonText(value: unknown): string {
  return stringifyJson(value, undefined, refuseIfLost);
}

/** Without this, the test would go on with a body that nobody meant. */
function refuseIfLost(object: object, pathTo: () => (string | number)[]): void {
  const advice = adviceIfLostInJson(object);
  if (advice === undefined) return;
  const kind = tagOf(object) === "Object" ? kindOf(object) : describeArgument(object);
  const path = pathTo();
  const fault = path.length === 0 ? `be ${kind}` : `hold ${kind}, which is at ${printPath(path)}`;
  throw new TypeError(`A JSON body cannot ${fault}. ${advice}`);
}

function isStream(value: unknown): value is AsyncIterable<unknown> {
  if (typeof value !== "object" || value === null) return false;
  if (Symbol.asyncIterator in value) return true;
  if (typeof (value as { pipe?: unknown }).pipe !== "function") return false;
  throw new TypeError("A stream must be async iterable to be a body. For a multipart form, use the global FormData.");
}

function streamBody(stream: AsyncIterable<unknown>): RequestBody {
  // A file stream may fail before the request is sent. The run reports that error later; without a listener it would
  // end the process.
  (stream as Partial<NodeJS.EventEmitter>).on?.("error", () => {});
  return { kind: "stream", stream };
}
