// Strings. A natural one comes first, and where that misses a regex or a length, the text is spelt to fit them all.
import { countCodePoints } from "../utils/text/characters.js";
import { type Draft, drawLength, nearestLength } from "./draft.js";
import { FORMATS, type Format } from "./formats.js";
import { remembered } from "./goal.js";
import type { Random } from "./random.js";
import type { Shape } from "./shape.js";
import { type Speller, spellerOf } from "./speller.js";
import { DIGITS, drawn, firstName, handle, LETTERS, lastName, lastWordOf, phrase, slug } from "./words.js";

const LONGEST_EDGE = 10_000;
const MOST_DRAWN_CHARACTERS = 32;
const CHARACTERS = [...`${LETTERS}${DIGITS}ABCXYZ   -_.,'"\\/<>&%+=#?\n\téßñЖ日本😀`];
const HOST = /(?<=:\/\/(?:[^/@\s]*@)?|\w@)[a-z\d-]+(?:\.[a-z\d-]+)+/gi;
const RESERVED_HOST = /(?:^|\.)(?:example(?:\.com|\.org|\.net)?|test|invalid)$/i;

/** The key only picks among the texts that fit, so that the result reads well. */
const BY_KEY: readonly (readonly [RegExp, (draft: Draft, shape: Shape) => string])[] = [
  [/e-?mails?(?:_?address)?$/i, (draft, shape) => formatted("email", draft, shape)],
  [/ur[li]s?$|website$/i, (draft, shape) => formatted("uri", draft, shape)],
  [/^(?:first|given)_?name$/i, ({ random }) => firstName(random)],
  [/^(?:last|family|sur)_?name$/i, ({ random }) => lastName(random)],
  [/^(?:user_?name|login)$/i, ({ random }) => handle(random)],
  [/^(?:full_?|display_?)?name$/i, ({ random }) => `${firstName(random)} ${lastName(random)}`],
  [
    /phone(?:_?number)?$/i,
    ({ random }) => `+1${random.pick(["202", "212", "312", "415"])}55501${drawn(DIGITS, 2, random)}`,
  ],
  [/^(?:key|slug|sku|code|tags?)$/i, ({ random }) => slug(random)],
];

export function hasText(shape: Shape): boolean {
  if (shape.earliest > shape.latest) return false;
  return shape.regexes.length === 0 || shape.view !== undefined || spellersOf(shape).length > 0;
}

export function makeText(shape: Shape, draft: Draft): string {
  const { random, wild, size, length } = draft;
  const counts = length === undefined ? shape.counts : [{ least: length, most: length }];
  const format = formatOf(shape);
  const anyLength = (): number => drawLength(counts, random, size < 1 ? 0 : 12, size < 1 ? 0 : LONGEST_EDGE);
  if (!format && shape.textRange && shape.regexes.length === 0) return textInRange(shape.textRange, shape, random);
  if (!format && shape.regexes.length === 0)
    return wild ? anyText(anyLength(), random) : fitted(naturalText(shape, draft), counts, random);

  const natural = format?.make(draft, shape) ?? (wild ? undefined : naturalText(shape, draft));
  if (natural !== undefined && fits(natural, { counts, regexes: shape.regexes })) return natural;
  const spellers = spellersOf(shape);
  if (spellers.length === 0) return natural ?? "";
  const speller = wild ? random.pick(spellers) : (spellers[0] as Speller);
  const text = speller.spell(counts, wild ? anyLength() : ((format && natural?.length) ?? 10), draft);
  return text ?? natural ?? "";
}

/** The example with a reserved host, or `undefined` if the text has to be new each time. */
export function usableExample(example: string, shape: Shape): string | undefined {
  if (formatOf(shape)?.isFresh) return undefined;
  return example.replace(HOST, (host) => (RESERVED_HOST.test(host) ? host : "example.com"));
}

function formatOf({ format, earliest, latest }: Shape): Format | undefined {
  const isInstant = earliest > -Infinity || latest < Infinity;
  return FORMATS.get(format ?? (isInstant ? "date-time" : ""));
}

function formatted(name: string, draft: Draft, shape: Shape): string {
  return (FORMATS.get(name) as Format).make(draft, shape);
}

function fits(text: string, { counts, regexes }: Pick<Shape, "counts" | "regexes">): boolean {
  const length = countCodePoints(text);
  return nearestLength(counts, length) === length && regexes.every((regex) => text.search(regex) >= 0);
}

function naturalText(shape: Shape, draft: Draft): string {
  const { name = "", random } = draft;
  if (lastWordOf(name) === "id") return drawn(LETTERS + DIGITS, 12, random);
  const [, make] = BY_KEY.find(([key]) => key.test(name)) ?? [];
  return make ? make(draft, shape) : phrase(random);
}

/** Text that is too long gives way to letters, since cutting it would lose what makes it differ. */
function fitted(text: string, counts: Shape["counts"], random: Random): string {
  const length = nearestLength(counts, text.length);
  if (length < text.length) return drawn(LETTERS, Math.min(length, nearestLength(counts, 10)), random);
  return length === text.length
    ? text
    : text.padEnd(length - 1, ` ${phrase(random).toLowerCase()}`) + random.pick(LETTERS);
}

function anyText(length: number, random: Random): string {
  const count = Math.min(length, MOST_DRAWN_CHARACTERS);
  const characters = Array.from({ length: count }, () => random.part(() => random.pick(CHARACTERS)));
  return characters.join("") + "a".repeat(length - count);
}

/** It starts as the lower end does, and then has a character between those of the two ends. */
function textInRange({ from, to }: NonNullable<Shape["textRange"]>, { counts }: Shape, random: Random): string {
  const [low, high] = [[...from], [...(to ?? "")]];
  let shared = 0;
  while (shared < low.length && low[shared] === high[shared]) shared++;
  const last = high[shared]?.codePointAt(0);
  const first = low[shared]?.codePointAt(0) ?? Math.max(0, Math.min(97, (last ?? 123) - 26));
  const between = first + Number(random.upTo(BigInt(Math.max(0, (last ?? Math.min(first + 25, 0x10ffff)) - first))));
  const start = between === first && low.length > 0 ? low : [...low.slice(0, shared), String.fromCodePoint(between)];
  const length = nearestLength(counts, start.length);
  return start.slice(0, length).join("") + drawn(LETTERS, length - start.length, random);
}

function isForAnAddress({ source }: RegExp): boolean {
  const outsideClasses = source.replace(/\[(?:\\.|[^\]\\])*\]/g, "");
  return /@|:\\\/\\\//.test(outsideClasses);
}

/** The ways to spell the shape that reach one of its lengths. The first is the more natural. */
const spellersOf = remembered((shape: Shape): Speller[] => {
  const { regexes, counts } = shape;
  const stated = formatOf(shape)?.regexes ?? [];
  // A regex for an address gets a reserved host too, if it allows one.
  const implied = regexes.some(isForAnAddress) ? ["email", "uri"] : [];
  const guesses = implied.map((name) => FORMATS.get(name)?.regexes?.slice(0, 1) ?? []);
  const extras =
    stated.length > 0 ? stated.slice(0, regexes.length > 0 ? undefined : 1).map((regex) => [regex]) : [...guesses, []];
  for (const extra of extras) {
    const all = [...regexes, ...extra];
    const spellers = all.length > 0 ? [spellerOf(all, true), spellerOf(all, false)] : [];
    const reaching = spellers.filter((speller) => speller.lengthNear(counts, 0) !== undefined);
    if (reaching.length > 0) return reaching;
  }
  return stated.length > 0 && regexes.length > 0 ? [spellerOf(regexes, false)] : [];
});
