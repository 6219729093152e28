// Refuses a method or a header that HTTP cannot carry.

import { quote, unicodeEscape } from "../../utils/text/escape.js";
import { requireScalar, requireText } from "../caller/arguments.js";

export const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

const NOT_IN_A_HEADER = /[^\t -~\x80-\xff]/;

const SET_BY_TRANSPORT = new Set(["transfer-encoding", "keep-alive", "upgrade", "expect"]);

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

/** Validates a request's method, and gives it in upper case. `advice` follows the error for text that is no method. */
export function requireMethod(method: unknown, advice = ""): string {
  const text = requireText(method, "The method");
  if (!HTTP_TOKEN.test(text)) throw new TypeError(`${quote(text)} is not an HTTP method. ${advice}`.trimEnd());
  const name = text.toUpperCase();
  if (name === "CONNECT")
    throw new TypeError("CONNECT opens a tunnel. To use a proxy, call withConnection({ proxy }).");
  return name;
}
