// Decides, from the keys that lead to a value, which part of it is a credential.
import type { Span } from "../../lexer/source.js";
import { mayNameFlag, namesCredential, namesDescription, normalise } from "../../utils/text/credential-names.js";
import { type Fields, hasFields } from "../../utils/values/kinds.js";
import { authorizationSpans, cookieSpans } from "./header-spans.js";

/** What the keys that lead to a value say about it. Names are normalised. */
export interface KeyContext {
  /** The names that the user declared secret. Nothing under them is taken for a flag or a message. */
  readonly declared: ReadonlySet<string>;
  /** The nearest key. */
  readonly name: string;
  /** The nearest key that is named like a credential. */
  readonly secretName?: string;
  readonly isWhollySecret?: boolean;
  /** It is one cookie of `setCookies`, whose attributes are no credentials. */
  readonly hasAttributes?: boolean;
  readonly isInErrors?: boolean;
  /** It is in the body of a 4xx response. */
  readonly isInRefusal?: boolean;
  /** A request holds no messages, so a passphrase in it is never taken for one. */
  readonly isInRequest?: boolean;
  readonly isInWebhook?: boolean;
}

const FLAG = /^(?:true|false|yes|no|on|off|0|1|none|null|include|omit|same-origin)$/i;
const ERRORS = /errors?$|^(?:issues|violations)$/;
const BESIDE_THE_BODY = /^(?:(?:raw)?headers|trailers|request|query)$/;
// What a server generates is one run of ASCII, with digits or without an end. A message is one of these instead.
const MESSAGES = [
  // It has a space or another script.
  /[^!-~]/,
  // A code, such as `too_short` or `tooShort`.
  /^[a-z]{1,16}(?:[._-][a-z]{1,16})*[.!]?$/i,
  /^[a-z]{2,16}(?:[A-Z][a-z]{1,16})+$/,
  // A limit, such as 8.
  /^\d{1,3}$/,
];
// A mistake that the reader needs to see, or a mask such as `********`.
const NO_VALUE = /^(?:undefined|\[object Object\]|([^\p{L}\p{N}])\1*)$/u;
const COOKIES_BY_NAME = /^(?:set)?cookies$/;
const COOKIE_ATTRIBUTE = /^(?:path|domain|expires|maxage|secure|httponly|samesite)$/;
const MOST_SEARCHED = 1000;
const LONGEST_HEADER_START = 200;

export function rootContext(declaredNames: Iterable<string>): KeyContext {
  return { declared: new Set(Array.from(declaredNames, normalise)), name: "" };
}

/** The context of what a string holds, such as the query of a link. */
export function rootOf({ declared, isInRequest }: KeyContext): KeyContext {
  return { declared, isInRequest, name: "" };
}

export function contextUnder(context: KeyContext, key: string | number): KeyContext {
  if (typeof key === "number") return COOKIES_BY_NAME.test(context.name) ? { ...context, name: "setcookie" } : context;
  const name = normalise(key);
  const isDeclared = context.declared.has(name);
  if (context.hasAttributes && COOKIE_ATTRIBUTE.test(name) && !isDeclared) {
    return { ...context, name, secretName: undefined, isWhollySecret: false, hasAttributes: false };
  }
  // A cookie may have any name, even `type`.
  const isCookie = COOKIES_BY_NAME.test(context.name) && name !== context.name;
  return {
    ...context,
    name,
    secretName: isDeclared || namesCredential(name) ? name : context.secretName,
    isWhollySecret: context.isWhollySecret || isDeclared || isCookie,
    hasAttributes: context.name === "setcookies" && !context.isWhollySecret,
    isInErrors: context.isInErrors || ERRORS.test(name),
    isInRefusal: context.isInRefusal && !BESIDE_THE_BODY.test(name),
    isInWebhook: context.isInWebhook || name.includes("webhook"),
  };
}

/** The parts of the text that are credentials because of where it stands. */
export function credentialSpans(context: KeyContext, text: string): Span[] {
  const { name, secretName, isWhollySecret } = context;
  if (secretName === undefined || text === "") return [];
  const whole = [{ start: 0, end: text.length }];
  if (isWhollySecret) return whole;
  if (NO_VALUE.test(text) || (name !== secretName && namesDescription(name))) return [];
  if ((FLAG.test(text) && mayNameFlag(name)) || isMessage(context, text)) return [];
  if (/^(?:set)?cookies?$/.test(name)) return cookieSpans(text, name.startsWith("set"));
  return authorizationSpans(text, name.endsWith("authorization")) ?? whole;
}

/** Whether this is where a validator repeats the value that it refused, or where a pair has its value. */
export function holdsInput({ name }: KeyContext): boolean {
  return name === "input" || name.endsWith("value");
}

/** Whether the text is about a credential, and not one. The place decides that, and never the words. */
function isMessage(context: KeyContext, text: string): boolean {
  const { name, isInErrors, isInRefusal, isInRequest } = context;
  if (isInRequest || !(isInErrors || isInRefusal) || holdsInput(context)) return false;
  return !isHeaderValue(name, text) && MESSAGES.some((message) => message.test(text));
}

/** A scheme with its credential, and a list of cookies, have spaces of their own. */
function isHeaderValue(name: string, text: string): boolean {
  if (/^(?:bearer|basic) \S+$/i.test(text)) return true;
  return /cookie|authorization/.test(name) && /^(?:\S+ )?[^\s=]*(?:=|\d\S*$)/.test(text.slice(0, LONGEST_HEADER_START));
}

/** Whether a container under a secret name has anything to show, such as a message or a cookie's name. */
export function hasPublicPart(context: KeyContext, container: unknown): boolean {
  const parts: [KeyContext, unknown][] = [[context, container]];
  let isFound = Array.isArray(container) && container.length === 0;
  for (const [at, part] of parts) {
    if (typeof part === "string" || typeof part === "number") {
      const [span] = credentialSpans(at, String(part));
      isFound ||= !span || span.end - span.start < String(part).length;
    } else if (Array.isArray(part) || hasFields(part)) {
      if (COOKIES_BY_NAME.test(at.name) && !Array.isArray(part)) return true;
      for (const key of Array.isArray(part) ? part.keys() : Object.keys(part)) {
        // The keys of a map of tokens may be the tokens.
        if (typeof key === "string" && !/^[a-z_-]{1,24}$/i.test(key)) return false;
        if (parts.push([contextUnder(at, key), (part as Fields)[key]]) > MOST_SEARCHED) return false;
      }
    }
  }
  return isFound;
}
