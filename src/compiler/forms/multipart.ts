import { decodeBody, STARTS_LIKE_JSON } from "../../utils/body/decode-body.js";
import { parseMediaType } from "../../utils/body/media-type.js";
import { MultipartError, type Part, parseMultipart } from "../../utils/body/multipart.js";
import { JsonError } from "../../utils/json/json-error.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { FIELD_RULES, type FieldRules } from "../../utils/values/field-rules.js";
import { bytesOf } from "../../utils/values/kinds.js";
import { STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";
import { hasTooManyValues } from "./json.js";

// Spelt out, and not an interface, so that a user's declaration file needs no name of ours.
type DecodedPart = { name: string | null; filename: string | null; headers: Record<string, string>; body: unknown };

const SEARCHED_BYTES = 64 * 1024;
const BOUNDARY_LINE = /(?:^|\r\n)--([ -~]{0,199}?[!-~])[ \t]*(?:\r?\n|$)/;
// An empty form is its closing line alone.
const EMPTY_FORM = /^--(?=-*\w)([!-~]+)--(?:\r\n)?$/;
const STRING_OR_NULL = ts.either(ts.STRING, ts.NULL);
const AS_RESPONSE_HEADERS: FieldRules = {
  allowsOthers: true,
  emptyMeansNone: true,
  spell: (name) => name.toLowerCase(),
};

export const MULTIPART: ViewForm<string | Uint8Array, DecodedPart[]> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: ts.arrayOf(
    ts.objectOf({ name: STRING_OR_NULL, filename: STRING_OR_NULL, headers: ts.recordOf(ts.STRING), body: ts.UNKNOWN }),
  ),
  decoder: () => ({ decode: decodeMultipart }),
};

function decodeMultipart(input: string | Uint8Array): DecodedPart[] | BadInput {
  const bytes = typeof input === "string" ? Buffer.from(input) : bytesOf(input);
  try {
    const parts = parseMultipart(bytes, boundaryOf(bytes));
    const json = parts.filter(mayBeJson).map((part) => part.bytes.toString("latin1"));
    if (hasTooManyValues(json)) return new BadInput("its JSON is past the limit of 3,000,000 values");
    return parts.map(decodePart);
  } catch (error) {
    if (error instanceof MultipartError) return new BadInput(`it cannot be read as multipart: ${error.message}`);
    throw error;
  }
}

/** A view does not see the `content-type` that names the boundary, so this takes the first line that looks like one. */
function boundaryOf(bytes: Buffer): string {
  const start = bytes.toString("latin1", 0, SEARCHED_BYTES);
  const boundary = (EMPTY_FORM.exec(start) ?? BOUNDARY_LINE.exec(start))?.[1];
  if (boundary === undefined) throw new MultipartError("it has no boundary line");
  return boundary;
}

function mayBeJson({ headers, bytes }: Part): boolean {
  return /json/i.test(headers["content-type"] ?? "") || STARTS_LIKE_JSON.test(bytes.toString("latin1", 0, 64));
}

function decodePart({ name, filename, headers, bytes }: Part, index: number): DecodedPart {
  Object.defineProperty(headers, FIELD_RULES, { value: AS_RESPONSE_HEADERS, configurable: true });
  try {
    return { name, filename, headers, body: decodeBody(bytes, parseMediaType(headers["content-type"])) };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new MultipartError(`part ${index + 1} is not what its \`content-type\` says: ${error.message}`);
  }
}
