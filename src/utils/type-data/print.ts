import { escapeControls, quote } from "../text/escape.js";
import {
  type Doc,
  type Member,
  mayBeArray,
  type ObjectMember,
  type Property,
  type TsType,
  type TupleMember,
} from "./ts-type.js";

/** A type is printed on one line, or for a file of its own with a line and a doc comment for each field. */
export type TypeStyle = "line" | "file";

const WIDEST_UNION = 100;
const BARE_KEY: Record<TypeStyle, RegExp> = { line: /^[\p{XID_Start}_]\p{XID_Continue}*$/u, file: /^[A-Za-z_]\w*$/ };

export function printType(type: TsType, style: TypeStyle = "line"): string {
  return type.map((member) => printAmong(type, member, style)).join(" | ") || "never";
}

export function printProperty(key: string, { type, isOptional }: Property, style: TypeStyle = "line"): string {
  const name = BARE_KEY[style].test(key) ? key : quote(key);
  return printAfter(`${name}${isOptional ? "?" : ""}:`, type, style);
}

/** Prints a type after a head such as `id:`. In a file, a long union has a line for each member. */
export function printAfter(head: string, type: TsType, style: TypeStyle): string {
  const texts = type.map((member) => printAmong(type, member, style));
  const line = texts.join(" | ") || "never";
  const isLong =
    line.length > WIDEST_UNION &&
    type.filter((member) => member.kind !== "simple" || member.text !== "null").length > 1;
  if (style === "line" || !isLong) return `${head} ${line}`;
  return [head, ...texts.map((text) => indented(`| ${text.replace(/\n(?=.)/g, "\n  ")}`))].join("\n");
}

export function printMember(member: Member, style: TypeStyle = "line"): string {
  switch (member.kind) {
    case "simple":
      return member.text;
    case "array":
      return `${printOperand(member.element, style)}[]`;
    case "tuple":
      return printTuple(member, style);
    case "intersection":
      return member.parts.map((part) => printOperand(part, style)).join(" & ");
    case "object":
      return printObject(member, style);
  }
}

/** A doc comment with its line end, or nothing. The text can neither end the comment nor start a tag. */
export function printDoc(doc: Doc | undefined): string {
  const text = doc?.text.trim() ?? "";
  const lines = (text === "" ? [] : text.split(/\r\n?|[\n\u2028\u2029]/)).map((line) =>
    escapeControls(line.replaceAll("\t", "  ").trimEnd())
      .replaceAll("*/", "*\\/")
      .replace(/(?<=^|[\s*])@/g, "\\@"),
  );
  if (doc?.isDeprecated) lines.push("@deprecated");
  if (lines.length < 2) return lines.map((line) => `/** ${line} */\n`).join("");
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

function printTuple({ before, optional = [], rest, after }: TupleMember, style: TypeStyle): string {
  // TypeScript takes `type A = [A[]?] | null` for a circle, but accepts it with a label, as `[item1?: A[]]`.
  const printOptional = (type: TsType, index: number): string =>
    type.some(mayBeArray)
      ? `item${before.length + index + 1}?: ${printType(type, style)}`
      : `${printOperand(type, style)}?`;
  const elements = [
    ...before.map((type) => printType(type, style)),
    ...optional.map(printOptional),
    ...(rest ? [`...${printOperand(rest, style)}[]`] : []),
    ...after.map((type) => printType(type, style)),
  ];
  return `[${elements.join(", ")}]`;
}

function printObject({ fields, index }: ObjectMember, style: TypeStyle): string {
  // In a file, `Record` may be the name of another type, and a type cannot refer to itself through it.
  if (fields.size === 0 && style === "line") return `Record<string, ${printType(index ?? [])}>`;
  const entries = Array.from(
    fields,
    ([key, property]) => (style === "file" ? printDoc(property.doc) : "") + printProperty(key, property, style),
  );
  if (index || fields.size === 0) entries.push(printAfter("[key: string]:", index ?? [], style));
  const isOneLine = style === "line" || (fields.size === 0 && !entries[0]?.includes("\n"));
  return isOneLine ? `{ ${entries.join("; ")} }` : `{\n${entries.map((entry) => `${indented(entry)};\n`).join("")}}`;
}

function printAmong(type: TsType, member: Member, style: TypeStyle): string {
  const text = printMember(member, style);
  return type.length > 1 && member.kind === "intersection" ? `(${text})` : text;
}

/** Prints a type that stands before `[]` or `?`, or beside `&`. */
function printOperand(type: TsType, style: TypeStyle): string {
  const text = printType(type, style);
  return type.length > 1 || type[0]?.kind === "intersection" || text.startsWith("-") ? `(${text})` : text;
}

function indented(text: string): string {
  return `  ${text.replaceAll("\n", "\n  ")}`;
}
