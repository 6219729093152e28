// The few TypeScript types that a pattern's text can give, as data.
import { isWord } from "../../../lexer/words.js";

/** The members of a union. */
export type Shape = readonly Member[];

export type Member =
  /** A keyword, or a literal with the keyword that covers it. */
  | { readonly kind: "simple"; readonly text: string; readonly base?: string }
  | { readonly kind: "array"; readonly element: Shape }
  | {
      readonly kind: "tuple";
      readonly before: readonly Shape[];
      readonly rest?: Shape;
      readonly after: readonly Shape[];
    }
  | ObjectMember;

export interface ObjectMember {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, Property>;
  /** The type of any other field. */
  readonly index?: Shape;
}

export interface Property {
  readonly shape: Shape;
  readonly isOptional: boolean;
}

export function keyword(text: string): Shape {
  return [{ kind: "simple", text }];
}

export const UNKNOWN = keyword("unknown");
export const UNDEFINED = keyword("undefined");
export const STRING = keyword("string");
export const NUMBER = keyword("number");
export const NUMERIC: Shape = [...NUMBER, ...keyword("bigint")];
export const NULLISH: Shape = [...keyword("null"), ...UNDEFINED];

export function literal(value: string | number | boolean): Shape {
  return [{ kind: "simple", text: JSON.stringify(value), base: typeof value }];
}

export function arrayOf(element: Shape): Shape {
  return [{ kind: "array", element }];
}

export function recordOf(index: Shape): Shape {
  return [{ kind: "object", fields: new Map(), index }];
}

export function has(shape: Shape, text: string): boolean {
  return shape.some((member) => member.kind === "simple" && member.text === text);
}

export function isUnknown(shape: Shape): boolean {
  return has(shape, "unknown");
}

export function union(shapes: readonly Shape[]): Shape {
  const members = new Map(shapes.flat().map((member) => [printMember(member), member]));
  if (members.has("unknown")) return UNKNOWN;
  if (members.has("true") && members.has("false")) members.set("boolean", { kind: "simple", text: "boolean" });
  return [...members.values()].filter((member) => !(member.kind === "simple" && members.has(member.base ?? "")));
}

export function withoutNullish(shape: Shape): Shape {
  return shape.filter((member) => member.kind !== "simple" || !has(NULLISH, member.text));
}

/** A value that has passed two tests. Where nothing can, the first stands, as it does in inference. */
export function both(first: Shape, second: Shape): Shape {
  if (isUnknown(first) || isUnknown(second)) return isUnknown(first) ? second : first;
  const members = first.flatMap((one) => second.flatMap((other) => overlap(one, other) ?? []));
  return members.length === 0 ? first : union([members]);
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

export function printShape(shape: Shape): string {
  return shape.map(printMember).join(" | ") || "never";
}

export function printProperty(key: string, { shape, isOptional }: Property): string {
  return `${isWord(key) ? key : JSON.stringify(key)}${isOptional ? "?" : ""}: ${printShape(shape)}`;
}

function printMember(member: Member): string {
  switch (member.kind) {
    case "simple":
      return member.text;
    case "array":
      return printArray(member.element);
    case "tuple": {
      const rest = member.rest ? [`...${printArray(member.rest)}`] : [];
      return `[${[...member.before.map(printShape), ...rest, ...member.after.map(printShape)].join(", ")}]`;
    }
    case "object": {
      const { fields, index } = member;
      if (fields.size === 0) return `Record<string, ${printShape(index ?? [])}>`;
      const properties = Array.from(fields, ([key, property]) => printProperty(key, property));
      return `{ ${[...properties, ...(index ? [`[key: string]: ${printShape(index)}`] : [])].join("; ")} }`;
    }
  }
}

function printArray(element: Shape): string {
  const text = printShape(element);
  return element.length > 1 || text.startsWith("-") ? `(${text})[]` : `${text}[]`;
}
