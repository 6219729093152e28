// Translates a class in brackets. What one JavaScript class cannot say becomes a lookahead before any character.
import { type Cursor, Untranslatable } from "./cursor.js";
import { literal, type Member, readEscape, readQuoted } from "./escapes.js";
import { posixClass } from "./named-classes.js";

export const ANY_CHARACTER = "[\\s\\S]";

const MOST_LEVELS = 20;
const POSIX_CLASS = /^\[:(\^?)(\w+):\]/;
/** A `]` at the start is a member in other languages. In JavaScript it ends the class, and no second one follows. */
const LEADING_BRACKET = /^\](?=(?:\\.|\[:\w+:\]|[^[\]\\])*\])/s;
const INTERSECTION = /^&&(?=\[|\\[pP])/;

/** The characters of a class, or of one side of its `&&`. */
interface Union {
  /** What fits between one pair of brackets. */
  members: string;
  /** Expressions for one character each. */
  readonly others: string[];
}

/** Reads a class from after its `[`, and gives an expression for one character. */
export function readClass(cursor: Cursor, level = 0): string {
  if (level > MOST_LEVELS) throw new Untranslatable(`classes nested more than ${MOST_LEVELS} deep`);
  const allowsNesting = level > 0 || closesWhenNested(cursor.rest);
  const isNegated = cursor.take(/^\^/) !== undefined;
  let union: Union = { members: cursor.take(LEADING_BRACKET) ? "\\]" : "", others: [] };
  const sides = [union];
  while (!cursor.take(/^\]/)) {
    if (cursor.isDone) throw new SyntaxError("A `[` is never closed");
    if (allowsNesting && cursor.take(INTERSECTION)) {
      union = { members: "", others: [] };
      sides.push(union);
    } else if (allowsNesting && /^-\[(?!:)/.test(cursor.rest)) {
      throw new Untranslatable("the subtraction of a class, `-[…]`");
    } else if (allowsNesting && !POSIX_CLASS.test(cursor.rest) && cursor.take(/^\[/)) {
      union.others.push(readClass(cursor, level + 1));
    } else {
      addMembers(cursor, union);
    }
  }
  if (sides.length === 1 && union.others.length === 0) return bracketed(union.members, isNegated);
  const tests = sides.map((side) => `(?=${alternativesOf(side)})`).join("");
  return `(?:${isNegated ? `(?!${tests})` : tests}${ANY_CHARACTER})`;
}

export function bracketed(members: string, isNegated = false): string {
  return `[${isNegated ? "^" : ""}${members}]`;
}

/** Java and Ruby open a class at a `[` inside one. Elsewhere it is a member, and then the brackets do not pair up. */
function closesWhenNested(rest: string): boolean {
  let open = 1;
  for (const [token] of rest.matchAll(/\\.|\[\\?\]|[[\]]/gs)) {
    // This is how a class lists both brackets.
    if (token === "[]" || token === "[\\]") return false;
    if (token === "[") open++;
    if (token === "]" && --open === 0) return true;
  }
  return false;
}

function addMembers(cursor: Cursor, union: Union): void {
  const quoted = readQuoted(cursor);
  if (quoted) {
    union.members += quoted.join("");
    return;
  }
  const first = readMember(cursor);
  if (first.isSet || !cursor.take(/^-(?=[^\]])/)) {
    add(first, union);
    return;
  }
  // Before a set, as in `[.-\w]`, a dash stands for itself.
  const last = readMember(cursor);
  union.members += first.source + (last.isSet ? literal("-") : "-");
  add(last, union);
}

function add({ source, isNegated }: Member, union: Union): void {
  if (isNegated) union.others.push(bracketed(source, true));
  else union.members += source;
}

function readMember(cursor: Cursor): Member {
  const posix = cursor.take(POSIX_CLASS);
  if (posix) {
    const source = posixClass(posix[2] ?? "");
    if (source === undefined) throw new Untranslatable(`the class \`${posix[0]}\``);
    return { source, isSet: true, isNegated: posix[1] === "^" };
  }
  if (cursor.take(/^\\b/)) return { source: "\\x08" };
  return cursor.take(/^\\/) ? readEscape(cursor) : { source: literal(cursor.takeCharacter()) };
}

function alternativesOf({ members, others }: Union): string {
  return (members === "" ? others : [bracketed(members), ...others]).join("|");
}
