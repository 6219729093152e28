import { quote } from "../../utils/text/escape.js";
import { badArgument, requireScalar } from "../caller/arguments.js";
import { onBehalfOf } from "../caller/call-site.js";
import { encodeComponent, encodeWritten, splitQuery } from "../model/url-text.js";

// Servers and proxies remove an empty segment, `.` and `..`, so the request would reach another resource.
/** @internal */
export const VANISHING_SEGMENT = /^(?:\.|%2e){0,2}$/i;

/**
 * Builds a path in which values stay values. The written text is sent as it is, and each hole is encoded as one
 * segment or query value.
 *
 * @example path`users/${id}/posts?tag=${tag}`
 * @throws TypeError for `undefined`, `null`, an object, and a segment that is empty, `.` or `..`
 */
export function path(text: TemplateStringsArray, ...values: unknown[]): string;
/**
 * Appends each value to the written text as one encoded segment.
 *
 * @example path("users", id, "posts")
 */
export function path(text: string, ...segments: unknown[]): string;
export function path(text: TemplateStringsArray | string, ...values: unknown[]): string {
  return onBehalfOf(path, () => {
    if (typeof text === "string") return interpolate(textAround(text, values.length), values);
    if (!Array.isArray(text?.raw)) throw badArgument("The first argument of path()", "a string", text);
    // A piece with an invalid escape, such as `\u`, has no cooked text, so its raw text is used.
    const pieces = text.raw.map((raw, index) => text[index] ?? raw);
    return interpolate(pieces, values);
  });
}

/** Turns `path("users", a, b)` into the pieces of the equivalent template. */
function textAround(text: string, count: number): string[] {
  if (count === 0) return [text];
  const [route, query] = splitQuery(text);
  if (count === 1 && query?.endsWith("=")) return [text, ""];
  const start = route === "" || route.endsWith("/") ? route : `${route}/`;
  return [start, ...Array<string>(count - 1).fill("/"), query === undefined ? "" : `?${query}`];
}

function interpolate(pieces: readonly string[], values: readonly unknown[]): string {
  let built = encodeWritten(pieces[0] ?? "");
  const holeStarts = values.map((value, index) => {
    const start = built.length;
    const subject = `Value ${index + 1} of the path`;
    built += encodeComponent(requireScalar(value, subject)) + encodeWritten(pieces[index + 1] ?? "");
    return start;
  });
  const [route] = splitQuery(built);
  holeStarts.forEach((start, index) => {
    if (start > route.length) return;
    const end = route.indexOf("/", start);
    const segment = route.slice(route.slice(0, start).lastIndexOf("/") + 1, end === -1 ? undefined : end);
    if (VANISHING_SEGMENT.test(segment)) {
      const what = segment === "" ? "an empty segment" : `the segment ${quote(segment)}`;
      throw new TypeError(`Value ${index + 1} of the path makes ${what}, which would lead to another resource`);
    }
  });
  return built;
}
