// What the command and the test processes tell each other. Only a process has the values of holes and declared names, and
// only the command hears from all processes. So a process notes facts, and the command works out the edits.
import type { PatternSource, Span } from "../../lexer/source.js";
import type { Sample } from "../../pattern-of/lasting/sample.js";
import type { ObstacleKind } from "./obstacle-kinds.js";

/** The command writes this file. Each process adds one of its own, with a line of JSON for each `Entry`. */
export const BRIEFING_FILE = "briefing.json";

/** All processes add to this file, so that it has the order of events. Each line is the JSON of a `Try`. */
export const TRIES_FILE = "tries.log";

/** One execution of a check. It got through if it passed or carried on. */
export type Try = readonly [caller: string, gotThrough: boolean];

/** A check that fails throws, as it does outside the command, unless this lets it carry on with its bindings. */
export interface Briefing {
  /** Whether a check carries on if only its `todo!()` fails. */
  readonly fillsTodos: boolean;
  /** The checks that have been seen to fail their test. They carry on if an edit would make them pass. */
  readonly failingChecks: readonly string[];
  /** These never carry on, since a test has been seen to live through them. */
  readonly expectedMismatches: readonly string[];
  readonly rewritten: readonly Rewritten[];
  readonly salt: string;
}

/** The error of a failed check has a mark in it: this, and ten hexadecimal digits. */
export const MARK_PREFIX = "update_";
export const MARK: RegExp = new RegExp(`${MARK_PREFIX}[\\da-f]{10}`, "g");

export interface Rewritten {
  readonly text: PatternText;
  /** Facts are always about the text as it was before the command, so that those of all runs add up. */
  readonly original: PatternText;
}

/** A `PatternSource` as JSON. Two patterns with the same text have the same string. */
export type PatternText = string;

export function textOfSource({ text, holes, defines }: PatternSource): PatternText {
  return JSON.stringify({ text, holes: holes && [...holes.keys()], defines });
}

export function sourceOfText(patternText: PatternText): PatternSource {
  const { text, holes, defines } = JSON.parse(patternText) as { text: string; holes?: number[]; defines?: string };
  return { text, holes: holes && new Map(holes.map((offset, index) => [offset, index])), defines };
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function isInstalled(path: string): boolean {
  return /(?:^|[\\/])node_modules[\\/]/i.test(path);
}

/** A frame of the stack, in the code that ran and as source maps have it. */
export interface Frame {
  readonly raw: Position;
  readonly mapped: Position;
}

/** A call of `match`, or a text that `patterns` declares. */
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
}

/** Positions count the items that are written between the brackets, from 0. */
export interface FieldsFact {
  readonly kind: "fields";
  readonly part: PartId;
  readonly missing: readonly number[];
  readonly extra: readonly (readonly [key: string, value: Sample])[];
  /** The missing fields whose patterns fit a new field, each with that field's key. */
  readonly renamed: readonly (readonly [position: number, key: string])[];
  /** Whether an edit may let `{}` pass: the object was one, or it is a response, which never is. */
  readonly excusesEmpty: boolean;
  /** Whether fields that the pattern does not name are allowed, by `..` or as among headers. */
  readonly isOpen: boolean;
}

export interface ElementsFact {
  readonly kind: "elements";
  readonly part: PartId;
  readonly missing: readonly number[];
  readonly extra: readonly (readonly [before: number, value: Sample])[];
}

/** Whether the pattern has to change for the fact's value to match. */
export function callsForEdit(fact: Fact): boolean {
  switch (fact.kind) {
    case "fits":
      return false;
    case "differs":
      return true;
    case "fields":
      return fact.missing.length + fact.extra.length + fact.renamed.length > 0;
    case "elements":
      return fact.missing.length + fact.extra.length > 0;
  }
}

/** Why a pattern cannot be mended, and the part of it that is in the way. */
export interface Obstacle {
  readonly kind: ObstacleKind;
  readonly span?: Span | undefined;
  /** Goes behind the kind's explanation. */
  readonly detail?: string;
}

/** What one pattern found in one check. In a file, `origin` is the number of an earlier "made" entry. */
export interface Observation<From = Origin> {
  readonly origin: From;
  readonly original: PatternText;
  readonly facts: readonly Fact[];
  readonly obstacle?: Obstacle;
}

export interface CheckFailure {
  /** Stands for the code that called the check, and so is the same in each run. */
  readonly caller: string;
  /** Stands for that code and the pattern. */
  readonly check: string;
  /** Stands for the pattern's text and what it found, wherever that was. */
  readonly mismatch: string;
  readonly mark: string;
  readonly isMendable: boolean;
  readonly isOnlyTodo: boolean;
}

export interface RecordedCheck<From = Origin> {
  readonly kind: "check";
  readonly outcome: "passed" | "carried on" | "thrown";
  readonly observations: readonly Observation<From>[];
  readonly failure?: CheckFailure | undefined;
}

/** A failed check in which no pattern is to blame. */
export interface Refusal {
  readonly kind: "refusal";
  readonly obstacle: ObstacleKind;
  readonly position: Position | undefined;
  readonly mark: string;
}

export type Entry = { readonly kind: "made"; readonly origin: Origin } | RecordedCheck<number> | Refusal;
