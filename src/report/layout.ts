// Turns a failure into the rows of the side-by-side table, folding what matched until the table fits a screen.

import type { Key } from "../compiler/failure.js";
import { escapeControls } from "../utils/text/escape.js";
import { counted, grouped } from "../utils/text/plural.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import type { Finding } from "./findings.js";
import { type FoldedParts, foldParts } from "./folding.js";
import { type DecodedPlace, MismatchView, type Redaction, type TextFitter } from "./mismatch-view.js";
import type { Condensed } from "./repeats.js";
import { bytesAsElements, type Container, containerOf, keyLabel, partOf, previewValue } from "./value-text.js";

export interface Row {
  readonly tone: "plain" | "fold" | "mismatch";
  readonly depth: number;
  readonly actual: TextFitter;
  readonly expected: TextFitter;
}

export interface Layout {
  readonly rows: readonly Row[];
  /** The mismatches that got a row and the findings about their containers, in the table's order. */
  readonly entries: readonly (MismatchView | Finding)[];
}

/** Where a failure sits in the value and in the table. */
interface Placement {
  readonly path: readonly Key[];
  readonly depth: number;
  readonly label: string;
  /** The label in the pattern's column, where an element's pattern has another position than the element. */
  readonly patternLabel?: string;
  readonly nearestKey?: string;
  /** The nearest place above at which a view decoded the value. */
  readonly decodedAt?: DecodedPlace;
  /** How many mismatches may be shown from here down. */
  readonly maxMismatches: number;
}

const SCREEN_ROWS = 28;
// How many matching fields or elements a container may show. Each limit is tried in turn until the table fits.
const CONTEXTS = [12, 3, 0];
const MOST_SHOWN_IN_FULL = 25;
// How many mismatches to show when there are too many to show in full. These are also tried in turn.
const SAMPLES = [10, 3];
const MOST_ELEMENTS_UNNUMBERED = 6;
const LEVELS_AROUND_A_GAP = 3;
const MISSING = "(missing)";
const NOT_IN_PATTERN = "(not in the pattern)";
const UNLISTED: Container = { isArray: false, opening: "{", closing: "}", size: 0, keyAt: String };

export function layOut(failure: Condensed, redaction: Redaction): Layout {
  let layout: Layout = { rows: [], entries: [] };
  for (const mostMismatches of failure.count <= MOST_SHOWN_IN_FULL ? [failure.count] : SAMPLES) {
    for (const context of CONTEXTS) {
      layout = new LayoutBuilder(redaction, context).build(failure, mostMismatches);
      if (layout.rows.length <= SCREEN_ROWS) return layout;
    }
  }
  return layout;
}

class LayoutBuilder {
  readonly #rows: Row[] = [];
  readonly #entries: (MismatchView | Finding)[] = [];

  constructor(
    private readonly redaction: Redaction,
    private readonly context: number,
  ) {}

  build(failure: Condensed, maxMismatches: number): Layout {
    this.#addFailure(failure, { path: [], depth: 0, label: "", maxMismatches });
    return { rows: this.#rows, entries: this.#entries };
  }

  #addFailure(failure: Condensed, placement: Placement): void {
    const mismatch = failure.reason && new MismatchView(failure, placement, this.redaction);
    if (failure.finding) this.#entries.push({ path: placement.path, sentence: failure.finding });
    if (mismatch) this.#entries.push(mismatch);
    const hasRowsInside =
      failure.children.size > 0 || failure.notable?.length || failure.repeating?.size || failure.gaps?.length;
    if (mismatch && !hasRowsInside) this.#addMismatch(mismatch, placement);
    else if (!this.#skipLevels(failure, placement)) this.#addContainer(failure, placement);
  }

  #addMismatch(mismatch: MismatchView, { depth, label, patternLabel = label }: Placement): void {
    const { kind, sentence, belongsAt } = mismatch.reason;
    const decoding = mismatch.failure.decoding ? " // decoded" : "";
    const comma = depth > 0 ? "," : "";
    const actual = mismatch.isMissing
      ? labelled(label, fixed(MISSING), "")
      : labelled(label, mismatch.actual, comma + decoding);
    let expected = labelled(patternLabel, mismatch.expected, comma);
    if (kind === "extra") expected = fixed(NOT_IN_PATTERN);
    if (kind === "moved") expected = fixed(`(belongs at [${belongsAt}])`);
    if (kind === "key") expected = labelled("", mismatch.expected, ": …,");
    if (kind === "rejected" && !mismatch.isHidden) {
      expected = labelled(label, fixed(escapeControls(mismatch.secrets.scrub(sentence?.() ?? ""))), "");
    }
    this.#rows.push({ tone: "mismatch", depth, actual, expected });
  }

