// What the command and the test processes tell each other. Only a process has the values of holes and declared names, and
// only the command hears from all processes. So a process notes facts, and the command works out the edits.
import type { PatternSource, Span } from "../../lexer/source.js";
import type { Sample } from "../../pattern-of/sample.js";
import type { Reason } from "./reasons.js";

/** The command writes this file. Each process adds one of its own, with a line of JSON for each `Entry`. */
export const BRIEFING_FILE = "briefing.json";

export interface Briefing {
  /** Absent in the first run. After that, only these may change again. */
  readonly rewritten?: readonly Rewritten[];
}

export interface Rewritten {
  readonly text: PatternText;
  /** Facts are always about the text as it was before the command, so that those of all runs add up. */
  readonly original: PatternText;
  /** The parts that the facts of the first run change, as `partsChangedBy` names them. */
  readonly changedParts: readonly string[];
}

/** A `PatternSource` as JSON. Two patterns with the same text have the same string. */
export type PatternText = string;

export function textOfSource({ text, holes }: PatternSource): PatternText {
  return JSON.stringify([text, holes && [...holes.keys()]]);
}

export function sourceOfText(patternText: PatternText): PatternSource {
  const [text, holes] = JSON.parse(patternText) as [string, number[] | null];
  return holes ? { text, holes: new Map(holes.map((offset, index) => [offset, index])) } : { text };
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A frame of the stack, in the code that ran and as source maps have it. */
export interface Frame {
  readonly raw: Position;
  readonly mapped: Position;
}

/** A call of `match`. */
export interface Origin {
  readonly text: PatternText;
  readonly frames: readonly Frame[];
  readonly givenHoles: readonly string[];
  readonly hasDeclarations: boolean;
}

/** Identifies a part of a pattern by its span. */
export type PartId = `${number}-${number}`;

export function idOf({ span }: { readonly span: Span }): PartId {
  return `${span.start}-${span.end}`;
}

/** What one part of a pattern found in one value. */
export type Fact =
  /** The value matched a leaf or an alternative, or was the right kind of container. */
  { readonly kind: "fits"; readonly part: PartId } | DiffersFact | FieldsFact | ElementsFact;

export interface DiffersFact {
  readonly kind: "differs";
  readonly part: PartId;
  readonly value: Sample;
  /** Set where the value is the status of a response, or has it. */
  readonly status?: number | undefined;
  /** The command sets this for a value that the first run did not have. */
  readonly isLate?: boolean;
}

/** Positions count the items that are written between the brackets, from 0. */
export interface FieldsFact {
  readonly kind: "fields";
  readonly part: PartId;
  readonly missing: readonly number[];
  readonly extra: readonly (readonly [key: string, value: Sample])[];
  /** Whether fields that the pattern does not name are allowed, by `..` or as among headers. */
  readonly isOpen: boolean;
}

export interface ElementsFact {
  readonly kind: "elements";
  readonly part: PartId;
  readonly missing: readonly number[];
  readonly extra: readonly (readonly [before: number, value: Sample])[];
}

/** Names what has to change for the fact's value to match. Each field counts by itself. */
export function partsChangedBy(fact: Fact): string[] {
  switch (fact.kind) {
    case "fits":
      return [];
    case "differs":
      return [fact.part];
    case "fields":
      return [
        ...fact.missing.map((position) => `${fact.part}-${position}`),
        ...(fact.extra.length > 0 ? [`${fact.part}+`] : []),
      ];
    case "elements":
      return fact.missing.length + fact.extra.length > 0 ? [`${fact.part}[]`] : [];
  }
}

/** Why a pattern cannot be mended, and the part of it that is in the way. */
export interface Obstacle {
  readonly reason: Reason;
  readonly span?: Span;
}

/** What one pattern found in one check. In a file, `origin` is the number of an earlier "made" entry. */
export interface Observation<From = Origin> {
  readonly origin: From;
  readonly original: PatternText;
  readonly facts: readonly Fact[];
  readonly obstacle?: Obstacle;
}

export interface RecordedCheck<From = Origin> {
  readonly kind: "check";
  /** `expected` is a failure that the test itself catches. */
  readonly outcome: "passed" | "carried on" | "failed" | "expected";
  readonly observations: readonly Observation<From>[];
}

/** A failed check in which no pattern is to blame. */
export interface Refusal {
  readonly kind: "refusal";
  readonly reason: Reason;
  readonly position: Position | undefined;
}

export type Entry = { readonly kind: "made"; readonly origin: Origin } | RecordedCheck<number> | Refusal;
