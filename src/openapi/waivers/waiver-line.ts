// Writes the narrowest waivers for a breach. They are meant to be pasted, so they hold no credential, id or time.
import type { Key } from "../../compiler/failure.js";
import { printDraft } from "../../pattern-of/lasting/draft.js";
import { isWithheldKey, sampleOf } from "../../pattern-of/lasting/sample.js";
import { draftFor } from "../../pattern-of/lasting/write.js";
import { escapeForTemplate } from "../../pattern-of/pattern-text.js";
import type { Secrets } from "../../report/secrets.js";
import { decodeComponent, escapeControls, quote } from "../../utils/text/escape.js";
import { withoutCdataEnd } from "../../utils/text/reporters.js";
import { hasFields, isBytes } from "../../utils/values/kinds.js";
import { type Departure, placeText } from "./departures.js";
import type { BreachRecord } from "./record.js";

const MOST_LITERALS = 3;

type Located = Pick<Departure, "record"> & Partial<Pick<Departure, "path">>;

/** A piece of text to match, or `undefined` where any text may stand. */
type Piece = string | undefined;

/** A line for each place, with all the values that stood there. */
export function waiverLines(departures: readonly Located[], secrets: Secrets): string[] {
  const byPlace = new Map<string, Located[]>();
  for (const departure of departures) {
    const fields = fieldsBeforeValue(departure, secrets);
    const earlier = byPlace.get(fields);
    if (earlier) earlier.push(departure);
    else byPlace.set(fields, [departure]);
  }
  return Array.from(byPlace, ([fields, same]) => {
    const text = hasValue((same[0] as Located).record) ? `${fields}, value: ${valuesPattern(same, secrets)}` : fields;
    return withoutCdataEnd(`match\`{ ${escapeForTemplate(text)} }\``);
  });
}

/** An undocumented body is allowed whatever it holds. */
function hasValue({ kind, at }: BreachRecord): boolean {
  return at !== null || kind === "media-type";
}

function fieldsBeforeValue({ record, path }: Located, secrets: Secrets): string {
  const { operation, status, kind, at } = record;
  const operationPattern = kind === "operation" ? sentOperationPattern(operation, secrets) : quote(operation);
  const fields = [`operation: ${operationPattern}`, `status: ${status}`, `kind: ${quote(kind)}`];
  if (at !== null) fields.push(`at: ${path ? placePattern(record, path, secrets) : quote(at)}`);
  return fields.join(", ");
}

function sentOperationPattern(operation: string, secrets: Secrets): string {
  const scrubbed = new Set(secrets.scrub(operation).split("/"));
  const pieces = operation.split(/(\/)/).map((piece): Piece => {
    const isHidden = piece !== "/" && !scrubbed.has(piece);
    return isHidden || isWithheldKey(decodeComponent(piece), secrets) ? undefined : piece;
  });
  return textPattern(pieces, "[^\\/]+");
}

function placePattern({ kind }: BreachRecord, path: readonly Key[], secrets: Secrets): string {
  const [start, ...steps] = placeText(kind, path);
  const isWithheld = (key: Key | undefined): boolean => typeof key === "string" && isWithheldKey(key, secrets);
  return textPattern([start, ...steps.map((step, index) => (isWithheld(path[index]) ? undefined : step))], ".+");
}

function textPattern(pieces: readonly Piece[], wildcard: string): string {
  if (!pieces.includes(undefined)) return quote(pieces.join(""));
  const escaped = pieces.map((piece) => piece?.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&") ?? wildcard);
  return `/^${escapeControls(escaped.join(""))}$/`;
}

function valuesPattern(departures: readonly Located[], secrets: Secrets): string {
  const written = (isLiteral: boolean): string[] => [
    ...new Set(departures.map((departure) => valuePattern(departure, secrets, isLiteral))),
  ];
  const literals = written(true);
  return (literals.length <= MOST_LITERALS ? literals : written(false)).join(" | ");
}

function valuePattern({ record, path }: Located, secrets: Secrets, isLiteral: boolean): string {
  const { value, kind, at } = record;
  if (isBytes(value)) return "Vec<u8>";
  if (Array.isArray(value)) return value.length === 0 ? "[]" : "[..]";
  if (hasFields(value)) return Object.keys(value).length === 0 ? "{}" : "{ .. }";
  const keys = path ?? at?.match(/[\w-]+/g) ?? [];
  const here = (kind === "request" ? secrets.inRequest() : secrets).atPath(keys);
  return printDraft(draftFor([sampleOf(value, { credentials: here })], { isLiteral }));
}
