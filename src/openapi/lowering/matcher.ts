import { PLAIN_SCOPE } from "../../compiler/analysis/scope.js";
import type { Expected } from "../../compiler/failure.js";
import { FilledTemplate } from "../../compiler/matcher.js";
import { type Declared, NESTED, type Node } from "../../compiler/model.js";
import { RecursionTracker } from "../../compiler/runtime/recursion.js";
import { fastestProgram } from "../../compiler/template.js";
import type { Site } from "../../lexer/pattern-error.js";
import type { Field, Syntax } from "../../parser/ast.js";
import type { PrintContext } from "../../parser/print.js";
import type { Redactor } from "../../utils/text/redactor.js";
import type { Schema } from "../schema/schema.js";
import type { Description } from "./description.js";

const UNNAMED = "Schema";
const NO_NAMES: readonly string[] = Object.freeze([]);

/** The generated code for the nodes of a schema. It takes its texts from their descriptions. */
export class SchemaMatcher extends FilledTemplate {
  constructor(root: Node, syntax: Description, name = UNNAMED) {
    const source = { text: name };
    const template = {
      source,
      scope: PLAIN_SCOPE,
      syntax,
      root,
      holes: [],
      plans: [],
      names: NO_NAMES,
      credentialNames: NO_NAMES,
      spans: new Map(),
      needsHoles: false,
      keyedStructs: [],
      hasClosedStruct: false,
      hasTodo: false,
      levels: 1,
      program: fastestProgram(root, NO_NAMES, source),
    };
    super(template, [], [], NO_NAMES, [], template.levels);
  }

  /** It binds nothing, so there is nothing to refine. */
  override refinedBy(): FilledTemplate {
    return this;
  }

  override print(context: PrintContext, redactor?: Redactor): string {
    const { text, operandText = text } = this.template.syntax as Description;
    return context === "whole" || context === "element" ? text(redactor) : operandText(redactor);
  }

  override textOf(part: Syntax | Field): Expected {
    return (part as Description).text;
  }
}

/** A schema that others call. It is read and compiled when a value first reaches it. */
export class SchemaReference implements Declared {
  readonly kind = "declared";
  readonly name: string;
  readonly isAnonymous: boolean;
  readonly site: Site;
  readonly isRecursive: boolean;
  readonly #compile: () => SchemaMatcher;
  readonly #recursion: Schema["recursion"];
  #matcher: SchemaMatcher | undefined;

  constructor(name: string | undefined, compile: () => SchemaMatcher, recursion?: Schema["recursion"]) {
    this.name = name ?? UNNAMED;
    this.isAnonymous = name === undefined;
    this.site = { source: { text: this.name }, span: { start: 0, end: this.name.length } };
    this.isRecursive = recursion !== undefined;
    this.#compile = compile;
    this.#recursion = recursion;
  }

  get meaning(): SchemaMatcher {
    this.#matcher ??= this.#compile();
    return this.#matcher;
  }

  /** It replaces itself with a function of this schema's own, which V8 can inline into the caller's code. */
  test = (value: unknown): boolean => {
    this.test = this.#directTest();
    return this.test(value);
  };

  #directTest(): (value: unknown) => boolean {
    const { tester } = this.meaning;
    const test = (value: unknown): boolean => tester(value, NESTED);
    if (!this.#recursion) return test;
    const tracker = new RecursionTracker<boolean>(this);
    const remembers = this.#recursion === "branching";
    return (value) => tracker.verdict(value, test, remembers);
  }
}
