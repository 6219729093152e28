import { quote, unicodeEscape } from "../../text/escape.js";
import { tagOf } from "../../values/kinds.js";
import { badArgument, requireScalar, requireText } from "../caller/arguments.js";

/** What a context and a request can both set. An empty list of values removes an inherited header or parameter. */
export interface Settings {
  /** By lower-case name. */
  readonly headers: ReadonlyMap<string, readonly string[]>;
  /** Encoded `key=value` pairs, by their decoded key. */
  readonly query: ReadonlyMap<string, readonly string[]>;
  readonly timeout: number | undefined;
  /** Gives the bearer token of each exchange. It stands in place of an `authorization` header. */
  readonly tokenSource: (() => unknown) | undefined;
}

export const NO_SETTINGS: Settings = {
  headers: new Map(),
  query: new Map(),
  timeout: undefined,
  tokenSource: undefined,
};

export const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_IN_A_HEADER = /[^\t -~\x80-\xff]/;
const SET_BY_TRANSPORT = new Set(["transfer-encoding", "keep-alive", "upgrade", "expect"]);

export function setHeader(settings: Settings, name: unknown, value: unknown): Settings {
  const key = headerName(name);
  const headers = new Map(settings.headers).set(key, headerValues(key, value));
  return { ...settings, headers, tokenSource: key === "authorization" ? undefined : settings.tokenSource };
}

export function setHeaders(settings: Settings, headers: unknown): Settings {
  const tag = tagOf(headers);
  if (tag !== "Object" && tag !== "Headers" && tag !== "Map") throw badArgument("The headers", "an object", headers);
  const entries = tag === "Object" ? Object.entries(headers as object) : [...(headers as Map<unknown, unknown>)];
  return entries.reduce((changed, [name, value]) => setHeader(changed, name, value), settings);
}

export function setBearer(settings: Settings, token: unknown): Settings {
  if (typeof token !== "function") {
    return setHeader(
      settings,
      "authorization",
      token === undefined ? token : bearerAuthorization(token, "A bearer token"),
    );
  }
  return { ...setHeader(settings, "authorization", undefined), tokenSource: token as () => unknown };
}

export function bearerAuthorization(token: unknown, subject: string): string {
  return headerText(`Bearer ${requireText(token, subject)}`, "The header authorization");
}

/** Validates a header's name, and gives it in lower case. */
export function headerName(name: unknown): string {
  const key = requireText(name, "A header's name").toLowerCase();
  if (!HTTP_TOKEN.test(key)) {
    // The text after the bad character is left out, since it may be a header's value and so a credential.
    const upToFault = key.slice(0, [...key].findIndex((character) => !HTTP_TOKEN.test(character)) + 1);
    throw new TypeError(`A header's name cannot start ${quote(upToFault)}: its last character is not allowed`);
  }
  if (SET_BY_TRANSPORT.has(key)) throw new TypeError(`The header ${key} belongs to the connection, and cannot be set`);
  return key;
}

export function headerValues(name: string, value: unknown): string[] {
  return listOf(value).map((each) => headerText(each, `The header ${name}`));
}

function listOf(value: unknown): readonly unknown[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

function headerText(value: unknown, subject: string): string {
  const text = requireScalar(value, subject);
  const character = NOT_IN_A_HEADER.exec(text)?.[0];
  if (character === undefined) return text;
  if (character === "\n" || character === "\r") throw new TypeError(`${subject} cannot hold a line break`);
  throw new TypeError(`${subject} cannot hold the character ${unicodeEscape(character)}. Encode the value first.`);
}
