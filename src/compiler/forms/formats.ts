import { lazyRegex } from "../../utils/lazy/once.js";
import { STRING } from "../../utils/type-data/ts-type.js";
import { httpDateInstant, instantOf, isIsoDate, isNaiveDateTime, looksLikeDate } from "../checks/dates.js";
import type { WordForm } from "./form.js";

const UUID_TEXT = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;
const LONGEST_EMAIL = 254;
const EMAIL_ATOM = lazyRegex(String.raw`^[\w!#$%&'*+/=?^\x60{|}~\p{L}\p{M}\p{N}-]+$`);
const DOMAIN_LABEL = lazyRegex(String.raw`^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$`);
const URL_START = /^(?:(?:https?|wss?|ftp):\/\/(?!\/)|(?!(?:https?|wss?|ftp):)[a-z][a-z\d+.-]*:.)/i;
// The URL parser would accept these characters by trimming or rewriting them, so they are rejected first.
const NOT_IN_A_URL = lazyRegex(String.raw`[\s\p{Cc}\\]`);
// Converting a host name to ASCII takes quadratic time, and no real one comes near this length.
const OVERLONG_HOST = /^[^:]+:\/\/[^/?#]{4096}/;

function isEmail(text: string): boolean {
  if (text.length > LONGEST_EMAIL) return false;
  const [local = "", domain = "", ...others] = text.split("@");
  const labels = domain.split(".");
  return (
    others.length === 0 &&
    labels.length > 1 &&
    local.split(".").every((atom) => EMAIL_ATOM().test(atom)) &&
    labels.every((label) => DOMAIN_LABEL().test(label))
  );
}

// `localhost:3000` and `C:/dir` parse as URLs, but only because `localhost` or `C` is taken for the scheme.
const HOST_OR_DRIVE = /^(?!tel:|sms:)[\w.-]+:\d+(?:[/?#]|$)|^[a-z]:/i;

function isUrl(text: string): boolean {
  if (HOST_OR_DRIVE.test(text)) return false;
  if (!URL_START.test(text) || NOT_IN_A_URL().test(text) || OVERLONG_HOST.test(text)) return false;
  // URL.canParse would do, but on Node 20 it misreads Latin-1 text once V8 has optimised the call.
  try {
    return Boolean(new URL(text));
  } catch {
    return false;
  }
}

/** Makes the form for a string format. `note` explains why a string was rejected. */
function format(accepts: (text: string) => boolean, note?: (text: string) => string | undefined): WordForm<string> {
  return {
    kind: "word",
    claim: "declarable",
    matches: STRING,
    check: {
      kind: "leaf",
      test: (value) => typeof value === "string" && accepts(value),
      note: (value) => (typeof value === "string" ? note?.(value) : undefined),
    },
  };
}

function dateNote(form: string, isTimestamp: boolean): (text: string) => string {
  return (text) => {
    const hasTime = text.length > "YYYY-MM-DD".length;
    const hasRightShape = looksLikeDate(text) && hasTime === isTimestamp;
    return hasRightShape ? "not in the calendar" : `the form is ${form}`;
  };
}

function dateTimeNote(text: string): string {
  const note = dateNote("2026-01-31T12:00:00Z, with Z or an offset", true)(text);
  if (isNaiveDateTime(text)) return `${note}; \`NaiveDateTime\` takes one without`;
  return httpDateInstant(text) === undefined ? note : `${note}; \`HttpDate\` takes this one`;
}

export const UUID: WordForm<string> = format((text) => UUID_TEXT.test(text));
export const DATE_TIME: WordForm<string> = format((text) => instantOf(text) !== undefined, dateTimeNote);
export const ISO_DATE: WordForm<string> = format(isIsoDate, dateNote("YYYY-MM-DD", false));
export const EMAIL: WordForm<string> = format(isEmail);
export const URL_FORMAT: WordForm<string> = format(isUrl, (text) =>
  text.startsWith("/") ? "it has to be absolute" : undefined,
);
export const NAIVE_DATE_TIME: WordForm<string> = {
  ...format(isNaiveDateTime, (text) =>
    instantOf(text) === undefined
      ? "the form is 2026-01-31T12:00:00, with T or a space, on a day that exists"
      : "it has an offset, which `DateTime` takes",
  ),
  claim: "contextual",
};
export const HTTP_DATE: WordForm<string> = {
  ...format(
    (text) => httpDateInstant(text) !== undefined,
    () => "the form is Sat, 31 Jan 2026 12:00:00 GMT, with the right weekday",
  ),
  claim: "contextual",
};
