// Turns a failure into the rows of the side-by-side table, folding what matched until the table fits a screen.
import type { Failure, Key } from "../compiler/walk/failure.js";
import { escapeControls } from "../text/escape.js";
import { counted, grouped } from "../text/plural.js";
import { displayWidth, truncate } from "../text/width.js";
import { type FoldedParts, foldParts } from "./folding.js";
import { MismatchView, type Redaction, type TextFitter } from "./mismatch-view.js";
import { type Container, containerOf, keyLabel, partOf, previewValue } from "./value-text.js";

export interface Row {
  readonly tone: "plain" | "fold" | "mismatch";
  readonly depth: number;
  readonly actual: TextFitter;
  readonly expected: TextFitter;
}

export interface Layout {
  readonly rows: readonly Row[];
  /** The mismatches that got a row, in the table's order. */
  readonly mismatches: readonly MismatchView[];
}

/** Where a failure sits in the value and in the table. */
interface Placement {
  readonly path: readonly Key[];
  readonly depth: number;
  readonly label: string;
  readonly nearestKey?: string;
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
const UNLISTED: Container = { isArray: false, opening: "{", closing: "}", size: 0, keyAt: String };

export function layOut(failure: Failure, redaction: Redaction): Layout {
  let layout: Layout = { rows: [], mismatches: [] };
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
  readonly #mismatches: MismatchView[] = [];

  constructor(
    private readonly redaction: Redaction,
    private readonly context: number,
  ) {}

  build(failure: Failure, maxMismatches: number): Layout {
    this.#addFailure(failure, { path: [], depth: 0, label: "", maxMismatches });
    return { rows: this.#rows, mismatches: this.#mismatches };
  }

  #addFailure(failure: Failure, placement: Placement): void {
    const mismatch = failure.reason && new MismatchView(failure, placement.path, placement.nearestKey, this.redaction);
    if (mismatch) this.#mismatches.push(mismatch);
    if (mismatch && failure.children.size === 0) this.#addMismatch(mismatch, placement);
    else if (!this.#skipLevels(failure, placement)) this.#addContainer(failure, placement);
  }

  #addMismatch(mismatch: MismatchView, { depth, label }: Placement): void {
    const { kind, sentence } = mismatch.reason;
    const comma = depth > 0 ? "," : "";
    const actual = mismatch.isMissing
      ? labelled(label, fixed("(missing)"), "")
      : labelled(label, mismatch.actual, comma);
    let expected = labelled(label, mismatch.expected, comma);
    if (kind === "extra") expected = fixed("(not in the pattern)");
    if (kind === "key") expected = labelled("", mismatch.expected, ": …,");
    if (kind === "rejected" && !mismatch.isHidden) {
      expected = labelled(label, fixed(escapeControls(mismatch.secrets.scrub(sentence?.() ?? ""))), "");
    }
    this.#rows.push({ tone: "mismatch", depth, actual, expected });
  }

  /** When a single failure is nested deeply, replaces the levels in the middle with one row. Returns whether it did. */
  #skipLevels(failure: Failure, { path, depth, label, maxMismatches }: Placement): boolean {
    if (depth < LEVELS_AROUND_A_GAP) return false;
    const chain: [Key, Failure][] = [];
    for (let link = failure; !link.reason && link.children.size === 1; ) {
      const [step] = link.children;
      chain.push(step as [Key, Failure]);
      link = (step as [Key, Failure])[1];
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
    });
    return true;
  }

  #addContainer(failure: Failure, placement: Placement): void {
    const { value, reason, remark } = failure;
    const { path, depth, label } = placement;
    const container = containerOf(value) ?? UNLISTED;
    const { isArray } = container;
    const opening = failure.label && !isArray ? `${failure.label} {` : undefined;
    const comment = reason?.kind === "length" ? reason.sentence?.(this.redaction.secrets.atPath(path)) : remark?.();
    this.#rows.push({
      tone: reason ? "mismatch" : "plain",
      depth,
      actual: fixed(label + (opening ?? container.opening)),
      expected: fixed(
        `${label}${opening ?? container.opening.at(-1)}${comment ? ` // ${escapeControls(comment)}` : ""}`,
      ),
    });

    const budget = { context: this.context, mismatches: placement.maxMismatches - Number(reason !== undefined) };
    const entries = foldParts(failure, container, budget);
    const isNumbered =
      isArray && (entries.length > MOST_ELEMENTS_UNNUMBERED || entries.some((entry) => "parts" in entry));
    for (const entry of entries) {
      if ("parts" in entry) {
        this.#addFold(entry, isArray, depth + 1);
        continue;
      }
      const { key, nearestKey, maxMismatches = 0 } = entry;
      const partLabel = isNumbered ? `[${key}] ` : keyLabel(key, this.redaction.secrets);
      const inner = { path: [...path, key], depth: depth + 1, label: partLabel, nearestKey, maxMismatches };
      const child = failure.children.get(key);
      if (child) this.#addFailure(child, inner);
      else this.#addMatching(failure, key, inner);
    }

    const closing = fixed(container.closing + (depth > 0 ? "," : ""));
    this.#rows.push({ tone: "plain", depth, actual: closing, expected: closing });
  }

  #addMatching({ value, listing }: Failure, key: Key, { path, depth, label }: Placement): void {
    const secrets = this.redaction.secrets.atPath(path);
    const part = partOf(value, key);
    const shown = listing?.textAt(key, secrets);
    this.#rows.push({
      tone: "plain",
      depth,
      actual: labelled(label, (width) => previewValue(part, { width, secrets }), ","),
      expected:
        shown === undefined
          ? fixed(listing?.rest ?? "")
          : labelled(typeof key === "number" ? label : "", fixed(shown), ","),
    });
  }

  #addFold({ parts, mismatches }: FoldedParts, isArray: boolean, depth: number): void {
    const summary = `… ${grouped(parts)} ${mismatches > 0 ? "more " : ""}${isArray ? "element" : "field"}${parts === 1 ? "" : "s"}`;
    this.#rows.push({
      tone: mismatches > 0 ? "mismatch" : "fold",
      depth,
      actual: fixed(summary),
      expected: fixed(mismatches > 0 ? `… ${counted(mismatches, "more mismatch", "more mismatches")}` : "…"),
    });
  }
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
