// A path is compared one segment at a time, after decoding, so that an encoded slash stays inside its segment.
import { Buffer } from "node:buffer";

/**
 * A segment as it is compared, with one character for each byte. A delimiter that was encoded is data, as the colon in
 * `a%3Acancel` is, so it is kept apart from the delimiter itself by adding `ENCODED` to its code.
 */
export type Segment = string;

export interface SegmentTemplate {
  /** The literal parts, with a template between each two: `{name}.json` has `["", ".json"]`. */
  readonly parts: readonly Segment[];
  /** The names of the templates. */
  readonly names: readonly string[];
  /** Whether it may stand for several segments. */
  readonly isGreedy: boolean;
}

/** The specificity of a segment without a template, which beats that of any other. */
export const LITERAL = Number.MAX_SAFE_INTEGER;

const ENCODED = 0x100;
const DELIMITERS = ":/?#@$&+,;=";
const PLAIN = /^[^%\x80-\uffff]*$/;
const ESCAPE_OR_NON_ASCII = /%([\da-f]{2})|[\x80-\uffff]+/gi;
const TEMPLATE = /(\{[^{}]*\}\*?)/;
/** As in `{+a}`, `{*a}`, `{a+}`, `{a*}`, `{a}*`, `{a...}`, `{a:path}`, `{a:.*}` and `{a=**}`. */
const GREEDY_MARK = /^\{(?:\+|\*+)|(?:[+*]|\.\.\.|:path|: *\.[*+]|=\*\*)\}$|\}\*$/;

export function templatesOf(path: string): SegmentTemplate[] {
  return split(path).map((segment) => {
    const pieces = segment.split(TEMPLATE);
    const templates = pieces.filter((_, index) => index % 2 === 1);
    return {
      parts: pieces.filter((_, index) => index % 2 === 0).map(segmentOf),
      names: templates.map(nameOf),
      isGreedy: templates.some((template) => GREEDY_MARK.test(template)),
    };
  });
}

/** Replaces each template of a path. */
export function fillTemplates(path: string, textOf: (name: string, isGreedy: boolean) => string): string {
  const fill = (template: string): string => textOf(nameOf(template), GREEDY_MARK.test(template));
  return path.replace(new RegExp(TEMPLATE, "g"), fill);
}

export function fits(segment: Segment, { parts }: SegmentTemplate): boolean {
  if (isBare(parts)) return segment !== "";
  if (parts.length > 1) return valueRanges(segment, parts) !== undefined;
  const [literal = ""] = parts;
  return segment === literal || decoded(segment) === decoded(literal);
}

/** Whether the segment is one template and nothing else, as most are. */
export function isBare(parts: readonly Segment[]): boolean {
  return parts.length === 2 && parts[0] === "" && parts[1] === "";
}

/**
 * Where each template's value starts and ends, if the segment fits. A value has one character or more. This needs no
 * regex, which could backtrack without end.
 */
export function valueRanges(segment: Segment, parts: readonly Segment[]): [number, number][] | undefined {
  const [first = "", ...others] = parts;
  if (!segment.startsWith(first)) return undefined;
  const ranges: [number, number][] = [];
  let start = first.length;
  for (const [index, part] of others.entries()) {
    const isLast = index === others.length - 1;
    const end = isLast ? segment.length - part.length : segment.indexOf(part, start + 1);
    const hasValue = end > start;
    if (!hasValue || !segment.startsWith(part, end)) return undefined;
    ranges.push([start, end]);
    start = end + part.length;
  }
  return ranges;
}

/** Of two templates that fit a segment, the one with more literal text is meant, and then one that is not greedy. */
export function specificityOf({ parts, isGreedy }: SegmentTemplate, segment: Segment): number {
  // A literal that fits only once the segment's delimiters are decoded is the last resort.
  if (parts.length === 1) return segment === parts[0] ? LITERAL : -1;
  return parts.join("").length - (isGreedy ? 0.5 : 0);
}

/** The segment with no difference between a delimiter and its encoding. */
export function decoded(segment: Segment): Segment {
  if (PLAIN.test(segment)) return segment;
  return segment.replace(/[\u0100-\u017f]/g, (character) => String.fromCharCode(character.charCodeAt(0) - ENCODED));
}

/** The segments of a path, as they are written. A trailing slash adds none. */
export function split(path: string): string[] {
  // `String.split` takes several times as long, and this runs for every request.
  const segments: string[] = [];
  for (let start = path.startsWith("/") ? 1 : 0; start < path.length; ) {
    const slash = path.indexOf("/", start);
    const end = slash === -1 ? path.length : slash;
    segments.push(path.slice(start, end));
    start = end + 1;
  }
  return segments;
}

export function segmentOf(text: string): Segment {
  if (PLAIN.test(text)) return text;
  return text.replace(ESCAPE_OR_NON_ASCII, (found, hex: string | undefined) => {
    if (hex === undefined) return Buffer.from(found).toString("latin1");
    const code = Number.parseInt(hex, 16);
    const isDelimiter = DELIMITERS.includes(String.fromCharCode(code));
    return String.fromCharCode(isDelimiter ? ENCODED + code : code);
  });
}

function nameOf(template: string): string {
  const name = template.replace(GREEDY_MARK, "").replace(/[{}]/g, "");
  return name === "" ? "*" : name;
}
