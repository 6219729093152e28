import { quote } from "../text/escape.js";
import { JsonError } from "./json-error.js";

const SPACE = /[ \t\n\r]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Says where and why `JSON.parse` refused the text. Engines word this differently, often give no position, and quote
 * the text, which may hold a credential.
 */
export function findJsonError(text: string): JsonError {
  const closers: string[] = [];
  let at = 0;

  const skip = (token: RegExp): boolean => {
    token.lastIndex = at;
    if (!token.test(text)) return false;
    at = token.lastIndex;
    return true;
  };
  const take = (character: string): boolean => {
    skip(SPACE);
    if (text[at] !== character) return false;
    at++;
    return true;
  };
  const expected = (what: string): JsonError => {
    const found = text.codePointAt(at);
    const instead = found === undefined ? "the text ends" : `found ${quote(String.fromCodePoint(found))}`;
    return new JsonError(`expected ${what}, but ${instead}`, text, at);
  };
  const restOfString = (): JsonError | undefined => {
    do skip(PLAIN_CHARACTERS);
    while (skip(ESCAPE));
    if (text[at] === "\\") return new JsonError("a string has an invalid escape", text, at);
    if (text[at] !== '"') return expected("a closing quote");
    at++;
    return undefined;
  };
  const key = (): JsonError | undefined => {
    if (!take('"')) return expected("a key in double quotes");
    return restOfString() ?? (take(":") ? undefined : expected('":"'));
  };

  for (;;) {
    let fault = closers.at(-1) === "}" ? key() : undefined;
    if (fault) return fault;

    const opened = take("{") ? "}" : take("[") ? "]" : undefined;
    if (opened && !take(opened)) {
      closers.push(opened);
      continue;
    }
    if (!opened && !skip(SCALAR)) fault = take('"') ? restOfString() : expected("a value");
    if (fault) return fault;

    let closer = closers.at(-1);
    for (; closer && take(closer); closer = closers.at(-1)) closers.pop();
    if (!closer) {
      skip(SPACE);
      return expected("nothing more");
    }
    if (!take(",")) return expected(`"," or "${closer}"`);
  }
}
