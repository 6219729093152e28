import { tryParseJson } from "../../json/parse.js";
import { REDACTED, type Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../url-text.js";

/** `"key": value` in JSON, even if the text is cut off or broken elsewhere. */
const JSON_FIELD = /("([^"\\\n]{1,80})"\s{0,20}:\s{0,20}"?)((?<=")(?:[^"\\\n]|\\.){1,8000}|-?\d[\d.]*)/g;
/** `key=value` in a query, a fragment, a form or a log line. */
const FORM_FIELD = /((?<![\w%.[\]-])([\w%.[\]-]{1,80})=)([^&#\s"'<>]+)/g;
const USER_INFO = /(:\/\/)[^/?#\s@]{1,500}@/g;

/** Text with the values of secret keys, URLs' user info and all known credentials replaced. */
export function redactText(text: string, secrets: Secrets): string {
  let redacted = text;
  for (const { start, end } of secretSpans(text, secrets).reverse()) {
    redacted = redacted.slice(0, start) + REDACTED + redacted.slice(end);
  }
  if (secrets.hides("password")) redacted = redacted.replace(USER_INFO, `$1${REDACTED}@`);
  return secrets.scrub(redacted);
}

/** The values that secret keys have in the text, as they are written and decoded. */
export function secretsIn(text: string, secrets: Secrets): string[] {
  return secretSpans(text, secrets).flatMap(({ start, end }) => {
    const written = text.slice(start, end);
    return [written, unescapeJson(written), decodeComponent(written), decodeComponent(written.replaceAll("+", " "))];
  });
}

export function redactHeader(name: string, value: string, secrets: Secrets): string {
  return secrets.hides(name) ? REDACTED : redactText(value, secrets);
}

function unescapeJson(text: string): string {
  return text.includes("\\") ? String(tryParseJson(`"${text}"`) ?? text) : text;
}

/** In order, and without overlaps. */
function secretSpans(text: string, secrets: Secrets): { start: number; end: number }[] {
  const fields = [...text.matchAll(JSON_FIELD), ...text.matchAll(FORM_FIELD)];
  const spans = fields
    .filter(([, , key = ""]) =>
      decodeComponent(key)
        .split(/[[\]]/)
        .some((part) => secrets.hides(part)),
    )
    .map(({ index, 0: whole, 1: lead = "" }) => ({ start: index + lead.length, end: index + whole.length }))
    .sort((first, second) => first.start - second.start);
  let covered = 0;
  return spans.filter(({ start, end }) => {
    if (start < covered) return false;
    covered = end;
    return true;
  });
}
