// Keeps the type argument of a tag, as in match<{ id: number }>`…`, true to an edited pattern.
import { nameOf, propertyOf, type TypeMember } from "../../eslint/typing/stated.js";
import { propertyFits, ts } from "../../inspect/index.js";
import type { Edit, Replacement } from "../editing/replacement.js";
import type { Literal } from "./literals.js";

/** The edits of the file that give the changed bindings their new types. */
export function typeArgumentEdits({ typeArgument }: Literal, { retyped }: Edit): Replacement[] {
  return (typeArgument?.members ?? []).flatMap((node) => {
    const member = node as unknown as TypeMember;
    const type = retyped.get(nameOf(member) ?? "");
    const span = node.typeAnnotation?.typeAnnotation;
    return type && span && !allows(propertyOf(member), type) ? { span, text: ts.printType(type) } : [];
  });
}

/** What to tell the user where the type has a name, and so is written somewhere else. */
export function typeArgumentNotes({ typeArgument }: Literal, { retyped }: Edit): string[] {
  if (!typeArgument) return [];
  const members = (typeArgument.members ?? []) as unknown as TypeMember[];
  const isSpeltOut = (name: string): boolean =>
    members.some((member) => nameOf(member) === name && !ts.has(propertyOf(member).type, ts.OPAQUE));
  return [...retyped]
    .filter(([name]) => !isSpeltOut(name))
    .map(([name, type]) => `The type argument may be stale: \`${name}\` is now \`${ts.printType(type)}\`.`);
}

/** A type that the user made wider than it has to be is still true. */
function allows(stated: ts.Property, type: ts.TsType): boolean {
  const saysNothing = ts.has(stated.type, "any") || ts.isUnknown(stated.type);
  if (saysNothing || propertyFits(stated, { type, isOptional: false })) return true;
  const words = [...stated.type.map((member) => ts.printType([member])), ...(stated.isOptional ? ["undefined"] : [])];
  const isStated = (member: ts.Member): boolean =>
    words.includes(ts.printType([member])) || (member.kind === "simple" && words.includes(member.base ?? ""));
  return type.every(isStated);
}
