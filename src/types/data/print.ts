import { isWord } from "../../lexer/words.js";
import { escapeControls, quote } from "../../text/escape.js";
import {
  type Doc,
  type Member,
  mayBeArray,
  type ObjectMember,
  type Property,
  type TsType,
  type TupleMember,
} from "../../values/ts-type.js";

/** A type is printed on one line, or for a file of its own with a line and a doc comment for each field. */
export type Layout = "line" | "file";

const WIDEST_UNION = 100;

export function printType(type: TsType, layout: Layout = "line"): string {
  return type.map((member) => printAmong(type, member, layout)).join(" | ") || "never";
}

export function printProperty(key: string, { type, isOptional }: Property, layout: Layout = "line"): string {
  const name = isWord(key) && (layout === "line" || /^\w+$/.test(key)) ? key : quote(key);
  return printAfter(`${name}${isOptional ? "?" : ""}:`, type, layout);
}

/** Prints a type after a head such as `id:`. In a file, a long union has a line for each member. */
export function printAfter(head: string, type: TsType, layout: Layout): string {
  const texts = type.map((member) => printAmong(type, member, layout));
  const line = texts.join(" | ") || "never";
  const isLong =
    line.length > WIDEST_UNION &&
    type.filter((member) => member.kind !== "simple" || member.text !== "null").length > 1;
  if (layout === "line" || !isLong) return `${head} ${line}`;
  return [head, ...texts.map((text) => indented(`| ${text.replace(/\n(?=.)/g, "\n  ")}`))].join("\n");
}

export function printMember(member: Member, layout: Layout = "line"): string {
  switch (member.kind) {
    case "simple":
      return member.text;
    case "array":
      return `${printOperand(member.element, layout)}[]`;
    case "tuple":
      return printTuple(member, layout);
    case "intersection":
      return member.parts.map((part) => printOperand(part, layout)).join(" & ");
    case "object":
      return printObject(member, layout);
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

function printTuple({ before, optional = [], rest, after }: TupleMember, layout: Layout): string {
  // TypeScript takes `type A = [A[]?] | null` for a circle, but accepts it with a label, as `[item1?: A[]]`.
  const printOptional = (type: TsType, index: number): string =>
    type.some(mayBeArray)
      ? `item${before.length + index + 1}?: ${printType(type, layout)}`
      : `${printOperand(type, layout)}?`;
  const elements = [
    ...before.map((type) => printType(type, layout)),
    ...optional.map(printOptional),
    ...(rest ? [`...${printOperand(rest, layout)}[]`] : []),
    ...after.map((type) => printType(type, layout)),
  ];
  return `[${elements.join(", ")}]`;
}

function printObject({ fields, index }: ObjectMember, layout: Layout): string {
  // In a file, `Record` may be the name of another type, and a type cannot refer to itself through it.
  if (fields.size === 0 && layout === "line") return `Record<string, ${printType(index ?? [])}>`;
  const entries = Array.from(
    fields,
    ([key, property]) => (layout === "file" ? printDoc(property.doc) : "") + printProperty(key, property, layout),
  );
  if (index || fields.size === 0) entries.push(printAfter("[key: string]:", index ?? [], layout));
  const isOneLine = layout === "line" || (fields.size === 0 && !entries[0]?.includes("\n"));
  return isOneLine ? `{ ${entries.join("; ")} }` : `{\n${entries.map((entry) => `${indented(entry)};\n`).join("")}}`;
}

function printAmong(type: TsType, member: Member, layout: Layout): string {
  const text = printMember(member, layout);
  return type.length > 1 && member.kind === "intersection" ? `(${text})` : text;
}

/** Prints a type that stands before `[]` or `?`, or beside `&`. */
function printOperand(type: TsType, layout: Layout): string {
  const text = printType(type, layout);
  return type.length > 1 || type[0]?.kind === "intersection" || text.startsWith("-") ? `(${text})` : text;
}

function indented(text: string): string {
  return `  ${text.replaceAll("\n", "\n  ")}`;
}
