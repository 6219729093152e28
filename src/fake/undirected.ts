// In a pattern, a contract's schema describes a response, and so refuses a `writeOnly` password. Values are made from
// a copy of the pattern, in which such schemas have no direction.
import { type Constant, type Declaration, PLAIN_SCOPE, type Scope } from "../compiler/analysis/scope.js";
import { FilledTemplate } from "../compiler/matcher.js";
import type { Check, Declared } from "../compiler/model.js";
import { DeclaredName } from "../compiler/names/declared-name.js";
import { fastestProgram, type Template, templateOf } from "../compiler/template.js";
import { SchemaMatcher } from "../openapi/lowering/matcher.js";
import { NamedSchema } from "../openapi/named-schemas.js";

const copies = new WeakMap<object, unknown>();

function copiedOnce<Original extends object>(copy: (original: Original) => Original): (original: Original) => Original {
  return (original) => {
    if (!copies.has(original)) copies.set(original, copy(original));
    return copies.get(original) as Original;
  };
}

export const undirected: (matcher: FilledTemplate) => FilledTemplate = copiedOnce((matcher) => {
  const { template, root, values, slots, names, refinements, levels } = matcher;
  if (root.kind === "check" && root.check instanceof NamedSchema && matcher instanceof SchemaMatcher)
    return root.check.undirected();
  if (template.scope === PLAIN_SCOPE && slots.length + refinements.length === 0) return matcher;
  const types = refinements.map(({ name, check }) => ({ name, check: copyCheck(check) }));
  return new FilledTemplate(copyTemplate(template), values, slots.map(copyCheck), names, types, levels);
});

function copyCheck(check: Check): Check {
  if (check.kind === "leaf") return check;
  return check.kind === "declared" ? copyName(check) : undirected(check as FilledTemplate);
}

function copyName(name: Declared): Declared {
  if (copies.has(name)) return copies.get(name) as Declared;
  const copy = new DeclaredName(name.name, name.site);
  // It is noted before its meaning is copied, which may lead back to it.
  copies.set(name, copy);
  copy.isRecursive = name.isRecursive;
  copy.meaning = name instanceof NamedSchema ? name.undirected() : copyCheck(name.meaning);
  return copy;
}

const copyTemplate = copiedOnce((template: Template): Template => {
  const { syntax, source, scope } = template;
  return scope === PLAIN_SCOPE ? template : templateOf(syntax, source, copyScope(scope), fastestProgram);
});

const copyScope = copiedOnce((scope: Scope): Scope => {
  const declarations = Array.from(scope.declarations, ([word, meaning]) => [word, copyDeclaration(meaning)] as const);
  return { ...scope, declarations: new Map(declarations) };
});

function copyDeclaration(declaration: Declaration): Declaration {
  if (declaration.kind === "pattern") return Object.assign(copyConstant(declaration), { kind: declaration.kind });
  if (declaration.kind !== "constants") return declaration;
  const members = Array.from(declaration.members, ([key, member]) => [key, copyConstant(member)] as const);
  return { ...declaration, members: new Map(members) };
}

/** A document has many schemas, so each is read only when a pattern uses it. */
function copyConstant(constant: Constant): Constant {
  return {
    value: constant.value,
    get check() {
      return copyName(constant.check);
    },
  };
}
