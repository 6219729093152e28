// Unions and intersections of types.

import { printMember, printType } from "./print.js";
import { type Member, NULLISH, type TsType, UNKNOWN } from "./ts-type.js";

export function has(type: TsType, text: string): boolean {
  return type.some((member) => member.kind === "simple" && member.text === text);
}

export function isUnknown(type: TsType): boolean {
  return has(type, "unknown");
}

export function union(types: readonly TsType[]): TsType {
  const members = new Map(types.flat().map((member) => [printMember(member), member]));
  if (members.has("unknown")) return UNKNOWN;
  if (members.has("true") && members.has("false")) members.set("boolean", { kind: "simple", text: "boolean" });
  return [...members.values()].filter((member) => !(member.kind === "simple" && members.has(member.base ?? "")));
}

export function withoutUndefined(type: TsType): TsType {
  return type.filter((member) => member.kind !== "simple" || member.text !== "undefined");
}

export function withoutNullish(type: TsType): TsType {
  return type.filter((member) => member.kind !== "simple" || !has(NULLISH, member.text));
}

/** The type of a value that has passed two tests. If no value could, this returns the first type, as inference does. */
export function both(first: TsType, second: TsType): TsType {
  if (isUnknown(first) || isUnknown(second)) return isUnknown(first) ? second : first;
  const members = first.flatMap((one) => second.flatMap((other) => overlap(one, other) ?? []));
  return members.length === 0 ? first : union([members]);
}

/** Writes `A & B`. Unlike `both`, it leaves the work to the compiler, so the types may have names in them. */
export function intersection(types: readonly TsType[]): TsType {
  if (types.some((type) => type.length === 0)) return [];
  const flat = types.flatMap((type) =>
    type.length === 1 && type[0]?.kind === "intersection" ? type[0].parts : [type],
  );
  const parts = [...new Map(flat.filter((type) => !isUnknown(type)).map((type) => [printType(type), type])).values()];
  return parts.length > 1 ? [{ kind: "intersection", parts }] : (parts[0] ?? UNKNOWN);
}

function overlap(one: Member, other: Member): Member | undefined {
  if (one.kind === "simple" || other.kind === "simple") {
    if (one.kind !== "simple" || other.kind !== "simple") return undefined;
    if (one.text === other.text || one.base === other.text) return one;
    return other.base === one.text ? other : undefined;
  }
  if (one.kind === "object" && other.kind === "object")
    return { kind: "object", fields: new Map([...other.fields, ...one.fields]), index: one.index ?? other.index };
  if (one.kind === "object" || other.kind === "object") return undefined;
  return one.kind === "array" && isUnknown(one.element) ? other : one;
}
