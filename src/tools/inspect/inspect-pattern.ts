import { analyse } from "../../compiler/analysis/analyse.js";
import { boundNames } from "../../compiler/analysis/bound-names.js";
import type { Declaration, Scope } from "../../compiler/analysis/scope.js";
import { findWarnings } from "../../compiler/warnings/find-warnings.js";
import { fixOf, type Spelling, type Warning } from "../../compiler/warnings/warning.js";
import { RESPONSE_TYPE } from "../../http/model/response-type.js";
import { PatternError } from "../../lexer/pattern-error.js";
import type { PatternSource, Span } from "../../lexer/source.js";
import type { Hole, Syntax } from "../../parser/ast.js";
import { parse } from "../../parser/parse.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import { type KnownNames, maskNames, NO_NAMES } from "./masking.js";
import { bindingTypes } from "./types/bindings.js";

export interface Diagnostic {
  /** A pattern with an error cannot be made. One with a warning can, but not with `restest/strict`. */
  readonly severity: "error" | "warning";
  readonly span: Span;
  /** What is wrong and what to write, on one line. */
  readonly message: string;
  /** Replacements for the span, likeliest first. */
  readonly spellings: readonly Spelling[];
  /** For a warning about a lone word, the name that it binds. */
  readonly binding?: string;
}

/** What a tool knows about the place where a pattern is written. */
export interface Surroundings {
  readonly names?: KnownNames;
  /** The names of the holes that the call form is given. */
  readonly givenHoles?: readonly string[];
}

/** All that a pattern's text shows, without the values of its holes and declared names. */
export interface PatternInfo {
  /** The AST, unless the text does not parse. */
  readonly syntax?: Syntax;
  readonly diagnostics: readonly Diagnostic[];
  /** What the pattern binds, unless it has an error. */
  readonly bindings?: BindingInfo;
  /** The holes that are written in it. Empty if it has an error. */
  readonly holes: readonly Hole[];
}

export interface BindingInfo {
  /** The type of each name that the text certainly binds. */
  readonly types: ReadonlyMap<string, TsType>;
  /** The same, for a pattern that is given to `expectResponse`. */
  typesInResponse(): ReadonlyMap<string, TsType>;
  /** Words that bind, unless they turn out to be declared names. */
  readonly possibleNames: ReadonlySet<string>;
  /** The holes in which a nested pattern would add its own bindings. */
  readonly openHoles: readonly Hole[];
}

/** Masking removes every use of a declared name, so the analysis needs the names only to suggest one for a typo. */
const NEVER_USED: Declaration = { kind: "variants", representation: {} };

/** Returns a pattern's AST, its diagnostics and the types of its bindings. It never throws for bad text. */
export function inspectPattern(source: PatternSource, surroundings: Surroundings = {}): PatternInfo {
  let syntax: Syntax | undefined;
  try {
    syntax = parse(source);
    return inspectSyntax(syntax, source, surroundings);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    const diagnostic: Diagnostic = { severity: "error", span: error.span, message: error.summary, spellings: [] };
    return { syntax, diagnostics: [diagnostic], holes: [] };
  }
}

function inspectSyntax(syntax: Syntax, source: PatternSource, surroundings: Surroundings): PatternInfo {
  const { names: known = NO_NAMES, givenHoles = [] } = surroundings;
  const { syntax: masked, standIns, possibleNames } = maskNames(syntax, known);
  const declarations = new Map(known.declared.map((name) => [name, NEVER_USED]));
  const scope: Scope = { declarations, requiresDeclarations: known.requiresDeclarations };
  const [root, { holes, plans }] = analyse(masked, source, scope);

  const isWritten = (hole: Hole): boolean => !standIns.has(hole);
  const openHoles = plans.flatMap((plan) =>
    plan.kind === "value" && !plan.nesting.isPrivate && !plan.nesting.isNegated && isWritten(plan.hole)
      ? plan.hole
      : [],
  );
  // A hole could bind a name that an alternative lacks. If none can, an empty list of slots makes that an error.
  const mayBindMore = openHoles.length + possibleNames.size > 0;
  boundNames(root, source, mayBindMore ? undefined : []);

  const bindings = {
    types: bindingTypes(root, plans.length),
    typesInResponse: () => bindingTypes(root, plans.length, RESPONSE_TYPE),
    possibleNames,
    openHoles,
  };
  const diagnostics = findWarnings(root, source)
    .filter(({ appliesTo }) => appliesTo?.({ given: givenHoles }) ?? true)
    .map((warning) => diagnosticOf(warning, source));
  return { syntax, diagnostics, bindings, holes: holes.filter(isWritten) };
}

function diagnosticOf(warning: Warning, source: PatternSource): Diagnostic {
  const { span, problem, spellings, binding } = warning;
  const message = escapeControls(`${problem}. ${fixOf(warning, source)}`.replace(/\s+/g, " "));
  return { severity: "warning", span, message, spellings, binding };
}
