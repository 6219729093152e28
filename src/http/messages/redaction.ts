import { parseJson, tryParseJson } from "../../json/parse.js";
import { stringifyJson } from "../../json/stringify.js";
import { secretSpans } from "../../report/secret-spans.js";
import { REDACTED, type Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../../text/percent.js";

/** The values of the secret keys in the text, each both as written and decoded. */
export function secretsIn(text: string, secrets: Secrets): string[] {
  return secretSpans(text, secrets).flatMap(({ start, end }) => {
    const written = text.slice(start, end);
    return [written, unescapeJson(written), decodeComponent(written), decodeComponent(written.replaceAll("+", " "))];
  });
}

export function redactHeader(name: string, value: string, secrets: Secrets): string {
  return secrets.hides(name) ? REDACTED : secrets.scrub(value);
}

function unescapeJson(text: string): string {
  return text.includes("\\") ? String(tryParseJson(`"${text}"`) ?? text) : text;
}

/** A request's text body with its credentials hidden. In JSON, a secret field is hidden whole, even an object. */
export function redactBody({ kind, text }: { kind: string; text: string }, secrets: Secrets): string {
  return kind === "json" ? stringifyJson(redactValue(parseJson(text), secrets)) : secrets.scrub(text);
}

function redactValue(value: unknown, secrets: Secrets): unknown {
  if (typeof value === "string") return secrets.scrub(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((element) => redactValue(element, secrets));
  const redactField = ([key, field]: [string, unknown]): [string, unknown] => [
    key,
    secrets.hides(key) && field !== null && typeof field !== "boolean" ? REDACTED : redactValue(field, secrets),
  ];
  return Object.fromEntries(Object.entries(value).map(redactField));
}
