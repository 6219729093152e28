import { escapeControls } from "../../utils/text/escape.js";
import { truncate } from "../../utils/text/width.js";
import { keyOfLocation } from "./mending.js";
import {
  type Obstacle,
  type PatternText,
  type Position,
  type Refusal,
  sourceOfText,
  textOfSource,
} from "./protocol.js";
import { REASONS, type Reason } from "./reasons.js";
import { fileOffsetsOf } from "./source/literals.js";
import type { Location } from "./source/locate.js";
import type { Project } from "./source/project.js";
import { SourceFiles } from "./source/source-file.js";

interface Left extends Obstacle {
  readonly where: Location | Position | undefined;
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
    if (!known || known.reason === "expected") this.#byLocation.set(key, { ...obstacle, where, text });
  }

  /** The texts of the patterns that a hole is in the way of. An edit of the pattern in that hole may yet clear them. */
  get textsWithHoles(): PatternText[] {
    return [...this.#byLocation.values()].flatMap(({ reason, where, text }) =>
      reason === "hole" && where && "literal" in where && text !== undefined ? text : [],
    );
  }

  /** For a pattern that has since passed all its checks. */
  clearHoleAt(key: string): void {
    if (this.#byLocation.get(key)?.reason === "hole") this.#byLocation.delete(key);
  }

  /** Takes the refusals of a run in place of those of the run before, whose lines the edits may have moved. */
  setRefusals(refusals: readonly Refusal[]): void {
    this.#refusals = refusals.map(({ reason, position }) => ({ reason, where: position, text: undefined }));
  }

  /** The lines of the list. They go by the files as they are now, since edits above a pattern move it down. */
  lines(leftOut: readonly Reason[]): string[] {
    const files = new SourceFiles();
    const labelOf = ({ where }: Left): string => {
      if (!where) return "(unknown place)";
      if (!("literal" in where)) return `${this.project.nameOf(where.file)}:${where.line}`;
      const now = files.at(where.file.path);
      const moved = now?.calls.literals[where.file.calls.literals.indexOf(where.literal)];
      const line = now && moved ? now.lineAt(moved.span.start) : where.file.lineAt(where.literal.span.start);
      return `${this.project.nameOf(where.file.path)}:${line}`;
    };
    const lines = [...this.#byLocation.values(), ...this.#refusals]
      .filter(({ reason }) => !leftOut.includes(reason))
      .map((left) => escapeControls(`  ${labelOf(left)}  ${excerptOf(left)}${REASONS[left.reason]}`));
    return [...new Set(lines)].sort(new Intl.Collator("en", { numeric: true }).compare);
  }
}

function excerptOf({ where, text, span }: Left): string {
  if (text === undefined || !span) return "";
  let part = sourceOfText(text).text.slice(span.start, span.end);
  // Only the file has the code that is in the holes.
  if (where && "literal" in where && textOfSource(where.literal.source) === text) {
    const offsets = fileOffsetsOf(where.literal, where.file.text);
    part = where.file.text.slice(offsets[span.start], offsets[span.end]);
  }
  return `${truncate(part.replace(/\s+/g, " ").trim(), WIDEST_EXCERPT)}: `;
}
