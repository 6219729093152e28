import { isWord } from "../../lexer/words.js";
import type { Member, Property, TsType } from "../../values/ts-type.js";

export function printType(type: TsType): string {
  return type.map(printMember).join(" | ") || "never";
}

export function printProperty(key: string, { type, isOptional }: Property): string {
  return `${isWord(key) ? key : JSON.stringify(key)}${isOptional ? "?" : ""}: ${printType(type)}`;
}

export function printMember(member: Member): string {
  switch (member.kind) {
    case "simple":
      return member.text;
    case "array":
      return printArray(member.element);
    case "tuple": {
      const rest = member.rest ? [`...${printArray(member.rest)}`] : [];
      return `[${[...member.before.map(printType), ...rest, ...member.after.map(printType)].join(", ")}]`;
    }
    case "object": {
      const { fields, index } = member;
      if (fields.size === 0) return `Record<string, ${printType(index ?? [])}>`;
      const properties = Array.from(fields, ([key, property]) => printProperty(key, property));
      return `{ ${[...properties, ...(index ? [`[key: string]: ${printType(index)}`] : [])].join("; ")} }`;
    }
  }
}

function printArray(element: TsType): string {
  const text = printType(element);
  return element.length > 1 || text.startsWith("-") ? `(${text})[]` : `${text}[]`;
}
