// What a report says about `todo!()`.
import { printDraft } from "../pattern-of/lasting/draft.js";
import { sampleOf } from "../pattern-of/lasting/sample.js";
import { draftFor } from "../pattern-of/lasting/write.js";
import { counted } from "../utils/text/plural.js";
import type { Palette } from "../utils/text/terminal.js";
import type { MismatchView } from "./mismatch-view.js";
import { CONTINUED, pathText, sentenceLines } from "./sentences.js";

const MOST_LINES = 60;
const WIDTH = 80;

/** The pattern that would match, with credentials as their types. */
export function todoLines(mismatch: MismatchView, columns: number, { bold, dim, green }: Palette): string[] {
  const { failure, place, secrets } = mismatch;
  const { repeat } = failure;
  const failures = repeat?.firstFew.map((other) => other.failure) ?? [failure];
  const key = place.path.findLast((step) => typeof step === "string");
  const samples = failures.map(({ value }) => sampleOf(value, { credentials: secrets, key }));
  const lines = printDraft(draftFor(samples, { isLiteral: true }), WIDTH).split("\n");
  const lead = `  ${bold(pathText(repeat?.path ?? place.path, secrets))}: todo!() never passes; this would match:`;
  const [first = ""] = lines;
  if (lines.length === 1 && lead.length + first.length < columns) return [`${lead} ${green(first)}`];
  const left = lines.length - MOST_LINES;
  return [
    lead,
    ...lines.slice(0, MOST_LINES).map((line) => CONTINUED + green(line)),
    ...(left > 0 ? [CONTINUED + dim(`… ${counted(left, "more line")}`)] : []),
  ];
}

export function todoAdvice(columns: number, colours: Palette): string[] {
  return sentenceLines("To fill it in", "npx restest update -- npm test", columns, colours, colours.yellow);
}