  /** When a single failure is nested deeply, replaces the levels in the middle with one row. Returns whether it did. */
  #skipLevels(failure: Condensed, { path, depth, label, maxMismatches, decodedAt }: Placement): boolean {
    if (depth < LEVELS_AROUND_A_GAP) return false;
    const chain: [Key, Condensed][] = [];
    for (let link = failure; isOnlyAWayDown(link); ) {
      const [step] = link.children;
      chain.push(step as [Key, Condensed]);
      link = (step as [Key, Condensed])[1];
    }
    const skipped = chain.slice(0, 1 - LEVELS_AROUND_A_GAP);
    const [key, landing] = skipped.at(-1) ?? [];
    if (skipped.length < LEVELS_AROUND_A_GAP || key === undefined || !landing) return false;
    this.#rows.push({
      tone: "fold",
      depth,
      actual: fixed(`${label}… ${counted(skipped.length, "level")} down`),
      expected: fixed("…"),
    });
    const deeper = [...path, ...skipped.map(([step]) => step)];
    this.#addFailure(landing, {
      path: deeper,
      depth: depth + 1,
      label: keyLabel(key, this.redaction.secrets),
      maxMismatches,
      decodedAt,
    });
    return true;
  }

  #addContainer(failure: Condensed, placement: Placement): void {
    const { value, reason } = failure;
    const { path, depth } = placement;
    const decoding = failure.decoding?.();
    const decodedAt = decoding === undefined ? placement.decodedAt : { path, decoding };
    const container = containerOf(value) ?? bytesAsElements(value) ?? UNLISTED;
    const { isArray } = container;
    this.#addOpening(failure, container, placement, decoding);

    const budget = { context: this.context, mismatches: placement.maxMismatches - Number(reason !== undefined) };
    const entries = foldParts(failure, container, budget);
    const isNumbered = isArray && needsIndexes(failure, entries);
    for (const entry of entries) {
      if ("parts" in entry) {
        this.#addFold(entry, isArray, depth + 1);
        continue;
      }
      const { key, nearestKey, maxMismatches = 0, isGap } = entry;
      const partLabel = isNumbered ? `[${key}] ` : keyLabel(key, this.redaction.secrets);
      const position = isGap ? key : failure.listing?.positionOf?.(key as number);
      const inner: Placement = {
        path: [...path, key],
        depth: depth + 1,
        label: isGap ? "" : partLabel,
        patternLabel: position === undefined || failure.listing?.rest ? partLabel : `[${position}] `,
        nearestKey,
        maxMismatches,
        decodedAt,
      };
      if (entry.failure) this.#addFailure(entry.failure, inner);
      else this.#addMatching(failure, key, inner, isArray && (key as number) >= container.size);
    }

    const closing = fixed(container.closing + (depth > 0 ? "," : ""));
    this.#rows.push({ tone: "plain", depth, actual: closing, expected: closing });
  }

  #addOpening(failure: Condensed, container: Container, placement: Placement, decoding: string | undefined): void {
    const { reason, remark } = failure;
    const { path, depth, label, patternLabel = label } = placement;
    const labelledBrace = failure.label && !container.isArray ? `${failure.label} {` : undefined;
    const opening = labelledBrace ?? container.opening;
    const patternOpening = labelledBrace ?? container.opening.slice(-1);
    const comment = reason?.kind === "length" ? reason.sentence?.(this.redaction.secrets.atPath(path)) : remark?.();
    this.#rows.push({
      tone: reason ? "mismatch" : "plain",
      depth,
      actual: fixed(withComment(label + opening, decoding)),
      expected: fixed(withComment(patternLabel + patternOpening, comment)),
    });
  }

  /** Adds a part that has no mismatch of its own. It is marked all the same if it makes an array's length wrong. */
  #addMatching({ value, listing, reason }: Condensed, key: Key, placement: Placement, isMissing: boolean): void {
    const { path, depth, label, patternLabel = label } = placement;
    const secrets = this.redaction.secrets.atPath(path);
    const part = partOf(value, key);
    const shown = listing?.textAt(key, secrets);
    const isExtra = reason?.kind === "length" && shown === undefined && !listing?.rest;
    const preview: TextFitter = (width) => previewValue(part, { width, secrets });
    const actual = isMissing ? fixed(MISSING) : labelled(label, preview, ",");
    let expected = fixed(listing?.rest ?? "");
    if (isExtra) expected = fixed(NOT_IN_PATTERN);
    // A field's pattern is shown with its key already.
    if (shown !== undefined) expected = labelled(typeof key === "number" ? patternLabel : "", fixed(shown), ",");
    this.#rows.push({ tone: isMissing || isExtra ? "mismatch" : "plain", depth, actual, expected });
  }

  #addFold({ parts, mismatches, repeats }: FoldedParts, isArray: boolean, depth: number): void {
    const isWrong = mismatches + repeats > 0;
    const noun = isArray ? "element" : "field";
    const summary = `… ${counted(parts, isWrong ? `more ${noun}` : noun)}`;
    const counts = [
      ...(mismatches > 0 ? [counted(mismatches, "more mismatch", "more mismatches")] : []),
      ...(repeats > 0 ? [`${grouped(repeats)} wrong in the same way`] : []),
    ];
    this.#rows.push({
      tone: isWrong ? "mismatch" : "fold",
      depth,
      actual: fixed(summary),
      expected: fixed(`… ${counts.join(", ")}`.trimEnd()),
    });
  }
}

/** Whether the reader could not tell an element's index from its row. */
function needsIndexes({ listing, notable, reason }: Condensed, entries: readonly object[]): boolean {
  if (entries.length > MOST_ELEMENTS_UNNUMBERED) return true;
  const isFolded = entries.some((entry) => "parts" in entry);
  const isLinedUp = listing?.positionOf !== undefined;
  const showsNeighbour = notable !== undefined && !reason;
  return isFolded || isLinedUp || showsNeighbour;
}

function withComment(text: string, comment: string | undefined): string {
  return comment ? `${text} // ${escapeControls(comment)}` : text;
}

/** Whether a container has nothing to show but the one part that failed. */
function isOnlyAWayDown({ reason, children, gaps, finding, notable, decoding, repeating }: Condensed): boolean {
  return children.size === 1 && !(reason || gaps || finding || notable || decoding || repeating?.size);
}

function fixed(text: string): TextFitter {
  return (width) => truncate(text, width);
}

function labelled(label: string, fitter: TextFitter, suffix: string): TextFitter {
  return (width) => {
    const reserved = Math.min(10, displayWidth(fitter(width) + suffix));
    const start = truncate(label, Math.max(width - reserved, Math.ceil(width / 2)));
    return truncate(start + fitter(width - displayWidth(start + suffix)) + suffix, width);
  };
}
