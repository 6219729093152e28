// Finds the credentials in the values of `authorization`, `cookie` and `set-cookie`, or in a fragment of one.
import type { Span } from "../../lexer/source.js";

const COMMON_SCHEME = /^(?:bearer|basic)(?: +|$)/i;
const ANY_SCHEME = /^(?:(?:digest|negotiate|ntlm|dpop)$|(?:[a-z][a-z-]{1,23}|[a-z\d]+(?:-[a-z]+)?-sha-?\d+) +)/i;
const ATTRIBUTE = /^(?:expires|max-age|domain|path|secure|httponly|samesite|partitioned|priority)$/i;
// Several `set-cookie` headers may have been joined with commas.
const NEXT_COOKIE = /, ?(?=[^\s=;,]+=)/;
const PLAIN_NAME = /^(?:[a-z_.-]+|[A-Z_.-]+|__[\w-]+)$/;

/** What follows the scheme, or `undefined` if the text starts with no scheme. */
export function authorizationSpans(text: string, isAuthorization: boolean): Span[] | undefined {
  const scheme = COMMON_SCHEME.exec(text) ?? (isAuthorization ? ANY_SCHEME.exec(text) : null);
  if (!scheme) return undefined;
  const start = scheme[0].length;
  // "Bearer undefined" is a mistake that the reader needs to see.
  return /^(?:undefined|null)?$/.test(text.slice(start)) ? [] : [{ start, end: text.length }];
}

/** The cookies' values, without their names and attributes. */
export function cookieSpans(text: string, hasAttributes: boolean): Span[] {
  return [...text.matchAll(/[^;\s][^;]*/g)].flatMap(({ 0: pair, index }): Span[] => {
    const [name = ""] = pair.split("=", 1);
    const end = index + pair.length;
    // A pattern may hold a lone `Path=/`, but the first of several pairs is a cookie, whatever its name.
    const mayBeAttribute = hasAttributes && (index > 0 || !text.includes(";"));
    if (mayBeAttribute && ATTRIBUTE.test(name.split(",", 1)[0]?.trim() ?? "")) {
      const next = NEXT_COOKIE.exec(pair);
      return next ? [{ start: index + pair.indexOf("=", next.index) + 1, end }] : [];
    }
    if (name === pair) return hasAttributes && index > 0 ? [] : [{ start: index, end }];
    const value = pair.slice(name.length + 1);
    if (!/^=*$/.test(value)) return [{ start: index + name.length + 1, end }];
    // A lone word that ends in `=` may be Base64 rather than the name of an empty cookie.
    return value === "" && (pair !== text || PLAIN_NAME.test(name)) ? [] : [{ start: index, end }];
  });
}
