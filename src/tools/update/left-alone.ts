import { escapeControls } from "../../utils/text/escape.js";
import { truncate } from "../../utils/text/width.js";
import { type Span, spansInFile } from "../inspect/index.js";
import { keyOfLocation } from "./mending.js";
import { EXPLANATIONS, type ObstacleKind } from "./obstacle-kinds.js";
import {
  type Obstacle,
  type PatternText,
  type Position,
  type Refusal,
  sourceOfText,
  textOfSource,
} from "./protocol.js";
import type { Location } from "./source/locate.js";
import type { Project } from "./source/project.js";
import { type SourceFile, SourceFiles } from "./source/source-file.js";

interface Left extends Obstacle {
  readonly where: Location | Position | undefined;
  /** The file as it was when `where` held. */
  readonly file: SourceFile | undefined;
  /** The text that the obstacle's span is in. */
  readonly text: PatternText | undefined;
}

const WIDEST_EXCERPT = 48;

/** The failures that the command does not mend, each with its reason. */
export class LeftAlone {
  readonly #byLocation = new Map<string, Left>();
  #refusals: readonly Left[] = [];

  constructor(private readonly project: Project) {}

  /** Keeps the first reason for each location, unless that is only a failure which the test expects. */
  add(where: Left["where"], obstacle: Obstacle, text?: PatternText): void {
    const key = where && "literal" in where ? keyOfLocation(where) : JSON.stringify([where, text]);
    const known = this.#byLocation.get(key);
    if (known && known.kind !== "expected") return;
    const file = where && ("literal" in where ? where.file : new SourceFiles().at(where.file));
    this.#byLocation.set(key, { ...obstacle, where, file, text });
  }

  get hasUnstable(): boolean {
    return [...this.#byLocation.values()].some(({ kind }) => kind === "unstable");
  }

  /** The texts of the patterns that a hole is in the way of. An edit of the pattern in that hole may yet clear them. */
  get textsWithHoles(): PatternText[] {
    return [...this.#byLocation.values()].flatMap(({ kind, where, text }) =>
      kind === "hole" && where && "literal" in where && text !== undefined ? text : [],
    );
  }

  /** For a pattern that has since passed all its checks. */
  clearHoleAt(key: string): void {
    if (this.#byLocation.get(key)?.kind === "hole") this.#byLocation.delete(key);
  }

  /** Takes the refusals of a run in place of those of the run before, whose lines the edits may have moved. */
  setRefusals(refusals: readonly Refusal[]): void {
    const files = new SourceFiles();
    this.#refusals = refusals.map(({ obstacle, position }) => {
      return { kind: obstacle, where: position, file: position && files.at(position.file), text: undefined };
    });
  }

  /** The lines of the list. They go by the files as they are now, since edits above a pattern move it down. */
  lines(leftOut: readonly ObstacleKind[]): string[] {
    const files = new SourceFiles();
    const labelOf = ({ where, file }: Left): string => {
      if (!where) return "(unknown place)";
      const path = "literal" in where ? where.file.path : where.file;
      const line = "literal" in where ? where.file.lineAt(where.literal.span.start) : where.line;
      return `${this.project.nameOf(path)}:${line + linesAddedAbove(line, file, files.at(path))}`;
    };
    const lines = [...this.#byLocation.values(), ...this.#refusals]
      .filter(({ kind }) => !leftOut.includes(kind))
      .map((left) => escapeControls(`  ${labelOf(left)}  ${explanationOf(left)}`));
    return [...new Set(lines)].sort(new Intl.Collator("en", { numeric: true }).compare);
  }
}

function linesAddedAbove(line: number, before: SourceFile | undefined, now: SourceFile | undefined): number {
  if (!before || !now) return 0;
  const index = before.calls.literals.findLastIndex(({ span }) => before.lineAt(span.end) < line);
  const [old, moved] = [before.calls.literals[index], now.calls.literals[index]];
  return old && moved ? now.lineAt(moved.span.end) - before.lineAt(old.span.end) : 0;
}

function explanationOf({ kind, detail, where, text, span }: Left): string {
  const sentence = EXPLANATIONS[kind] + (detail ? `: ${detail}` : "");
  if (text === undefined || !span) return sentence;
  // Only the file has the code that is in the holes.
  const isInFile = where && "literal" in where && textOfSource(where.literal.source) === text;
  const excerpt = isInFile ? excerptOf(where, span) : shortened(sourceOfText(text).text.slice(span.start, span.end));
  return `${excerpt}: ${sentence}`;
}

/** A part of a pattern as the file has it, on one short line. */
export function excerptOf({ file, literal }: Location, { start, end }: Span): string {
  const spans = spansInFile(literal, file.text);
  return shortened(file.text.slice(spans[start]?.start, spans[end]?.start));
}

function shortened(text: string): string {
  return truncate(text.replace(/\s+/g, " ").trim(), WIDEST_EXCERPT);
}
