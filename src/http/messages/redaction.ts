import type { Secrets } from "../../report/secrets.js";
import { parseJson } from "../../utils/json/parse.js";
import { stringifyJson } from "../../utils/json/stringify.js";
import { REDACTED } from "../../utils/text/redactor.js";

/** A header's value without its credentials. A scheme, and cookies' names and attributes, are kept. */
export function redactHeader(name: string, value: string, secrets: Secrets): string {
  const here = secrets.inRequest().at(name);
  return here.isUnderSecret ? here.redact(value) : secrets.scrub(value);
}

/** A request's text body with its credentials hidden. In JSON, a secret field is hidden whole, even an object. */
export function redactBody({ kind, text }: { kind: string; text: string }, secrets: Secrets): string {
  const sent = secrets.inRequest();
  if (kind !== "json") return sent.scrub(text);
  const value = parseJson(text);
  return stringifyJson(redactValue(value, sent.knowing(value)));
}

function redactValue(value: unknown, secrets: Secrets): unknown {
  if (typeof value === "string") return secrets.redact(value);
  if (secrets.hidesWhole(value)) return REDACTED;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((element) => redactValue(element, secrets));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, redactValue(field, secrets.at(key))]));
}
