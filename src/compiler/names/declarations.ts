// Builds a scope from the definitions given to `patterns({ … })`.

import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { isWord } from "../../lexer/words.js";
import { printKey } from "../../parser/print.js";
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import type { Representation } from "../analysis/representation.js";
import type { Constant, Declaration, Scope } from "../analysis/scope.js";
import { RESERVED } from "../analysis/vocabulary.js";
import { Equals, printPrimitive } from "../checks/equality.js";
import { holdsTodo } from "../checks/todo.js";
import { isAsymmetricMatcher, isStandardSchema } from "../checks/user-code.js";
import { checkOf, fill } from "../fill.js";
import type { FilledTemplate } from "../matcher.js";
import type { Leaf } from "../model.js";
import { compile } from "../template.js";
import { markRecursion } from "./cycles.js";
import { DeclaredName } from "./declared-name.js";

/** A scope with more names. Those of `outer` keep the meaning that they were declared with. `review` sees each text. */
export function declare(definitions: Fields, outer: Scope, review?: (matcher: FilledTemplate) => void): Scope {
  const declarations = new Map(outer.declarations);
  const scope: Scope = { declarations, requiresDeclarations: true };
  const texts: DeclaredName[] = [];
  for (const [name, definition] of Object.entries(definitions)) {
    refuseBadName(name);
    if (typeof definition === "string") {
      const check = new DeclaredName(name, siteOf(name, definition));
      texts.push(check);
      declarations.set(name, { kind: "pattern", check, value: undefined });
    } else {
      declarations.set(name, declarationOf(name, definition));
    }
  }
  const matchers = texts.map((declared) => define(declared, scope));
  markRecursion(texts);
  if (matchers.some(({ hasTodo }) => hasTodo)) markTodos(texts);
  for (const matcher of matchers) review?.(matcher);
  return scope;
}

/** Marks the names that hold a `todo!()`, or that refer to such a name. */
function markTodos(names: readonly DeclaredName[]): void {
  const isNew = ({ hasTodo, meaning }: DeclaredName): boolean =>
    !hasTodo && meaning.kind === "matcher" && holdsTodo(meaning.root, meaning.slots);
  for (let found = names.find(isNew); found; found = names.find(isNew)) found.hasTodo = true;
}

function refuseBadName(name: string): void {
  if (!isWord(name)) throw new PatternError(siteOf(name), "A declared name has to be one word");
  if (RESERVED.has(name)) throw new PatternError(siteOf(name), `\`${name}\` is built in and cannot be declared`);
}

function define(declared: DeclaredName, scope: Scope): FilledTemplate {
  const { name, site } = declared;
  const template = compile(site.source, scope);
  const { root, holes } = template;
  if (holes[0]) {
    const fix = "Declare the value under a name of its own, and use that name.";
    throw new PatternError({ ...site, span: holes[0].span }, "The text of a name cannot have holes", fix);
  }
  if (root.kind === "bind" && root.inner.kind === "any") {
    const fix = `A string is pattern text here. For the text itself, write ${name}: '"${root.name}"'.`;
    throw new PatternError(site, `\`${name}\` is only a binding, which would match any value`, fix);
  }
  const matcher = fill(template, []);
  declared.meaning = matcher;
  return matcher;
}

function declarationOf(name: string, definition: unknown): Declaration {
  if (!isPlainObject(definition) || isStandardSchema(definition) || isAsymmetricMatcher(definition)) {
    return { kind: "pattern", ...constantOf(name, definition) };
  }
  const representation = definition["~variants"] as Representation | undefined;
  if (representation) return { kind: "variants", representation };

  // A numeric TypeScript enum also maps each value back to its name.
  const isReverseMapping = (key: string, value: unknown): boolean =>
    typeof value === "string" && typeof definition[value] === "number" && String(definition[value]) === key;
  const entries = Object.entries(definition).filter(([key, value]) => !isReverseMapping(key, value));
  const members = new Map(entries.map(([key, value]) => [key, constantOf(`${name}::${printKey(key)}`, value)]));
  const check = new DeclaredName(name, siteOf(name));
  check.meaning = anyOf([...members.values()]);
  return { kind: "constants", members, check };
}

function constantOf(name: string, value: unknown): Constant {
  const check = new DeclaredName(name, siteOf(name));
  if (value === undefined) {
    throw new PatternError(check.site, `\`${name}\` is declared as \`undefined\``, "Is it imported, and set by now?");
  }
  check.meaning = checkOf(value, check.site);
  check.hasTodo = check.meaning.hasTodo === true;
  return { value, check };
}

function anyOf(members: readonly Constant[]): Leaf {
  const areLiterals = members.every(({ check }) => check.meaning instanceof Equals);
  return {
    kind: "leaf",
    rule: areLiterals ? { kind: "values", values: members.map(({ value }) => value) } : undefined,
    isNumeric: members.some(({ value }) => typeof value === "number"),
    test: (value) => members.some(({ check }) => check.test(value)),
    print: () => members.map(({ value }) => printPrimitive(value)).join(" | "),
  };
}

function siteOf(name: string, text = name): Site {
  return { source: { text, defines: name }, span: { start: 0, end: text.length } };
}
