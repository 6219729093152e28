// What a name or a path refers to.

import type { Name } from "../../parser/ast.js";
import { didYouMean, nearest } from "../../utils/text/nearest.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import { Equals } from "../checks/equality.js";
import { formNamed } from "../forms/table.js";
import type { Check } from "../model.js";
import type { Representation } from "./representation.js";
import type { Analysis } from "./state.js";
import { BUILT_IN_NAMES, builtInConstants, FUNCTIONS, intendedBy, isCapitalised } from "./vocabulary.js";

type Referent =
  /** A type, a declared name or a constant. */
  | {
      readonly kind: "check";
      readonly check: Check;
      readonly matches?: TsType;
      readonly value?: unknown;
      readonly isConstant?: boolean;
    }
  | { readonly kind: "variant"; readonly variant: string; readonly representation: Representation }
  /** Any other word. Depending on where it stands, it is a built-in form, a binding, a label or a mistake. */
  | { readonly kind: "word"; readonly word: string };

const MOST_MEMBERS_LISTED = 12;

const BUILT_IN_ENUMS: ReadonlyMap<string, readonly string[]> = new Map([
  ["Option", ["None", "Some"]],
  ["Result", ["Ok", "Err"]],
]);

export function resolve(name: Name, analysis: Analysis): Referent {
  const word = name.path.at(-1) as string;
  const owner = name.path.at(-2);
  const member = owner === undefined ? undefined : resolveMember(owner, word, name, analysis);
  if (member) return member;

  const declaration = analysis.scope.declarations.get(word);
  if (declaration?.kind === "ambiguous") throw analysis.error(name, `\`${word}\` is ambiguous`, declaration.fix);
  if (declaration?.kind === "variants") {
    throw analysis.error(name, `\`${word}\` is an enum`, `Name one of its variants: \`${word}::Variant\`.`);
  }
  if (
    declaration?.kind === "constants" &&
    [...declaration.members.values()].some(({ value }) => Object(value) === value)
  ) {
    const fix = `A plain object declares constants, as in \`${word}::name\`. For a shape, declare a schema or pattern text.`;
    throw analysis.error(name, `\`${word}\` is not a set of plain values`, fix);
  }
  if (declaration) return { ...declaration, kind: "check" };
  const form = formNamed(word);
  return form?.kind === "word" ? { kind: "check", check: form.check, matches: form.matches } : { kind: "word", word };
}

/** Resolves `owner::word`. Returns `undefined` if the owner is only a module's name, as in `models::User`. */
function resolveMember(owner: string, word: string, name: Name, analysis: Analysis): Referent | undefined {
  const missing = (known: Iterable<string>): Error => {
    const names = [...known];
    const listing = names.length > MOST_MEMBERS_LISTED ? undefined : `It has ${names.join(", ") || "none"}.`;
    const fix = didYouMean(word, names) ?? listing;
    return analysis.error(name, `\`${owner}\` has no \`${word}\``, fix);
  };
  const declaration = analysis.scope.declarations.get(owner);
  if (declaration?.kind === "variants") return { ...declaration, kind: "variant", variant: word };
  if (declaration?.kind === "constants") {
    const member = declaration.members.get(word);
    if (!member) throw missing(declaration.members.keys());
    return { kind: "check", ...member, isConstant: true };
  }
  const forms = BUILT_IN_ENUMS.get(owner);
  if (forms) {
    if (!forms.includes(word)) throw missing(forms);
    return { kind: "word", word };
  }
  if (declaration) {
    const fix = "Declare an enum as an object of constants, or with variants({ … }).";
    throw analysis.error(name, `\`${owner}\` is a pattern, which has no variants`, fix);
  }
  const constants = builtInConstants(owner);
  if (constants) {
    const value = Object.hasOwn(constants, word) ? constants[word] : undefined;
    if (value === undefined) throw missing(Object.keys(constants));
    return { kind: "check", check: new Equals(value), value, isConstant: true };
  }
  if (!isCapitalised(owner)) return undefined;
  if (analysis.scope.requiresDeclarations) throw unknownName(owner, name, analysis);
  return { kind: "variant", variant: word, representation: {} };
}

export function unknownName(word: string, at: Name, analysis: Analysis): Error {
  const known = [...analysis.scope.declarations.keys(), ...BUILT_IN_NAMES, "StatusCode"];
  const suggestion = intendedBy(word.toLowerCase()) ?? nearest(word, known);
  const fix =
    suggestion === undefined
      ? `Write "${word}" for the text, \${${word}} for a variable, or declare it with patterns({ … }).`
      : `Did you mean \`${suggestion}\`?`;
  return analysis.error(at, `Unknown name \`${word}\``, fix);
}

export function unknownFunction(word: string, at: Name, analysis: Analysis): Error {
  const fix = didYouMean(word, [...FUNCTIONS, "Some"]) ?? `The functions are ${FUNCTIONS.join(", ")}.`;
  return analysis.error(at, `Unknown function \`${word}\``, fix);
}
