// Credentials that are known by their look, under any name.
import type { Span } from "../../lexer/source.js";

const SHAPES: readonly RegExp[] = [
  // In a sentence, a word may follow "Bearer", and in a challenge a parameter does.
  /(?<=\b[Bb]earer )(?=[\w.~+/-]{0,200}\d)[\w.~+/-]{8,}=*(?![\w.~+/=-]|(?<==)")/,
  /(?<=^Bearer )(?!undefined$)[\w.~+/-]{8,}=*$/,
  // A JSON Web Token.
  /(?<![\w-])eyJ[\w-]+\.[\w-]*\.[\w.-]*/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY[^"]*?(?:-----END [A-Z ]{0,40}-----|(?=")|$)/,
  // The keys of Stripe, GitHub, GitLab, Slack and npm.
  /\b(?:[sr]k_(?:live|test)_|whsec_|gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|xapp-\d-)[\w-]{8,}/,
  /\bnpm_[A-Za-z\d]{36}\b/,
  // Those of AWS, Google, SendGrid, OpenAI and Anthropic.
  /\b(?:A[KS]IA[A-Z\d]{12,}|AIza[\w-]{35}|SG\.[\w-]{22}\.[\w-]{43}|sk-(?:proj-|ant-)[\w-]{20,}|sk-[A-Za-z\d]{32,})/,
  // A Telegram bot's, as its URLs hold it.
  /(?<=\/bot)\d{6,12}:[\w-]{30,}/,
];
const ANY_SHAPE = new RegExp(SHAPES.map(({ source }) => source).join("|"), "g");

const AFTER_BASIC = /(?<=\bBasic )[A-Za-z\d+/]{4,}={0,2}/g;
const USER_AND_PASSWORD = /^[^\p{C}\uFFFD:]*:[^\p{C}\uFFFD]*\n?$/u;

const WEBHOOK = /web-?hook|[/.]hooks?[/.]/i;
const URL_WITH_PATH = /(https?:\/\/[^/\s"'<>]{1,300})(\/[^\s"'<>?#]{1,2000})/g;
const LOOPBACK = /\/\/(?:localhost|127\.[\d.]+|\[::1\])(?::\d+)?$/;
const LONG_SEGMENT = /[\w-]{16,}/g;
// What a person would call a route, such as `payment-notifications`.
const ROUTE = /^[a-z]{1,15}(?:[_-][a-z]{1,15})*$/;

export function shapeSpans(text: string): Span[] {
  return spansOf([...text.matchAll(ANY_SHAPE), ...basicCredentials(text)]);
}

/** In "Basic Tier2024", what follows does not decode to `user:password`. */
function basicCredentials(text: string): RegExpExecArray[] {
  if (!text.includes("Basic ")) return [];
  const decoded = (encoded: string): string => Buffer.from(encoded, "base64").toString();
  return [...text.matchAll(AFTER_BASIC)].filter(([encoded]) => USER_AND_PASSWORD.test(decoded(encoded)));
}

/**
 * Whoever has a webhook's URL may post to it, so its long segments are credentials. It is known by the name that it
 * stands under, or by "webhook" or a part "hooks" in it, except on loopback: there it is a route of the service under test.
 */
export function webhookSpans(text: string, isNamedWebhook: boolean): Span[] {
  if (!text.includes("://")) return [];
  return [...text.matchAll(URL_WITH_PATH)].flatMap(({ 0: url, 1: origin = "", 2: path = "", index }) => {
    const isWebhook = isNamedWebhook || (WEBHOOK.test(url) && !LOOPBACK.test(origin));
    if (!isWebhook) return [];
    const segments = [...path.matchAll(LONG_SEGMENT)].filter(([segment]) => !ROUTE.test(segment));
    return spansOf(segments, index + origin.length);
  });
}

function spansOf(matches: Iterable<RegExpExecArray>, offset = 0): Span[] {
  return Array.from(matches, ({ index, 0: found }) => ({ start: offset + index, end: offset + index + found.length }));
}
