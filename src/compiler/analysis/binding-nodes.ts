// Builds the nodes for bindings, and rejects the words that cannot be bound.
import type { Binder, Binding, Name, Syntax } from "../../parser/ast.js";
import { formNamed } from "../forms/table.js";
import type { BindNode, Node } from "../model.js";
import { unknownName } from "./resolve-name.js";
import type { Analysis, Nesting } from "./state.js";
import { exampleOf, intendedBy, isAlwaysBuiltIn, isCapitalised } from "./vocabulary.js";

export function bindNode(binder: Binder, inner: Node, syntax: Syntax, analysis: Analysis): BindNode {
  if (binder.name === "_") throw analysis.error(binder, "`_` cannot be bound", "Leave it out, or give a name.");
  return { kind: "bind", syntax, name: binder.name, span: binder.span, inner };
}

export function bindingNode(syntax: Binding, nesting: Nesting, analysis: Analysis): BindNode {
  const inner: Node = syntax.pattern ? analysis.node(syntax.pattern, nesting) : { kind: "any", syntax };
  return bindNode(syntax.binder, inner, syntax, analysis);
}

/** A binding that is not a field's shorthand. A type in the name's place, as in `Uuid @ id`, would check nothing. */
export function explicitBinding(syntax: Binding, nesting: Nesting, analysis: Analysis): BindNode {
  const node = bindingNode(syntax, nesting, analysis);
  const { name, spelling } = syntax.binder;
  if (spelling.includes("#") && !isCapitalised(name)) return node;
  const swapped = syntax.pattern?.kind === "name" && node.inner.kind === "bind" ? node.inner.name : undefined;
  const isKnown = isAlwaysBuiltIn(name) || analysis.scope.declarations.has(name);
  const looksLikeType = swapped !== undefined || isOnlyAType(name);
  const isMistake = looksLikeType && (isKnown || !syntax.pattern);
  if (isMistake) throw boundType(syntax.binder, swapped, analysis);
  return node;
}

/** Whether the word is unlikely to be meant as a variable's name. `number` and `char`, for example, could be. */
function isOnlyAType(word: string): boolean {
  return isCapitalised(word) || (formNamed(word)?.kind === "word" && /\d|size$/.test(word));
}

function boundType(binder: Binder, swapped: string | undefined, analysis: Analysis): Error {
  const { name } = binder;
  return analysis.error(
    binder,
    `\`${name}\` would be bound here, not checked`,
    `Write \`${swapped ?? "name"} @ ${name}\`.`,
  );
}

/** Builds the binding for a word that stands alone and does not name a type. */
export function bareBinding(word: string, syntax: Name, analysis: Analysis): BindNode {
  const form = formNamed(word);
  if (form?.kind === "wrapper" && isCapitalised(word)) {
    throw analysis.error(syntax, `\`${word}\` needs a pattern`, `Write \`${exampleOf(word, form)}\` for any.`);
  }
  if (isCapitalised(word) || syntax.path.length > 1) throw unknownName(word, syntax, analysis);
  const intended = intendedBy(word);
  if (intended !== undefined) {
    const fix = `Write \`${intended}\` to test, or \`${word} @ _\` to bind.`;
    throw analysis.error(syntax, `\`${word}\` would bind any value and check nothing`, fix);
  }
  return { kind: "bind", syntax, name: word, span: syntax.span, inner: { kind: "any", syntax } };
}
