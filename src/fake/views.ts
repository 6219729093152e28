// The views that can be undone. A value is made for the pattern inside the view, and then encoded.
import { stringifyJson } from "../utils/json/stringify.js";
import { timestampText } from "./formats.js";
import type { Goal } from "./goal.js";
import type { Shape } from "./shape.js";

export interface Reversal {
  /** The pattern for all that the view can yield. */
  readonly yields: string;
  encode(decoded: never, shape: Shape, inner: Goal): unknown;
}

type FormFields = Record<string, string | string[]>;

interface UrlParts {
  readonly origin: string | null;
  readonly path: string;
  readonly query: FormFields;
  readonly fragment?: string | null;
}

const FORM_FIELDS = "HashMap<String & len(1..), String | Vec<String> & len(2..)>";

export const JSON_TEXT: Reversal = { yields: "_", encode: (value) => stringifyJson(value) };

export const NUMERIC: Reversal = { yields: "f64::MIN..=f64::MAX", encode: (number) => String(number) };

export const BASE64: Reversal = { yields: "String", encode: (text: string) => Buffer.from(text).toString("base64") };

export const LINES: Reversal = {
  yields: String.raw`Vec</^[^\r\n]*$/>`,
  encode: (lines: string[]) => lines.map((line) => `${line}\n`).join(""),
};

export const FORM: Reversal = { yields: FORM_FIELDS, encode: formText };

export const URL_TEXT: Reversal = {
  yields: `{ origin: null | String, path: String, query: ${FORM_FIELDS}, fragment?: null | String }`,
  encode: urlText,
};

export const SECONDS_AGO: Reversal = { yields: "-1_000_000_000..=1_000_000_000", encode: timestampBefore };

function formText(fields: FormFields): string {
  const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
  return new URLSearchParams(pairs as [string, string][]).toString();
}

/** A part that the pattern leaves open is free text at first, which is brought into shape here. */
function urlText({ origin, path, query, fragment = null }: UrlParts): string {
  const escaped = (text: string): string => text.replace(/[^\w.~!$&'()*+,;=:@/%-]+/g, "-");
  const isOrigin = origin === null || /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/\s]+$/.test(origin);
  const start = isOrigin ? (origin ?? "") : "https://example.com";
  const slash = path.startsWith("/") || (origin === null && path !== "") ? "" : "/";
  const search = formText(query);
  const hash = fragment === null ? "" : `#${escaped(fragment)}`;
  return start + slash + escaped(path) + (search && `?${search}`) + hash;
}

/** The value ages, so it keeps away from the oldest that the pattern allows. */
function timestampBefore(seconds: number, { type, format }: Shape, inner: Goal): string | number {
  const margin = [60, 10, 2, 0.5].find((spare) => !inner.test(seconds + spare) && inner.test(seconds - spare)) ?? 0;
  const instant = Math.floor(Date.now() - (seconds - margin) * 1000);
  return type === "number" ? Math.floor(instant / 1000) : timestampText(instant, format);
}
