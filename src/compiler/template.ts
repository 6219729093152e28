import type { PatternSource, Span } from "../lexer/source.js";
import type { Hole, Syntax } from "../parser/ast.js";
import { parse } from "../parser/parse.js";
import { isCredentialName } from "../utils/text/credential-names.js";
import { analyse } from "./analysis/analyse.js";
import { boundNames } from "./analysis/bound-names.js";
import type { Scope } from "./analysis/scope.js";
import type { SlotPlan } from "./analysis/state.js";
import { generateProgram } from "./generate/program.js";
import type { Node, Program, StructNode } from "./model.js";
import { isStackOverflow, outOfStack } from "./runtime/exceptions.js";
import { walkingProgram } from "./walk/walk.js";

/** Everything that can be compiled from a pattern's text without its holes' values, and so can be cached. */
export interface Template {
  readonly source: PatternSource;
  readonly scope: Scope;
  readonly syntax: Syntax;
  readonly root: Node;
  readonly holes: readonly Hole[];
  readonly plans: readonly SlotPlan[];
  readonly names: readonly string[];
  /** Those such as `token`, whose values reports hide from then on. */
  readonly credentialNames: readonly string[];
  /** Where each name is bound. */
  readonly spans: ReadonlyMap<string, Span>;
  /** Whether its alternatives bind different names, unless patterns in holes bind the missing ones. */
  readonly needsHoles: boolean;
  readonly keyedStructs: readonly StructNode[];
  readonly hasClosedStruct: boolean;
  readonly hasTodo: boolean;
  readonly levels: number;
  readonly program: Program;
}

type Backend = (root: Node, names: readonly string[], source: PatternSource) => Program;

let canGenerate = true;

export function compile(source: PatternSource, scope: Scope): Template {
  try {
    return templateOf(parse(source), source, scope, fastestProgram);
  } catch (error) {
    // The nesting limit of 200 fits on the stack, unless the caller has already used much of it.
    throw isStackOverflow(error) ? outOfStack(source) : error;
  }
}

export function templateOf(syntax: Syntax, source: PatternSource, scope: Scope, backend: Backend): Template {
  const [root, { holes, plans, keyedStructs, hasClosedStruct, hasTodo, levels }] = analyse(syntax, source, scope);
  const { spans, needsHoles } = boundNames(root, source);
  const names = Object.freeze([...spans.keys()]);
  const program = backend(root, names, source);
  return {
    source,
    scope,
    syntax,
    root,
    holes,
    plans,
    names,
    credentialNames: names.filter(isCredentialName),
    spans,
    needsHoles,
    keyedStructs,
    hasClosedStruct,
    hasTodo,
    levels,
    program,
  };
}

const partPrograms = new WeakMap<Node, Program>();

export function programOfPart(node: Node, source: PatternSource): Program {
  const program = partPrograms.get(node) ?? fastestProgram(node, [], source);
  partPrograms.set(node, program);
  return program;
}

export function fastestProgram(root: Node, names: readonly string[], source: PatternSource): Program {
  if (canGenerate) {
    try {
      return generateProgram(root, names, source);
    } catch (error) {
      // This compares the name, because in a sandbox the error may come from another realm.
      if ((error as Error).name !== "EvalError") throw error;
      canGenerate = false;
    }
  }
  return walkingProgram(root, names, source);
}
