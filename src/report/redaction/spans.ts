import type { Span } from "../../lexer/source.js";
import { REDACTED } from "../../utils/text/redactor.js";

/** Replaces the spans, which may overlap and come in any order. */
export function redactSpans(text: string, spans: readonly Span[]): string {
  let redacted = "";
  let copied = 0;
  for (const { start, end } of spans.toSorted((first, second) => first.start - second.start)) {
    if (start >= copied) redacted += text.slice(copied, start) + REDACTED;
    copied = Math.max(copied, end);
  }
  return redacted + text.slice(copied);
}
