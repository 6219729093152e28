// A path is compared one segment at a time, after decoding, so that an encoded slash stays inside its segment.
import { decodeComponent } from "../../utils/text/escape.js";

/** The literal parts of a segment, with a template between each two: `{name}.json` is `["", ".json"]`. */
export type SegmentTemplate = readonly string[];

/** The specificity of a segment without a template, which beats that of any other. */
export const LITERAL = Number.MAX_SAFE_INTEGER;

/** The segments of a request's path. A trailing slash adds none. */
export function segmentsOf(path: string): string[] {
  const segments = split(path);
  return path.includes("%") ? segments.map(decodeComponent) : segments;
}

export function templatesOf(path: string): SegmentTemplate[] {
  return split(path).map((segment) => segment.split(/\{[^{}]*\}/).map(decodeComponent));
}

/** A template stands for one character or more. This needs no regex, which could backtrack without end. */
export function fits(segment: string, parts: SegmentTemplate): boolean {
  const [first = ""] = parts;
  if (parts.length === 1) return segment === first;
  if (!segment.startsWith(first)) return false;
  let end = first.length;
  for (const part of parts.slice(1, -1)) {
    const start = segment.indexOf(part, end + 1);
    if (start === -1) return false;
    end = start + part.length;
  }
  const last = parts.at(-1) as string;
  return segment.length - last.length > end && segment.endsWith(last);
}

/** Of two templates that fit a segment, the one with more literal text is meant. */
export function specificityOf(parts: SegmentTemplate): number {
  return parts.length === 1 ? LITERAL : parts.join("").length;
}

function split(path: string): string[] {
  const segments: string[] = [];
  for (let start = path.startsWith("/") ? 1 : 0; start < path.length; ) {
    const slash = path.indexOf("/", start);
    const end = slash === -1 ? path.length : slash;
    segments.push(path.slice(start, end));
    start = end + 1;
  }
  return segments;
}
