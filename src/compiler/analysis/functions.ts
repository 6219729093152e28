// Lowers the built-in functions that take values or decode one: `approx(x)`, `json(p)`, `xpath("//a", p)`.

import { PatternError, type Site } from "../../lexer/pattern-error.js";
import type { Call, Element, Syntax } from "../../parser/ast.js";
import { kindOf } from "../../utils/values/kinds.js";
import type { Parameter, TestForm, ViewForm } from "../forms/form.js";
import type { Leaf, Node } from "../model.js";
import { BadInput, failEnclosingNegation } from "../runtime/bad-input.js";
import { argumentOf, bareWordOf, leafNode } from "./arguments.js";
import { refuseUnknownFields } from "./decoded-fields.js";
import type { Analysis, Argument, Nesting } from "./state.js";

export function testNode(word: string, form: TestForm, syntax: Call, nesting: Nesting, analysis: Analysis): Node {
  analysis.inside(nesting);
  const { parameters, demands } = form;
  const usage = usageOf(word, parameters, []);
  const count = syntax.elements.length;
  const fewest = parameters.filter((parameter) => parameter.count === "one").length;
  if (count < fewest || (count > 0 && !parameterAt(count - 1, parameters))) {
    throw analysis.error(syntax, `\`${word}\` was given too ${count < fewest ? "few" : "many"} arguments`, usage);
  }
  const given = syntax.elements.map((element) => requireArgument(word, element, usage, analysis));
  const site = analysis.site(syntax);
  const build = (values: readonly unknown[]): Leaf => {
    requireKinds(word, values, parameters, usage, site);
    const { test, note, locate, substring } = form.check(values, site);
    const wrongKind = `it has to be ${demands.noun}`;
    return {
      kind: "leaf",
      rule: { kind: "call", word, values },
      demands,
      substring,
      isNumeric: demands.includes(0),
      test(value): boolean {
        if (demands.includes(value)) return test(value);
        // Generated code leaves it to a leaf to notice that its field is missing, which is an ordinary mismatch.
        if (value !== undefined) failEnclosingNegation(new BadInput(wrongKind));
        return false;
      },
      note: (value) => (demands.includes(value) ? note?.(value) : wrongKind),
      locate: (value) => (demands.includes(value) ? locate?.(value) : undefined),
    };
  };
  return { ...leafNode(syntax, given, build, analysis), matches: demands.type };
}

export function viewNode(word: string, form: ViewForm, syntax: Call, nesting: Nesting, analysis: Analysis): Node {
  const { parameters } = form;
  const usage = parameters.length === 0 ? `Write \`${word}(_)\` for any.` : usageOf(word, parameters, ["_"]);
  const rest = syntax.elements.find((element) => element.kind === "rest");
  if (rest) throw analysis.error(rest, `\`${word}\` takes no \`..\``, usage);
  const written = syntax.elements.slice(parameters.length) as Syntax[];
  if (written.length === 0 || written.length > form.patterns) {
    const takes = [
      ...parameters.map(({ accepts }) => accepts.noun),
      form.patterns > 1 ? "one or two patterns" : "one pattern",
    ];
    throw analysis.error(syntax, `\`${word}\` takes ${takes.join(" and ")}`, usage);
  }
  const values = syntax.elements.slice(0, parameters.length);
  const given = values.map((element) => requireArgument(word, element, usage, analysis));
  const site = analysis.site(values[0] ?? syntax);

  const patterns = written.map((pattern, position): Node => {
    // The slots are numbered in the order of the text, so the decoder's comes first.
    const decoder = leafNode(syntax, given, (known) => build(known, position, pattern), analysis);
    const inner = analysis.node(pattern, analysis.inside(nesting));
    refuseUnknownFields(word, inner, form.yields, analysis);
    return { kind: "view", syntax, name: word, view: form, decoder, inner };
  });
  return patterns.length === 1 ? (patterns[0] as Node) : { kind: "and", syntax, patterns };

  function build(known: readonly unknown[], position: number, pattern: Syntax): Leaf {
    requireKinds(word, known, parameters, usage, site);
    const { decode, advice } = form.decoder(known, site, position);
    const mustFind = form.selects && !asksForNothing(pattern);
    return {
      kind: "leaf",
      test: (value) => !(decode(value) instanceof BadInput),
      advice,
      decode(value): unknown {
        const decoded = decode(value);
        const foundNothing = mustFind && Array.isArray(decoded) && decoded.length === 0;
        return foundNothing ? new BadInput("the selector found nothing; only `[]` matches that") : decoded;
      },
    };
  }
}

/** Whether the pattern is `[]`, alone, bound or as an alternative. */
function asksForNothing(pattern: Syntax | undefined): boolean {
  if (pattern?.kind === "binding") return asksForNothing(pattern.pattern);
  if (pattern?.kind === "alternatives") return pattern.patterns.some(asksForNothing);
  return pattern?.kind === "list" && pattern.bracket === "[" && pattern.elements.length === 0;
}

function usageOf(word: string, parameters: readonly Parameter[], patterns: readonly string[]): string {
  return `For example: \`${word}(${[...parameters.map(({ example }) => example), ...patterns].join(", ")})\`.`;
}

function parameterAt(position: number, parameters: readonly Parameter[]): Parameter | undefined {
  return parameters[position] ?? parameters.find(({ count }) => count === "any");
}

function requireArgument(word: string, element: Element, usage: string, analysis: Analysis): Argument {
  const argument = element.kind === "rest" ? undefined : argumentOf(element, analysis);
  if (argument) return argument;
  const bare = element.kind === "rest" ? undefined : bareWordOf(element, analysis);
  const fix =
    bare === undefined || bare === "_"
      ? usage
      : `Write \`"${bare}"\` for the text, or \`${analysis.holeFor(bare)}\` for a variable.`;
  throw analysis.error(element, `Here \`${word}\` takes a value, not a pattern`, fix);
}

function requireKinds(
  word: string,
  values: readonly unknown[],
  parameters: readonly Parameter[],
  usage: string,
  site: Site,
): void {
  for (const [position, value] of values.entries()) {
    const { accepts } = parameterAt(position, parameters) as Parameter;
    if (accepts.includes(value)) continue;
    const found = typeof value === "number" ? String(value) : kindOf(value);
    throw new PatternError(site, `\`${word}\` takes ${accepts.noun} here, but was given ${found}`, usage);
  }
}
