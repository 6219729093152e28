import { tryParseJson } from "../../json/parse.js";
import { REDACTED, Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../url-text.js";
import { secretSpans } from "./secret-spans.js";

const USER_INFO = /(:\/\/)[^/?#\s@]{1,500}@/g;
// A report shows the start of a string, and no line of it is nearly this long.
const SEARCHED_LENGTH = 64 * 1024;

/** Text with the values of secret keys, URLs' user info and all known credentials replaced. */
export function redactText(text: string, secrets: Secrets): string {
  return secrets.scrub(redactFields(text, secrets));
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

/** For printing a decoded value. It hides also what stands inside its strings, such as the token in a link. */
export class SecretsInStrings extends Secrets {
  readonly #known: Secrets;
  readonly #shown: ReadonlySet<unknown> | undefined;

  /** Of the strings in `shown`, only known credentials are hidden. */
  constructor(known: Secrets, shown?: ReadonlySet<unknown>) {
    super();
    this.#known = known;
    this.#shown = shown;
  }

  override isSecret(name: string): boolean {
    return this.#known.isSecret(name);
  }

  override scrub(text: string): string {
    if (this.#shown?.has(text)) return this.#known.scrub(text);
    return this.#known.scrub(redactFields(text.slice(0, SEARCHED_LENGTH), this) + text.slice(SEARCHED_LENGTH));
  }
}

function redactFields(text: string, secrets: Secrets): string {
  let redacted = "";
  let copied = 0;
  for (const { start, end } of secretSpans(text, secrets)) {
    redacted += text.slice(copied, start) + REDACTED;
    copied = end;
  }
  redacted += text.slice(copied);
  return redacted.includes("@") && secrets.hides("password") ? redacted.replace(USER_INFO, `$1${REDACTED}@`) : redacted;
}

function unescapeJson(text: string): string {
  return text.includes("\\") ? String(tryParseJson(`"${text}"`) ?? text) : text;
}
