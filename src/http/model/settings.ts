import { quote, unicodeEscape } from "../../text/escape.js";
import { tagOf } from "../../values/kinds.js";
import { badArgument, requireScalar, requireText } from "../caller/arguments.js";
import { encodeComponent } from "./url-text.js";

/** What a context and a request can both set. An empty list of values removes an inherited header or parameter. */
export interface Settings {
  /** By lower-case name. */
  readonly headers: ReadonlyMap<string, readonly string[]>;
  /** Encoded `key=value` pairs, by their decoded key. */
  readonly query: ReadonlyMap<string, readonly string[]>;
  readonly timeout: number | undefined;
}

export const NO_SETTINGS: Settings = { headers: new Map(), query: new Map(), timeout: undefined };

export const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_IN_A_HEADER = /[^\t -~\x80-\xff]/;
const SET_BY_TRANSPORT = new Set(["transfer-encoding", "keep-alive", "upgrade", "expect"]);

export function setHeader(settings: Settings, name: unknown, value: unknown): Settings {
  const key = requireText(name, "A header's name").toLowerCase();
  if (!HTTP_TOKEN.test(key)) {
    // The text after the bad character is left out, since it may be a header's value and so a credential.
    const upToFault = key.slice(0, [...key].findIndex((character) => !HTTP_TOKEN.test(character)) + 1);
    throw new TypeError(`A header's name cannot start ${quote(upToFault)}: its last character is not allowed`);
  }
  if (SET_BY_TRANSPORT.has(key)) throw new TypeError(`The header ${key} belongs to the connection, and cannot be set`);
  const values = listOf(value).map((each) => headerText(each, `The header ${key}`));
  return { ...settings, headers: new Map(settings.headers).set(key, values) };
}

export function setQuery(settings: Settings, parameters: unknown): Settings {
  const query = new Map(settings.query);
  for (const [key, value] of entriesOf(parameters)) {
    const pairs = listOf(value).map((each) => `${encodeComponent(key)}=${encodeComponent(queryText(each, key))}`);
    query.set(key, pairs);
  }
  return { ...settings, query };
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

function queryText(value: unknown, key: string): string {
  if (tagOf(value) === "Date") return (value as Date).toISOString();
  return requireScalar(value, `The query parameter ${quote(key)}`);
}

function entriesOf(parameters: unknown): [string, unknown][] {
  if (tagOf(parameters) === "Object") return Object.entries(parameters as object);
  if (tagOf(parameters) !== "URLSearchParams") throw badArgument("A query", "an object or URLSearchParams", parameters);
  const search = parameters as URLSearchParams;
  return [...new Set(search.keys())].map((key) => [key, search.getAll(key)]);
}
