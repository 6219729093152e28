import { escapeControls } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";

/** The fields of a `Response`. `expectResponse` matches an object with the same ones. */
export const RESPONSE_FIELDS = [
  "status",
  "headers",
  "rawHeaders",
  "cookies",
  "body",
  "text",
  "bytes",
  "url",
  "duration",
  "request",
  "location",
  "links",
  "setCookies",
  "trailers",
  "redirects",
] as const;

export const EVERY_STATUS: readonly number[] = Array.from({ length: 900 }, (_, offset) => 100 + offset);

/** The message for a pattern that names a key which no response has. `fix` says how to reach the body. */
export function unknownKeyMessage(key: string, fix: string): string {
  const problem = `A response has no field \`${key}\`, so this check could never fail.`;
  return escapeControls([problem, didYouMean(key, RESPONSE_FIELDS), fix].filter(Boolean).join(" "));
}
