// Prints values for reports. Everything here redacts and escapes, and avoids formatting what will not be shown.
import { types } from "node:util";
import { printKey } from "../parser/print.js";
import { escapeControls, quote } from "../utils/text/escape.js";
import { counted, grouped } from "../utils/text/plural.js";
import { REDACTED } from "../utils/text/redactor.js";
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import { bytesOf, classNameOf, type Fields, hasFields, isBytes, isPlainObject } from "../utils/values/kinds.js";
import { Secrets } from "./secrets.js";

interface PreviewOptions {
  readonly width: number;
  readonly secrets?: Secrets;
}

interface FormatOptions extends PreviewOptions {
  readonly maxLines: number;
  readonly colours?: Palette;
}

/** An array or an object, ready to be listed. */
export interface Container {
  readonly isArray: boolean;
  readonly opening: string;
  readonly closing: string;
  readonly size: number;
  keyAt(position: number): string | number;
}

/** A placeholder that is printed instead of an unreadable value. */
class Placeholder {
  constructor(readonly text: string) {}
}

const UNREADABLE = new Placeholder("[unreadable]");
const NARROWEST = 8;
const SHOWN_BYTES = 8;
const TOKEN = /"(?:[^"\\]|\\.)*"|…(?: [\d,]+ more)?|(?<![\w.])(?:-?\d[\d.e+-]*|true|false|null)(?![\w:])/g;

/** One line of at most `width` columns. */
export function previewValue(value: unknown, { width, secrets = new Secrets() }: PreviewOptions): string {
  return new Preview().of(value, secrets, Math.max(NARROWEST, width));
}

/** Indented lines, about `maxLines` at most. What fits on one line stays on one. */
export function formatValue(
  whole: unknown,
  { width, maxLines, secrets: outermost = new Secrets(), colours }: FormatOptions,
): string[] {
  const lines: string[] = [];
  const add = (value: unknown, secrets: Secrets, depth: number, label: string, comma: string): void => {
    const indent = "  ".repeat(depth);
    const room = Math.max(NARROWEST, width - displayWidth(indent + label + comma));
    const preview = new Preview();
    const text = preview.of(value, secrets, room);
    const hasRoomToOpen = indent.length < width / 2 && lines.length + depth + 2 < maxLines;
    const opens = preview.isCut && hasRoomToOpen && !isHiddenWhole(value, secrets);
    const container = opens ? containerOf(value) : undefined;
    if (!container) {
      lines.push(indent + label + text + comma);
      return;
    }
    lines.push(indent + label + container.opening);
    let position = 0;
    for (; position < container.size && lines.length + depth + 2 < maxLines; position++) {
      const key = container.keyAt(position);
      add(partOf(value, key), secrets.at(key), depth + 1, keyLabel(key, secrets), ",");
    }
    if (position < container.size) lines.push(`${indent}  … ${grouped(container.size - position)} more`);
    lines.push(indent + container.closing + comma);
  };
  add(whole, outermost, 0, "", "");
  return colours
    ? lines.map((line) => line.replace(TOKEN, (token, at) => highlight(token, line[at + token.length], colours)))
    : lines;
}

function highlight(token: string, following: string | undefined, { dim, green, yellow }: Palette): string {
  if (token.startsWith("…")) return dim(token);
  if (!token.startsWith('"')) return yellow(token);
  return following === ":" ? token : green(token);
}

export function containerOf(value: unknown): Container | undefined {
  try {
    if (Array.isArray(value))
      return { isArray: true, opening: "[", closing: "]", size: value.length, keyAt: (position) => position };
    if (!hasFields(value) || value instanceof Placeholder) return undefined;
    const keys = [...(types.isNativeError(value) ? ["message"] : []), ...Object.keys(value)];
    const opening = isPlainObject(value) ? "{" : `${truncate(escapeControls(classNameOf(value)), 40)} {`;
    return { isArray: false, opening, closing: "}", size: keys.length, keyAt: (position) => keys[position] as string };
  } catch {
    return undefined;
  }
}

/** Bytes that an array pattern was applied to. Elsewhere they print as a whole. */
export function bytesAsElements(value: unknown): Container | undefined {
  if (!isBytes(value)) return undefined;
  const size = bytesOf(value).length;
  return { isArray: true, opening: `<${counted(size, "byte")}> [`, closing: "]", size, keyAt: (position) => position };
}

