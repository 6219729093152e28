// Tells apart two strings that a terminal draws alike.

import { lazyRegex } from "../lazy/once.js";
import { unicodeEscape } from "./escape.js";
import { commonLength, hunksOf } from "./hunks.js";
import { grouped } from "./plural.js";

export interface Lookalikes {
  /** Names the code points that differ. */
  readonly note: string;
  /** Escapes those characters in a printed string, so that the two sides no longer read the same. */
  reveal(printed: string): string;
}

const MOST_NAMED = 4;
const LONGEST_COMPARED = 10_000;
const NOT_ASCII = /[^\0-\x7f]/;
const INVISIBLE = lazyRegex(String.raw`(?! )[\p{Z}\p{Default_Ignorable_Code_Point}\u2800]`);
const UNDRAWN = lazyRegex(String.raw`[\p{Z}\p{Default_Ignorable_Code_Point}\u2800\t]`, "gu");
const SCRIPTS = ["Cyrillic", "Greek", "Armenian", "Cherokee"].map((name) => ({
  name,
  letters: lazyRegex(String.raw`\p{Script=${name}}`),
}));
const UNLIKE_LATIN = lazyRegex(
  String.raw`[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]` +
    "|[бджзилфцчшщыэюяБДЖИЛФЦЧШЩЫЭЮЯδζθλξπφψΔΘΛΞΠΣΦΨΩ]",
);
const PUNCTUATION = lazyRegex(String.raw`^\p{P}+$`);

/** Returns `undefined` unless every difference between the strings is hard to see. */
export function lookalikesOf(wanted: string, actual: string): Lookalikes | undefined {
  if (wanted === actual || !(NOT_ASCII.test(wanted) || NOT_ASCII.test(actual))) return undefined;
  const skipped = Math.max(0, commonLength(wanted, actual) - LONGEST_COMPARED / 2);
  const charactersOf = (text: string): string[] => [...text.slice(skipped, skipped + LONGEST_COMPARED)];
  const ours = charactersOf(wanted);
  const theirs = charactersOf(actual);
  const isCut = Math.min(wanted.length, actual.length) > skipped + LONGEST_COMPARED;
  const differences = hunksOf(ours.length, theirs.length, (one, other) => ours[one] === theirs[other])
    // Cutting both at one length makes their ends differ.
    .filter((hunk) => !isCut || hunk.actual.end < theirs.length)
    .map((hunk) => ({
      at: skipped + hunk.actual.start + 1,
      lacked: ours.slice(hunk.expected.start, hunk.expected.end).join(""),
      got: theirs.slice(hunk.actual.start, hunk.actual.end).join(""),
    }));
  const isOtherForm = wanted.normalize() === actual.normalize();
  const areAllHard = differences.every(({ lacked, got }) => looksAlike(lacked, got));
  if (differences.length === 0 || !(isOtherForm || areAllHard || drawn(wanted) === drawn(actual))) return undefined;

  const phrases = differences.slice(0, MOST_NAMED).map(({ at, lacked, got }) => {
    const place = `at character ${grouped(at)}`;
    if (got === "") return `it lacks ${named(lacked)} ${place}`;
    return `it has ${named(got)} ${place}${lacked && ` in place of ${named(lacked)}`}`;
  });
  if (differences.length > MOST_NAMED) phrases.push(`and ${grouped(differences.length - MOST_NAMED)} more`);
  if (isOtherForm) phrases.unshift("the same letters in another Unicode form");
  // In a Russian word with one Latin letter, the Cyrillic letters that both sides have stay readable.
  const telling = new Set(
    differences
      .flatMap(({ lacked, got }) => [...lacked, ...got])
      .filter(
        (character) => INVISIBLE().test(character) || !(wanted.includes(character) && actual.includes(character)),
      ),
  );
  const escaped = (character: string): string =>
    telling.has(character) ? character.split("").map(unicodeEscape).join("") : character;
  return { note: phrases.join("; "), reveal: (printed) => printed.replace(/[^\0-\x7f]/gu, escaped) };
}

function drawn(text: string): string {
  return text.normalize("NFKC").replace(UNDRAWN(), "");
}

function looksAlike(first: string, second: string): boolean {
  if (!NOT_ASCII.test(first + second)) return false;
  const one = drawn(first);
  const other = drawn(second);
  if (one === other) return true;
  const ours = [...one];
  const theirs = [...other];
  return ours.length === theirs.length && ours.every((character, at) => couldPassFor(character, theirs[at] as string));
}

/** One of the two has to be outside ASCII, and neither may be plainly of another alphabet. */
function couldPassFor(first: string, second: string): boolean {
  if (first === second) return true;
  if (!NOT_ASCII.test(first + second) || UNLIKE_LATIN().test(first) || UNLIKE_LATIN().test(second)) return false;
  return (
    NOT_ASCII.test(first) !== NOT_ASCII.test(second) ||
    scriptOf(first) !== scriptOf(second) ||
    PUNCTUATION().test(first + second)
  );
}

function scriptOf(text: string): string | undefined {
  return SCRIPTS.find(({ letters }) => letters().test(text))?.name;
}

function named(text: string): string {
  const characters = [...text];
  const names = characters.slice(0, MOST_NAMED).map((character) => {
    const code = `U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}`;
    if (INVISIBLE().test(character)) return `an invisible ${code}`;
    const script = scriptOf(character);
    return script ? `a ${script} ${code}`.replace(/^a A/, "an A") : code;
  });
  return names.join(", ") + (characters.length > MOST_NAMED ? ", …" : "");
}
