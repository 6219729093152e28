// The escapes that mean the same inside a class and outside it.
import { type Cursor, Untranslatable } from "./cursor.js";
import { propertyClass } from "./named-classes.js";

/** One character, or a set of them, as JavaScript writes it between a class's brackets. */
export interface Member {
  readonly source: string;
  readonly isSet?: boolean;
  readonly isNegated?: boolean;
}

const CONTROLS: ReadonlyMap<string, string> = new Map([
  ["a", "\\x07"],
  ["e", "\\x1b"],
]);

/** Reads what follows a backslash. */
export function readEscape(cursor: Cursor): Member {
  const set = cursor.take(/^[dswDSW]/);
  if (set) return { source: `\\${set[0]}`, isSet: true };
  const property = cursor.take(/^([pP])(?:\{(\^?)([^{}]*)\}|([A-Z]))/);
  if (property) return propertyMember(property);
  const same = cursor.take(/^(?:[fnrtv]|c[A-Za-z]|x[\da-fA-F]{2}|u[\da-fA-F]{4})/);
  if (same) return { source: `\\${same[0]}` };
  const hex = cursor.take(/^(?:[xu]\{([\da-fA-F]+)\}|U([\da-fA-F]{8}))/);
  if (hex) return { source: `\\u{${hex[1] ?? hex[2]}}` };
  const octal = cursor.take(/^[0-3]?[0-7]{1,2}/);
  if (octal) return { source: `\\x${Number.parseInt(octal[0], 8).toString(16).padStart(2, "0")}` };

  const character = cursor.takeCharacter();
  // A backslash at the very end stays, for `RegExp` to refuse.
  if (character === "") return { source: "\\" };
  const control = CONTROLS.get(character);
  if (control) return { source: control };
  if (/[A-Za-z\d]/.test(character)) throw new Untranslatable(`the escape \`\\${character}\``);
  return { source: literal(character) };
}

/** Reads `\Q…\E`, and gives its characters as literals. */
export function readQuoted(cursor: Cursor): string[] | undefined {
  const quoted = cursor.take(/^\\Q(.*?)(?:\\E|$)/s);
  return quoted && Array.from(quoted[1] ?? "", literal);
}

export function literal(character: string): string {
  if (character === "-") return "\\x2d";
  return character.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
}

function propertyMember([text, letter, caret, name, shortName]: RegExpExecArray): Member {
  const source = propertyClass(name ?? shortName ?? "");
  if (source === undefined) throw new Untranslatable(`the class \`\\${text}\``);
  return { source, isSet: true, isNegated: (letter === "P") !== (caret === "^") };
}
