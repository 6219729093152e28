// Lowers a built-in function or generic to nodes, as its row in the table of forms says.

import type { Call, Generic, Name } from "../../parser/ast.js";
import { ARRAYS, OBJECTS } from "../checks/value-kinds.js";
import type { WrapperForm } from "../forms/form.js";
import { FORMS, formNamed } from "../forms/table.js";
import type { Node } from "../model.js";
import { bareWordOf } from "./arguments.js";
import { testNode, viewNode } from "./functions.js";
import { unknownFunction, unknownName } from "./resolve-name.js";
import type { Analysis, Nesting } from "./state.js";
import { payloadOf, wrapped } from "./variants.js";
import { isCapitalised } from "./vocabulary.js";

export function builtInCall(word: string, syntax: Call, head: Name, nesting: Nesting, analysis: Analysis): Node {
  const form = formNamed(word);
  if (!form || word === "_") {
    throw isCapitalised(word) ? unknownName(word, head, analysis) : unknownFunction(word, head, analysis);
  }
  switch (form.kind) {
    case "word":
    case "presence":
      throw takesNothing(head, analysis);
    case "test":
      return testNode(word, form, syntax, nesting, analysis);
    case "view":
      return viewNode(word, form, syntax, nesting, analysis);
    case "wrapper":
      if (form.brackets === "<") {
        throw analysis.error(head, `\`${word}\` takes angle brackets`, `Write \`${word}<…>\`.`);
      }
      return wrapperCall(word, form, syntax, nesting, analysis);
  }
}

function wrapperCall(word: string, form: WrapperForm, syntax: Call, nesting: Nesting, analysis: Analysis): Node {
  if (form.node === "like") refuseBareWord(word, syntax, analysis);
  const isOpen = nesting.isOpen || form.node === "like";
  const patterns = argumentsOf(word, form, syntax, { ...nesting, isOpen }, analysis);
  return wrapperNode(word, form, patterns, syntax, nesting);
}

/** `like(order)` lacks its `${}`, and would bind any value. */
function refuseBareWord(word: string, { elements: [element] }: Call, analysis: Analysis): void {
  if (element?.kind !== "name") return;
  const bare = bareWordOf(element, analysis);
  if (bare === undefined || formNamed(bare)?.kind === "presence") return;
  const fix = `Write \`${word}(${analysis.holeFor(bare)})\` for a variable.`;
  throw analysis.error(element, `\`${word}(${bare})\` would match any value`, fix);
}

export function genericNode(syntax: Generic, nesting: Nesting, analysis: Analysis): Node {
  const { name, parameters } = syntax;
  const form: WrapperForm = FORMS[name];
  const inside = analysis.inside(nesting);
  const patterns = parameters.map((parameter) => analysis.node(parameter, inside));
  if (hasArity(form, patterns.length)) return wrapperNode(name, form, patterns, syntax, nesting);
  throw form.node === "map"
    ? analysis.error(syntax, `\`${name}\` takes two patterns`, `Write \`${name}<String, _>\` for any keys and values.`)
    : analysis.error(syntax, `\`${name}\` takes one pattern`, "Join alternatives with `|`.");
}

/** Under `!`, what `like` holds still asks for an object or an array. */
function demandingItsKind(node: Node): Node {
  if (node.kind === "struct") return { ...node, demands: OBJECTS };
  if (node.kind === "array") return { ...node, demands: ARRAYS };
  if (node.kind === "or" || node.kind === "and") return { ...node, patterns: node.patterns.map(demandingItsKind) };
  return node;
}

function wrapperNode(
  word: string,
  form: WrapperForm,
  patterns: readonly Node[],
  syntax: Call | Generic,
  nesting: Nesting,
): Node {
  const { demands, collects } = form;
  // The arity has been checked.
  const [first, second] = patterns as [Node, Node];
  switch (form.node) {
    case "some":
    case "option":
      return { kind: form.node, syntax, inner: first };
    case "like":
      return demandingItsKind(first);
    case "variant":
      return wrapped(word, first, syntax, nesting);
    case "each": {
      const takesBytes = (first.kind === "bind" ? first.inner : first).kind !== "any";
      return { kind: "each", syntax, inner: first, allowsEmpty: form.allowsEmpty, takesBytes, demands, collects };
    }
    case "map":
      return { kind: "map", syntax, key: first, inner: second, demands, collects };
    case "unordered":
      return { kind: "unordered", syntax, patterns, isExact: form.isExact, demands, collects };
  }
}

function argumentsOf(word: string, form: WrapperForm, syntax: Call, nesting: Nesting, analysis: Analysis): Node[] {
  const [rest, anotherRest] = syntax.elements.filter((element) => element.kind === "rest");
  // As in Rust, `Some(..)` and `Some(p, ..)` are allowed.
  if (rest && !anotherRest && (form.node === "some" || form.node === "variant")) {
    const written = syntax.elements.filter((element) => element !== rest);
    if (written.length > 1 || rest.binder) throw takesOne(word, syntax, analysis);
    analysis.inside(nesting);
    return [payloadOf({ ...syntax, elements: written.length === 1 ? written : [rest] }, nesting, analysis)];
  }
  const restFix = form.node === "unordered" ? "`contains` allows other elements already." : undefined;
  const patterns = patternsOf(word, syntax, nesting, analysis, restFix);
  if (hasArity(form, patterns.length)) return patterns;
  throw form.node === "unordered"
    ? analysis.error(syntax, `\`${word}()\` would match any array`, "Give it a pattern.")
    : takesOne(word, syntax, analysis);
}

function patternsOf(
  word: string,
  { elements }: Call,
  nesting: Nesting,
  analysis: Analysis,
  restFix = `Write \`${word}(_)\` for any.`,
): Node[] {
  const inside = analysis.inside(nesting);
  const rest = elements.find((element) => element.kind === "rest");
  if (rest) throw analysis.error(rest, `\`${word}\` takes no \`..\``, restFix);
  return elements.filter((element) => element.kind !== "rest").map((pattern) => analysis.node(pattern, inside));
}

function hasArity({ arity: [fewest, most] }: WrapperForm, count: number): boolean {
  return count >= fewest && count <= most;
}

function takesOne(word: string, syntax: Call, analysis: Analysis): Error {
  return analysis.error(syntax, `\`${word}\` takes one pattern`, `Write \`${word}(_)\` for any.`);
}

export function takesNothing(head: Name, analysis: Analysis): Error {
  const name = head.path.join("::");
  const fix = `Write just \`${name}\`, or \`${name} & pattern\`.`;
  return analysis.error(head, `\`${name}\` has no fields or elements`, fix);
}
