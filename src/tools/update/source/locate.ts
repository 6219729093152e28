// Finds the literal that a pattern was made from. The text decides, and the stack only chooses among equal texts, where
// it can be shown to be right.
import { basename } from "node:path";
import type { Span } from "../../../lexer/source.js";
import type { ObstacleKind } from "../obstacle-kinds.js";
import { type Frame, type Origin, type Position, sourceOfText } from "../protocol.js";
import type { Literal } from "./literals.js";
import type { Project } from "./project.js";
import { type SourceFile, SourceFiles } from "./source-file.js";

export interface Location {
  readonly file: SourceFile;
  readonly literal: Literal;
}

/** The file in which a pattern is written, and the frame that points there. */
interface Home {
  readonly file: SourceFile;
  readonly frame: Frame;
  /** Whether the text came through a function that wraps `match`. */
  readonly isPassedOn: boolean;
  readonly isDeclared: boolean;
}

/** Locates the patterns of one run. */
export class Locator {
  readonly #files = new SourceFiles();
  readonly #homes = new Map<Origin, Home | ObstacleKind>();
  readonly #trust = new Map<string, boolean>();
  readonly #ran: ReadonlySet<string>;
  #sourcePaths: readonly string[] | undefined;

  constructor(
    private readonly project: Project,
    private readonly origins: readonly Origin[],
    private readonly runStart: number,
  ) {
    this.#ran = new Set(origins.flatMap(({ frames }) => frames.map(({ raw }) => raw.file)));
  }

  locate(origin: Origin): Location | ObstacleKind {
    const home = this.#homeOf(origin);
    if (typeof home === "string") return home;
    const { file } = home;
    const obstacle = this.project.obstacleTo(file, this.runStart);
    if (obstacle) return obstacle;
    const [only, ...others] = file.literalsOf(origin.text);
    if (only?.isNamedMatch && others.length === 0 && !home.isPassedOn) return { file, literal: only };

    const side = (["mapped", "raw"] as const).find((candidate) => this.#isTrusted(home, candidate));
    const byPosition = side && literalAt(home, origin, side);
    const byOrder = this.#byOrder(home, origin);
    const literal = byPosition ?? byOrder;
    if (!literal || (byOrder && byOrder !== literal)) return others.length > 0 ? "ambiguous" : "notFound";
    return { file, literal };
  }

  /** Positions in a file are believed only if every pattern that was made there is where they say. */
  #isTrusted(home: Home, side: keyof Frame): boolean {
    const key = JSON.stringify([side, home.frame.raw.file, home.file.path, home.isDeclared]);
    const isTrusted =
      this.#trust.get(key) ??
      this.#neighboursOf(home).every(([origin, other]) => literalAt(other, origin, side) !== undefined);
    this.#trust.set(key, isTrusted);
    return isTrusted;
  }

  /** Compilers keep the order of code. So if all the equal texts ran, the first that ran is the first in the source. */
  #byOrder(home: Home, { text }: Origin): Literal | undefined {
    const literals = home.file.literalsOf(text);
    const equals = this.#neighboursOf(home).filter(([origin]) => origin.text === text);
    const rankOf = ({ frame: { raw } }: Home): number => raw.line * 2 ** 26 + raw.column;
    const ranks = [...new Set(equals.map(([, other]) => rankOf(other)))].sort((first, second) => first - second);
    const isOneEach = ranks.length === literals.length && equals.every(([, { isPassedOn }]) => !isPassedOn);
    return isOneEach ? literals[ranks.indexOf(rankOf(home))] : undefined;
  }

  /** The patterns that ran in the same file and are written in the same file. Declared names are a kind apart. */
  #neighboursOf({ file, frame, isDeclared }: Home): [Origin, Home][] {
    const candidates = this.origins.filter(({ frames }) => frames.some(({ raw }) => raw.file === frame.raw.file));
    return candidates.flatMap((origin): [Origin, Home][] => {
      const home = this.#homeOf(origin);
      if (typeof home === "string" || home.isDeclared !== isDeclared) return [];
      return home.file === file && home.frame.raw.file === frame.raw.file ? [[origin, home]] : [];
    });
  }

  #homeOf(origin: Origin): Home | ObstacleKind {
    const home = this.#homes.get(origin) ?? this.#findHome(origin);
    this.#homes.set(origin, home);
    return home;
  }

  #findHome(origin: Origin): Home | ObstacleKind {
    const frame = origin.frames.find(({ mapped }) => !this.#isComputed(mapped));
    if (!frame) return "notFound";
    const file = this.#fileOf(frame, origin);
    if (typeof file === "string") return file;
    const isDeclared = sourceOfText(origin.text).defines !== undefined;
    return { file, frame, isPassedOn: frame !== origin.frames[0], isDeclared };
  }

  #isComputed(position: Position): boolean {
    const file = this.#files.at(position.file);
    return file?.calls.computed.some((callee) => isAt(callee, file, position)) ?? false;
  }

  #fileOf({ raw, mapped }: Frame, origin: Origin): SourceFile | ObstacleKind {
    const holds = (file: SourceFile | undefined): boolean => (file?.literalsOf(origin.text).length ?? 0) > 0;
    const [ran, source] = [this.#files.at(raw.file), this.#files.at(mapped.file)];
    const hasMap = ran !== undefined && /^\/\/[#@] sourceMappingURL=/m.test(ran.text);
    const isOutput = ran !== undefined && this.project.isInOutputFolder(ran.path);
    const isCompiled = hasMap || isOutput;
    if (source && source !== ran && holds(source) && (isCompiled || !holds(ran))) return source;
    if (ran && !ran.isParsed) return this.project.barrierTo(ran) ?? "syntax";
    if (ran && !holds(ran)) return this.project.hasChanged(ran.path, this.runStart) ? "changed" : "notFound";
    if (ran && (this.project.barrierTo(ran) || !isCompiled)) return ran;

    // What ran may be a compiler's output, or is gone, and no source map helps. Its source would have the same name.
    this.#sourcePaths ??= this.project.sourcePaths().filter((path) => !this.#ran.has(path));
    const namesakes = this.#sourcePaths.filter((path) => stemOf(path) === stemOf(raw.file));
    const [only, ...others] = namesakes.map((path) => this.#files.at(path)).filter(holds);
    if (others.length > 0) return "ambiguous";
    // An edit of the output would be lost in the next build.
    const isBuiltFromSource = isOutput && source !== undefined && source !== ran;
    return only ?? (ran && !isBuiltFromSource ? ran : "notFound");
  }
}

function literalAt({ file, frame }: Home, { text }: Origin, side: keyof Frame): Literal | undefined {
  // In `a("x").b("x")`, the callee of the second call takes in the first call.
  const literals = file.literalsOf(text).filter(({ callee }) => isAt(callee, file, frame[side]));
  return literals.toSorted((first, second) => first.span.start - second.span.start)[0];
}

function isAt({ start, end }: Span, file: SourceFile, position: Position): boolean {
  const offset = file.offsetOf(position);
  return start <= offset && offset <= end;
}

function stemOf(path: string): string {
  return basename(path).replace(/\.\w+$/, "");
}
