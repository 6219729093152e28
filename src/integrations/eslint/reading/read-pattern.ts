import { analyse } from "../../../compiler/analysis/analyse.js";
import { boundNames } from "../../../compiler/analysis/bound-names.js";
import type { Declaration, Scope } from "../../../compiler/analysis/scope.js";
import type { Node } from "../../../compiler/model.js";
import { PatternError } from "../../../lexer/pattern-error.js";
import type { PatternSource } from "../../../lexer/source.js";
import type { Hole } from "../../../parser/ast.js";
import { parse } from "../../../parser/parse.js";
import { type KnownNames, maskNames } from "./masking.js";

/** What a pattern's text shows without its holes' values. */
export interface Reading {
  readonly root: Node;
  readonly slotCount: number;
  /** The holes that are written in it. */
  readonly holes: readonly Hole[];
  /** Those in which a pattern would bring its bindings. */
  readonly bringingHoles: readonly Hole[];
  /** Words that are bindings unless they are declared. */
  readonly possibleNames: ReadonlySet<string>;
}

/** Masking leaves no use of a declared name. Analysis gets them only to suggest one for a misspelling. */
const NEVER_USED: Declaration = { kind: "variants", representation: {} };

export function readPattern(source: PatternSource, known: KnownNames): Reading | PatternError {
  try {
    const { syntax, standIns, possibleNames } = maskNames(parse(source), known);
    const declarations = new Map(known.declared.map((name) => [name, NEVER_USED]));
    const scope: Scope = { declarations, isStrict: known.isStrict };
    const [root, { holes, plans }] = analyse(syntax, source, scope);
    const isWritten = (hole: Hole): boolean => !standIns.has(hole);
    const bringingHoles = plans.flatMap((plan) =>
      plan.kind === "value" && !plan.nesting.isPrivate && !plan.nesting.isNegated && isWritten(plan.hole)
        ? plan.hole
        : [],
    );
    // With slots, even none, alternatives get no benefit of the doubt.
    boundNames(root, source, bringingHoles.length + possibleNames.size === 0 ? [] : undefined);
    return { root, slotCount: plans.length, holes: holes.filter(isWritten), bringingHoles, possibleNames };
  } catch (error) {
    if (error instanceof PatternError) return error;
    throw error;
  }
}