/** Reads a field or an element. Returns a placeholder if its getter throws. */
export function partOf(container: unknown, key: string | number): unknown {
  try {
    return (container as Fields)[key];
  } catch {
    return UNREADABLE;
  }
}

function isHiddenWhole(value: unknown, secrets: Secrets): boolean {
  try {
    return secrets.hidesWhole(value);
  } catch {
    return true;
  }
}

/** `name: ` for a field, and nothing for an element. */
export function keyLabel(key: string | number, secrets: Secrets): string {
  return typeof key === "number" ? "" : `${truncate(printKey(secrets.scrub(key).slice(0, 200)), 60)}: `;
}

class Preview {
  /** Whether anything was left out for lack of room. */
  isCut = false;

  of(value: unknown, secrets: Secrets, room: number): string {
    if (typeof value === "string") return this.#string(value, secrets, room);
    if (isHiddenWhole(value, secrets)) return REDACTED;
    const container = containerOf(value);
    return this.#fit(
      container ? this.#container(value, container, secrets, room) : secrets.scrub(describe(value)),
      room,
    );
  }

  #string(value: string, secrets: Secrets, room: number): string {
    const shown = secrets.redact(value);
    if (shown === REDACTED && secrets.isUnderSecret) return REDACTED;
    const text = quote(shown.slice(0, room * 16));
    const inside = text.slice(0, -1);
    return `${this.#fit(inside, room - 1)}"`;
  }

  #container(
    value: unknown,
    { isArray, opening, closing, size, keyAt }: Container,
    secrets: Secrets,
    room: number,
  ): string {
    if (size === 0) return opening + closing;
    const padding = isArray ? "" : " ";
    const items: string[] = [];
    const more = (shown: number): string => (shown > 0 && room > 30 ? `… ${grouped(size - shown)} more` : "…");
    const text = (): string => `${opening}${padding}${items.join(", ")}${padding}${closing}`;
    let left = room - displayWidth(text());
    while (items.length < size) {
      const key = keyAt(items.length);
      const label = keyLabel(key, secrets);
      const space = left - displayWidth(label);
      if (space <= 0) break;
      const part = partOf(value, key);
      const isLast = items.length === size - 1;
      // A nested container always gets less room than its parent, so printing a cyclic value comes to an end.
      const partRoom = typeof part === "object" || isLast ? space : space - 3;
      const item = label + this.of(part, secrets.at(key), containerOf(part) ? partRoom : Math.max(NARROWEST, partRoom));
      if (displayWidth(item) > left || (partRoom < NARROWEST && item.endsWith("…"))) break;
      items.push(item);
      left -= displayWidth(item) + 2;
    }
    if (items.length === size) return text();
    this.isCut = true;
    const hasRoomForCount = (): boolean => displayWidth(text()) + 2 + more(items.length).length <= room;
    while (items.length > 1 && !hasRoomForCount()) items.pop();
    items.push(hasRoomForCount() ? more(items.length) : "…");
    return text();
  }

  #fit(text: string, room: number): string {
    const fitted = truncate(text, room);
    this.isCut ||= fitted !== text;
    return fitted;
  }
}

/** Describes a value that is neither a string nor a container. */
function describe(value: unknown): string {
  try {
    if (value instanceof Placeholder) return value.text;
    if (typeof value === "function") return escapeControls(`[function ${value.name}]`);
    if (typeof value !== "object" || value === null || types.isRegExp(value)) return escapeControls(String(value));
    if (types.isDate(value)) return `Date(${value.toJSON() ?? "invalid"})`;
    if (types.isMap(value) || types.isSet(value)) return `${escapeControls(classNameOf(value))}(${value.size})`;
    if (!isBytes(value)) return escapeControls(`[${classNameOf(value)}]`);
    const bytes = bytesOf(value);
    const start = bytes.toString("hex", 0, SHOWN_BYTES).replace(/../g, " $&");
    return `<${counted(bytes.length, "byte")}${start && ":"}${start}${bytes.length > SHOWN_BYTES ? " …" : ""}>`;
  } catch {
    return UNREADABLE.text;
  }
}
