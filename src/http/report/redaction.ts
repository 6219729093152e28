import { tryParseJson } from "../../json/parse.js";
import { secretSpans } from "../../report/secret-spans.js";
import { REDACTED, type Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../../text/percent.js";

/** The values that secret keys have in the text, as they are written and decoded. */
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
