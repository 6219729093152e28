// Lays a document's path over a request's segments. A greedy template takes one segment or more.
import { fits, isBare, type Segment, type SegmentTemplate, specificityOf, valueRanges } from "./segments.js";

/** A template with the segments that it stands for, from `start` up to `end`. */
export interface Placed {
  readonly template: SegmentTemplate;
  readonly start: number;
  readonly end: number;
}

/** Places the templates on all the segments from `from` on, if they fit. An earlier greedy one takes what it can. */
export function placeTemplates(
  templates: readonly SegmentTemplate[],
  segments: readonly Segment[],
  from: number,
): Placed[] | undefined {
  if (!templates.some(({ isGreedy }) => isGreedy)) return placeOneToOne(templates, segments, from);
  // Without this, several greedy templates would take exponential time.
  const deadEnds = new Set<number>();
  const place = (index: number, start: number): Placed[] | undefined => {
    const template = templates[index];
    if (!template) return start === segments.length ? [] : undefined;
    const state = start * templates.length + index;
    if (start === segments.length || deadEnds.has(state)) return undefined;
    for (let end = template.isGreedy ? segments.length : start + 1; end > start; end--) {
      const rest = place(index + 1, end);
      if (rest && fits(joined(segments, start, end), template)) return [{ template, start, end }, ...rest];
    }
    deadEnds.add(state);
    return undefined;
  };
  return place(0, from);
}

function placeOneToOne(
  templates: readonly SegmentTemplate[],
  segments: readonly Segment[],
  from: number,
): Placed[] | undefined {
  if (from + templates.length !== segments.length) return undefined;
  const placement = templates.map((template, index) => ({ template, start: from + index, end: from + index + 1 }));
  return placement.every(({ template, start }) => fits(segments[start] as Segment, template)) ? placement : undefined;
}

/** One for each segment that was taken. */
export function specificitiesOf(placement: readonly Placed[], segments: readonly Segment[]): number[] {
  const specificities: number[] = [];
  for (const { template, start, end } of placement)
    for (const segment of segments.slice(start, end)) specificities.push(specificityOf(template, segment));
  return specificities;
}

/** The text of each template, still encoded. `sent` has the segments as they were sent, which is in ASCII. */
export function valuesOf(
  placement: readonly Placed[],
  segments: readonly Segment[],
  sent: readonly string[],
): Map<string, string> {
  const values = new Map<string, string>();
  for (const { template, start, end } of placement) {
    const { names, parts } = template;
    if (names.length === 0) continue;
    const text = joined(sent, start, end);
    const texts = isBare(parts) ? [text] : textsIn(text, joined(segments, start, end), parts);
    for (const [index, name] of names.entries()) values.set(name, texts[index] as string);
  }
  return values;
}

function textsIn(sent: string, segment: Segment, parts: readonly Segment[]): string[] {
  const bytes = sent.match(/%[\da-f]{2}|./gis) ?? [];
  return (valueRanges(segment, parts) ?? []).map((range) => bytes.slice(...range).join(""));
}

function joined(segments: readonly string[], start: number, end: number): string {
  return end === start + 1 ? (segments[start] as string) : segments.slice(start, end).join("/");
}
