// Finds the values of secret keys inside text. It uses regexes so that it also works on truncated or malformed text.
import type { Span } from "../../lexer/source.js";
import { namesSignature, normalise } from "../../utils/text/credential-names.js";
import { decodeComponent } from "../../utils/text/escape.js";
import { REDACTED } from "../../utils/text/redactor.js";
import { contextUnder, credentialSpans, type KeyContext } from "./key-context.js";

/** In each regex, the first group captures everything before the value, and the second captures the key. */
const FIELDS = [
  // `"key": "value"` and `"key": 1` in JSON.
  /("([^"\\\n]{1,80})"\s{0,20}:\s{0,20}"?)(?:(?<=")(?:[^"\\\n]|\\.){1,8000}|-?\d[\d.]*)/g,
  // `"name": "key", "value": "value"` in JSON.
  /("(?:name|key)"\s{0,20}:\s{0,20}"([\w.-]{1,80})"\s{0,20},\s{0,80}"value"\s{0,20}:\s{0,20}")(?:[^"\\\n]|\\.){1,8000}/gi,
  // `\"key\": \"value\"` in JSON that is quoted inside JSON.
  /(\\"([\w.-]{1,80})\\": ?\\")[^"\\\n]{1,8000}/g,
  // `key: "value"`, `key="value"` and `'key' => 'value'` in GraphQL, an attribute, or an object that was logged.
  /((?<![\w"-])([\w-]{1,80})'? ?(?:=>|[:=]) ?(["']))(?:(?!\3)[^\\\n]|\\.){1,8000}(?=\3)/g,
  // `key: value` in YAML or in a request that is quoted. A word after the colon starts a message, so it needs a digit.
  /((?<![\w-])([\w-]{1,80})(?:: | = ))(?:(?<=ization: )\w{1,20} )?(?=[\w.~+/=-]{0,200}\d)[\w.~+/=-]{8,8000}(?=$|[\r\n"'])/g,
  /(\b((?:set-)?cookie): )[\w.-]{1,80}=[^\r\n"]{1,8000}/gi,
  // A form's hidden field, or a `meta` element.
  /(\bname="([\w.[\]-]{1,80})"\s{1,20}(?:value|content)=")[^"]{1,8000}/g,
  // A part of a multipart body.
  /(; name="([^"\r\n]{1,80})"\r\n(?:[^\r\n]{1,200}\r\n){0,3}\r\n)[^\r\n]{1,8000}/g,
  // `<key>value</key>` in XML.
  /(<(?:[\w-]{1,40}:)?([\w.-]{1,80})(?:\s[^<>]{0,200})?>(?:<!\[CDATA\[)?)[^<]{1,8000}?(?=<\/|\]\]>)/g,
];
/** The key is matched apart from its value, since the value of a harmless key may be a URL with a query of its own. */
const PARAMETERS = [
  // `key=value` in a query, a fragment, a form or a log line.
  { key: /(?<![\w%.[\]-])([\w%.[\]-]{1,80})=/g, value: /[^&#\s"<>]*[^&#\s"<>;]/y },
  // The same in a URL that is percent-encoded inside another.
  { key: /%(?:3F|26)([\w.-]{1,80})%3D/gi, value: /(?:(?!%26)[^&#\s"<>]){1,8000}/y },
];
const USER_INFO = /(?<=:\/\/)[^/?#\s@]{1,500}(?:@[^/?#\s@"',;<>]{0,200})?(?=@)/g;
const JSON_CONTAINER = /"([^"\\\n]{1,80})"\s{0,20}:\s{0,20}(?=[[{])/g;
const JSON_TOKEN = /"((?:[^"\\\n]|\\.){0,8000})("\s{0,20}:|"?)|[[\]{}]/g;
const OPEN_ERRORS = /errors"\s{0,20}:\s{0,20}\{[^{}]*$/i;
const LONGEST_ERRORS = 500;

/** The credentials that the text holds under secret keys, and the signatures of its URLs. Spans may overlap. */
export function secretSpans(text: string, root: KeyContext): Span[] {
  // Most of what a report prints is a short string with no field in it.
  if (!/[=:<%]/.test(text)) return [];
  const inFields = FIELDS.flatMap((field) => [...text.matchAll(field)]).flatMap(
    ({ index, 0: whole, 1: lead = "", 2: key = "" }) => {
      const context = contextOfKey(root, key);
      if (context.secretName === undefined) return [];
      return spansAt(index + lead.length, whole.slice(lead.length), withErrors(context, text, index));
    },
  );
  const inParameters = parameterSpans(text, (key) => contextOfKey(root, key).secretName !== undefined).flatMap(
    ({ key, start, end }) => spansAt(start, text.slice(start, end), contextOfKey(root, key)),
  );
  return [...inFields, ...inParameters, ...signatureSpans(text), ...inSecretContainers(text, root)];
}

export function signatureSpans(text: string): Span[] {
  return parameterSpans(text, (key) => namesSignature(normalise(key)));
}

export function userInfoSpans(text: string): Span[] {
  return Array.from(text.matchAll(USER_INFO), ({ index, 0: found }) => ({ start: index, end: index + found.length }));
}

function parameterSpans(text: string, isWanted: (key: string) => boolean): (Span & { key: string })[] {
  return PARAMETERS.flatMap((parameter) => {
    const spans: (Span & { key: string })[] = [];
    for (const { index, 0: lead, 1: key = "" } of text.matchAll(parameter.key)) {
      if (index < (spans.at(-1)?.end ?? 0) || !isWanted(key)) continue;
      const start = index + lead.length;
      parameter.value.lastIndex = start;
      if (parameter.value.test(text)) spans.push({ key, start, end: parameter.value.lastIndex });
    }
    return spans;
  });
}

/** A form may spell a nested key as `user[password]`. */
function contextOfKey(root: KeyContext, key: string): KeyContext {
  return decodeComponent(key).split(/[[\]]/).filter(Boolean).reduce(contextUnder, root);
}

function withErrors(context: KeyContext, text: string, index: number): KeyContext {
  return OPEN_ERRORS.test(text.slice(Math.max(0, index - LONGEST_ERRORS), index))
    ? { ...context, isInErrors: true }
    : context;
}

function spansAt(offset: number, value: string, context: KeyContext): Span[] {
  return credentialSpans(context, value).map(({ start, end }) => ({ start: offset + start, end: offset + end }));
}

/** Finds the credentials inside every JSON array or object that is stored under a secret key. */
function inSecretContainers(text: string, root: KeyContext): Span[] {
  const spans: Span[] = [];
  const tokens = new RegExp(JSON_TOKEN);
  let covered = 0;
  for (const { index, 0: lead, 1: key = "" } of text.matchAll(JSON_CONTAINER)) {
    let context = contextOfKey(root, key);
    if (index < covered || context.secretName === undefined) continue;
    context = withErrors(context, text, index);
    tokens.lastIndex = index + lead.length;
    const open: KeyContext[] = [];
    do {
      const token = tokens.exec(text);
      if (!token) return spans;
      const [whole, content, ending] = token;
      if (whole === "[" || whole === "{") open.push(context);
      else if (content === undefined) context = open.pop() ?? context;
      else if (ending?.endsWith(":")) context = contextUnder(open.at(-1) ?? context, content);
      else spans.push(...spansAt(token.index + 1, content, context));
    } while (open.length > 0);
    covered = tokens.lastIndex;
  }
  return spans;
}

/** Replaces the spans, which may overlap and come in any order. */
export function redactSpans(text: string, spans: readonly Span[]): string {
  let redacted = "";
  let copied = 0;
  for (const { start, end } of spans.toSorted((first, second) => first.start - second.start)) {
    if (start >= copied) redacted += text.slice(copied, start) + REDACTED;
    copied = Math.max(copied, end);
  }
  return redacted + text.slice(copied);
}
