// The state of one pattern's analysis, and the plans for its slots.
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { holeFor, type PatternSource, type Span } from "../../lexer/source.js";
import type { Hole, Interpolation, Syntax } from "../../parser/ast.js";
import type { Leaf, Node, StructNode } from "../model.js";
import type { Scope } from "./scope.js";

/** How to make a slot's check from the holes, each time that a template is used. */
export type SlotPlan =
  | { readonly kind: "value"; readonly hole: Hole; readonly site: Site; readonly nesting: Nesting }
  | { readonly kind: "text"; readonly parts: Interpolation["parts"] }
  | { readonly kind: "arguments"; readonly arguments: readonly (Argument | undefined)[]; readonly build: LeafBuilder };

/** A value that a form takes, such as the end of a range. It is known at once, or when the holes are filled. */
export type Argument = Hole | Interpolation | { readonly kind: "constant"; readonly value: unknown };

/** Makes a form's check from the values of its arguments. It throws a `PatternError` for values that the form refuses. */
export type LeafBuilder = (values: readonly unknown[]) => Leaf;

/** What encloses a node. */
export interface Nesting {
  readonly level: number;
  readonly isNegated: boolean;
  /** Whether it is under `as` or is a struct's name. A pattern in a hole there does not export its bindings. */
  readonly isPrivate: boolean;
  /** Whether it is inside `like`, where every object may have other fields. */
  readonly isOpen: boolean;
}

/** The state that is collected while one pattern is analysed. */
export class Analysis {
  readonly plans: SlotPlan[] = [];
  readonly holes: Hole[] = [];
  /** Structs with a key from a hole, which can be checked for repeats only once the holes are known. */
  readonly keyedStructs: StructNode[] = [];
  hasClosedStruct = false;
  hasTodo = false;
  levels = 0;

  constructor(
    readonly source: PatternSource,
    readonly scope: Scope,
    /** Analyses any syntax. It is passed in so that the other modules can recurse without a circular import. */
    readonly node: (syntax: Syntax, nesting: Nesting) => Node,
  ) {}

  site({ span }: { readonly span: Span }): Site {
    return { source: this.source, span };
  }

  error(at: { readonly span: Span }, problem: string, fix?: string): PatternError {
    return new PatternError(this.site(at), problem, fix);
  }

  /** How a hole with this variable is written in the pattern's form. */
  holeFor(variable: string): string {
    return holeFor(variable, this.source);
  }

  /** Returns the nesting for the contents of a bracket. */
  inside(nesting: Nesting): Nesting {
    this.levels = Math.max(this.levels, nesting.level + 1);
    return { ...nesting, level: nesting.level + 1 };
  }

  /** Adds a slot and gives its index. */
  plan(plan: SlotPlan, uses: readonly (string | Argument | undefined)[]): number {
    this.holes.push(...uses.flatMap(holesIn));
    return this.plans.push(plan) - 1;
  }
}

function holesIn(part: string | Argument | undefined): Hole[] {
  if (typeof part !== "object" || part.kind === "constant") return [];
  return part.kind === "hole" ? [part] : part.parts.flatMap(holesIn);
}
