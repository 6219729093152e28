// Handles URLs as text. `URL` would resolve `..` and turn `\` into `/`, but a test must be able to send what it wrote.
import { decodeComponent } from "../../utils/text/escape.js";

const UNSENDABLE = /[^!-~]+|["#<>`]/g;
const ABSOLUTE = /^((?:http|ws)s?:\/\/[^/?#]*)([^#]*)/i;

/** Encodes only what cannot stand in a request line. */
export function encodeWritten(text: string): string {
  return text.replace(UNSENDABLE, encodeComponent);
}

export function encodeComponent(text: string): string {
  try {
    return encodeURIComponent(text);
  } catch {
    throw new TypeError("A URL cannot hold half of a surrogate pair");
  }
}

export function splitQuery(location: string): [route: string, query: string | undefined] {
  const mark = location.indexOf("?");
  return mark === -1 ? [location, undefined] : [location.slice(0, mark), location.slice(mark + 1)];
}

/** An absolute URL's scheme and authority, and what follows up to any fragment. */
export function splitAbsolute(url: string): [root: string, rest: string] | undefined {
  const parts = ABSOLUTE.exec(url);
  return parts ? [parts[1] as string, parts[2] as string] : undefined;
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}

/** The header value that stands for the URL's user info, if it has any. */
export function authorizationIn({ username, password }: URL): string | undefined {
  if (username === "" && password === "") return undefined;
  return basicAuthorization(decodeComponent(username), decodeComponent(password));
}
