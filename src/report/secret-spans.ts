// Finds the values of secret keys inside text. It uses regexes so that it also works on truncated or malformed text.

import type { Span } from "../lexer/source.js";
import { decodeComponent } from "../text/percent.js";

interface SecretKeys {
  hides(name: string): boolean;
}

/** In each regex, the first group captures everything before the value, and the second captures the key. */
const FIELDS = [
  // `"key": "value"` and `"key": 1` in JSON.
  /("([^"\\\n]{1,80})"\s{0,20}:\s{0,20}"?)(?:(?<=")(?:[^"\\\n]|\\.){1,8000}|-?\d[\d.]*)/g,
  // `key=value` in a query, a fragment, a form or a log line.
  /((?<![\w%.[\]-])([\w%.[\]-]{1,80})=)[^&#\s"<>]+/g,
  // `key: "value"` and `key="value"` in GraphQL, a log line or an attribute.
  /((?<![\w"'-])([\w-]{1,80}) ?[:=] ?(["']))(?:(?!\3)[^\\\n]|\\.){1,8000}(?=\3)/g,
  // `<key>value</key>` in XML.
  /(<(?:[\w-]{1,40}:)?([\w.-]{1,80})(?:\s[^<>]{0,200})?>)[^<]{1,8000}(?=<\/)/g,
];
const JSON_CONTAINER = /"([^"\\\n]{1,80})"\s{0,20}:\s{0,20}(?=[[{])/g;
const JSON_TOKEN = /"((?:[^"\\\n]|\\.){0,8000})("\s{0,20}:|"?)|[[\]{}]/g;

/** Returns the spans of the secret values, sorted and without overlaps. */
export function secretSpans(text: string, secrets: SecretKeys): Span[] {
  // Most of what a report prints is a short string with no field in it.
  if (!/[=:<]/.test(text)) return [];
  const inFields = FIELDS.flatMap((field) => [...text.matchAll(field)])
    .filter(([, , key = ""]) => isSecretKey(key, secrets))
    .map(({ index, 0: whole, 1: lead = "" }) => ({ start: index + lead.length, end: index + whole.length }));
  const spans = [...inFields, ...inSecretContainers(text, secrets)].sort((first, second) => first.start - second.start);
  let covered = 0;
  return spans.filter(({ start, end }) => {
    if (start < covered) return false;
    covered = end;
    return true;
  });
}

/** A form may spell a nested key as `user[password]`. */
function isSecretKey(key: string, secrets: SecretKeys): boolean {
  const parts = decodeComponent(key).split(/[[\]]/);
  return parts.some((part) => secrets.hides(part));
}

/** Finds the string values inside every JSON array or object that is stored under a secret key. */
function inSecretContainers(text: string, secrets: SecretKeys): Span[] {
  const spans: Span[] = [];
  const tokens = new RegExp(JSON_TOKEN);
  let covered = 0;
  for (const { index, 0: lead, 1: key = "" } of text.matchAll(JSON_CONTAINER)) {
    if (index < covered || !isSecretKey(key, secrets)) continue;
    tokens.lastIndex = index + lead.length;
    let depth = 0;
    do {
      const token = tokens.exec(text);
      if (!token) return spans;
      const [whole, content, ending] = token;
      if (content === undefined) depth += whole === "[" || whole === "{" ? 1 : -1;
      else if (content !== "" && !ending?.endsWith(":")) {
        spans.push({ start: token.index + 1, end: token.index + 1 + content.length });
      }
    } while (depth > 0);
    covered = tokens.lastIndex;
  }
  return spans;
}
