// Writes values as JavaScript. Text from a server or a document only ever becomes a quoted literal.
import { escapeForTemplate } from "../../pattern-of/pattern-text.js";
import { quote } from "../../utils/text/escape.js";
import { isPlainObject } from "../../utils/values/kinds.js";

const WIDTH = 76;
const LONG_RUN = /([A-Za-z\d])\1{19,}/;

/** An expression that stands in place of a value. */
export class Expression {
  constructor(readonly code: string) {}
}

/** `room` is how many columns are left on the line where the literal starts. */
export function literal(value: unknown, room = Infinity, indent = ""): string {
  if (value instanceof Expression) return value.code;
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Buffer.isBuffer(value)) return `Buffer.from(${quote(value.toString())})`;
  if (!Array.isArray(value) && !isPlainObject(value)) return String(value);

  const entries = Array.isArray(value)
    ? value.map((element) => ({ start: "", part: element }))
    : Object.entries(value).map(([key, field]) => ({
        start: isShorthand(key, field) ? "" : `${keyLiteral(key)}: `,
        part: field,
      }));
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  const inner = entries.map(({ start, part }) => start + literal(part)).join(", ");
  const line = Array.isArray(value) || inner === "" ? open + inner + close : `{ ${inner} }`;
  if (line.length <= room || inner === "") return line;
  const deeper = `${indent}  `;
  const lines = entries.map(
    ({ start, part }) => `${deeper}${start}${literal(part, WIDTH - deeper.length - start.length, deeper)},`,
  );
  return [open, ...lines, indent + close].join("\n");
}

/** Text and expressions in turn, as a string or a template. */
export function template(pieces: readonly (string | Expression)[], tag = ""): string {
  if (pieces.every((piece) => typeof piece === "string")) return stringLiteral(pieces.join(""));
  const filled = pieces.filter((piece) => piece !== "");
  if (tag === "" && filled.length === 1) return (filled[0] as Expression).code;
  const escaped = (text: string): string =>
    quote(text)
      .slice(1, -1)
      .replace(/`|\$(?=\{)/g, "\\$&");
  return `${tag}\`${filled.map((piece) => (typeof piece === "string" ? escaped(piece) : `\${${piece.code}}`)).join("")}\``;
}

export function patternLiteral(text: string): string {
  return `match\`${escapeForTemplate(text)}\``;
}

/** `start` with its calls on one line if they fit, and otherwise on one each. */
export function chain(start: string, calls: readonly ((room: number, indent: string) => string)[]): string {
  const line = start + calls.map((call) => call(Infinity, "")).join("");
  if (line.length < WIDTH) return `${line};`;
  const [only] = calls;
  if (only && calls.length === 1) return `${start}${only(WIDTH - start.length, "")};`;
  return `${[start, ...calls.map((call) => `  ${call(WIDTH - 4, "  ")}`)].join("\n")};`;
}

function stringLiteral(text: string): string {
  const run = LONG_RUN.exec(text);
  if (!run) return quote(text);
  const [before, after] = [text.slice(0, run.index), text.slice(run.index + run[0].length)];
  const repeated = `${quote(run[1] as string)}.repeat(${run[0].length})`;
  return [before && quote(before), repeated, after && stringLiteral(after)].filter(Boolean).join(" + ");
}

function isShorthand(key: string, field: unknown): boolean {
  return field instanceof Expression && field.code === key && keyLiteral(key) === key;
}

function keyLiteral(key: string): string {
  // As a plain key, this one would set the prototype.
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key);
}
