// Strings. A natural one comes first, and where that misses a regex or a length, the text is spelt to fit them all.
import { countCodePoints } from "../utils/text/characters.js";
import { type Draft, drawLength, nearestLength } from "./draft.js";
import { FORMATS, type Format } from "./formats.js";
import { type Random, seededRandom } from "./random.js";
import { remembered } from "./remembered.js";
import type { Shape } from "./shape.js";
import { type Speller, spellerOf } from "./speller.js";
import {
  DIGITS,
  drawn,
  firstName,
  fullName,
  handle,
  LETTERS,
  lastName,
  lastWordOf,
  phoneNumber,
  phrase,
  slug,
} from "./words.js";

const USUAL_LENGTH = 10;
const LONGEST_EDGE = 10_000;
const MOST_DRAWN_CHARACTERS = 32;
const LETTER_A = 0x61;
const LAST_CODE_POINT = 0x10ffff;
const CHARACTERS = [...`${LETTERS}${DIGITS}ABCXYZ   -_.,'"\\/<>&%+=#?\n\téßñЖ日本😀`];
const HOST = /(?<=:\/\/(?:[^/@\s]*@)?)(?:[\w.-]+(?![^/@\s]*@)|\[[\da-f:.]+\])|(?<=\w@)[a-z\d-]+(?:\.[a-z\d-]+)+/gi;
const REPEATED_GROUP = /\)[*+{]/;
const MAILBOX = /^[\w.+-]+(?=@[a-z\d-]+(?:\.[a-z\d-]+)+$)/i;
const RESERVED_HOST = /(?:^|\.)(?:example(?:\.com|\.org|\.net)?|test|invalid)$/i;

type Writer = (draft: Draft, shape: Shape) => string;

const inFormat = (name: string): Writer => (FORMATS.get(name) as Format).make;
const inWords =
  (write: (random: Random) => string): Writer =>
  ({ random }) =>
    write(random);

/** The key only picks among the texts that fit, so that the result reads well. */
const BY_KEY: readonly (readonly [RegExp, Writer])[] = [
  [/e-?mails?(?:_?address)?$/i, inFormat("email")],
  [/ur[li]s?$|website$/i, inFormat("uri")],
  [/(?:_a|[a-z]A)t$/, inFormat("date-time")],
  [/(?:^d|_d|[a-z]D)ate$/, inFormat("date")],
  [/^(?:first|given)_?name$/i, inWords(firstName)],
  [/^(?:(?:last|family|sur)_?name|city)$/i, inWords(lastName)],
  [/^(?:user_?name|login)$/i, inWords(handle)],
  [/^(?:full_?|display_?)?name$/i, inWords(fullName)],
  [/phone(?:_?number)?$/i, inWords(phoneNumber)],
  [/^(?:street|address)$/i, ({ random }) => `${1 + random.below(999)} ${lastName(random)} Street`],
  [/^(?:zip|post|postal)_?code$|^zip$/i, ({ random }) => String(10_000 + random.below(90_000))],
  [/^country(?:_?code)?$/i, ({ random }) => random.pick(["US", "DE", "JP", "BR"])],
  [/^currency(?:_?code)?$/i, ({ random }) => random.pick(["USD", "EUR", "GBP"])],
  [/^(?:key|slug|sku|code|path|tags?)$/i, inWords(slug)],
];

/** A regex often describes one of these, which reads better than what is spelt from it. */
const FAMILIAR: readonly Writer[] = [
  inWords(slug),
  inWords(handle),
  ...["hostname", "email", "uri", "uuid", "date", "date-time"].map(inFormat),
];

export function hasText(shape: Shape): boolean {
  if (shape.earliest > shape.latest) return false;
  return shape.regexes.length === 0 || shape.view !== undefined || spellersOf(shape).length > 0;
}

export function makeText(shape: Shape, draft: Draft): string {
  const { random, wild, length } = draft;
  const { regexes, textRange } = shape;
  const counts = length === undefined ? shape.counts : [{ least: length, most: length }];
  const format = formatOf(shape);
  if (!format && regexes.length === 0) {
    if (textRange) return textInRange(textRange, shape, random);
    return wild ? anyText(anyLength(counts, draft), random) : fitted(naturalText(shape, draft), counts, random);
  }

  const natural = format ? format.make(draft, shape) : naturalText(shape, draft);
  if ((format || !wild) && fits(natural, counts, regexes)) return natural;
  const plainer = wild ? undefined : plainerText(shape, counts, natural.length, draft);
  if (plainer) return plainer;

  const spellers = spellersOf(shape);
  if (spellers.length === 0) return natural;
  if (wild) return random.pick(spellers).spell(counts, anyLength(counts, draft), draft) ?? natural;
  return spellers[0]?.spell(counts, format ? natural.length : USUAL_LENGTH, draft) ?? natural;
}

function plainerText(shape: Shape, counts: Shape["counts"], length: number, draft: Draft): string | undefined {
  const format = formatOf(shape);
  if (format) return format.usual && spellerOf([...shape.regexes, format.usual()], true).spell(counts, length, draft);
  const text = familiarFor(shape)[0]?.(draft, shape);
  return text && fits(text, counts, shape.regexes) ? text : undefined;
}

const familiarFor = remembered((shape: Shape): Writer[] => {
  const sample: Draft = { random: seededRandom(0), wild: false, optional: "none", usesExamples: false, size: 1 };
  return FAMILIAR.filter((write) => fits(write(sample, shape), shape.counts, shape.regexes));
});

function anyLength(counts: Shape["counts"], { random, size }: Draft): number {
  return drawLength(counts, random, USUAL_LENGTH, size < 1 ? USUAL_LENGTH : LONGEST_EDGE);
}

/** The example with a reserved host and a new mailbox, or `undefined` if the text has to be new each time. */
export function usableExample(example: string, shape: Shape, random: Random): string | undefined {
  if (formatOf(shape)?.isFresh) return undefined;
  const fresh = example.replace(MAILBOX, () => handle(random));
  return fresh.replace(HOST, (host) => (RESERVED_HOST.test(host) ? host : "example.com"));
}

function formatOf({ format, earliest, latest }: Shape): Format | undefined {
  const isInstant = earliest > -Infinity || latest < Infinity;
  return FORMATS.get(format ?? (isInstant ? "date-time" : ""));
}

function fits(text: string, counts: Shape["counts"], regexes: readonly RegExp[]): boolean {
  const length = countCodePoints(text);
  return nearestLength(counts, length) === length && regexes.every((regex) => matches(regex, text));
}

/** A regex such as `^(\w+)*!$` takes for ever to refuse a text, which its automaton does at once. */
function matches(regex: RegExp, text: string): boolean {
  const mayBacktrack = REPEATED_GROUP.test(regex.source);
  return (!mayBacktrack || spellerOf([regex], false).canSpell(text)) && text.search(regex) >= 0;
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
  if (length < text.length) return drawn(LETTERS, Math.min(length, nearestLength(counts, USUAL_LENGTH)), random);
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
  const first = low[shared]?.codePointAt(0) ?? (last === undefined ? LETTER_A : Math.max(0, last - LETTERS.length));
  const end = last ?? Math.min(first + LETTERS.length - 1, LAST_CODE_POINT);
  const between = first + Number(random.upTo(BigInt(Math.max(0, end - first))));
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
  for (const extra of narrowingsOf(shape)) {
    const all = [...shape.regexes, ...extra];
    const spellers = [spellerOf(all, true), spellerOf(all, false)];
    const reaching = spellers.filter((speller) => speller.lengthNear(shape.counts, 0) !== undefined);
    if (reaching.length > 0) return reaching;
  }
  return [];
});

/** What to join the shape's own regexes with, the best first. Only a regex of its own can lead to a real host. */
function narrowingsOf(shape: Shape): RegExp[][] {
  const alone = (format: Format | undefined): RegExp[][] => format?.regexes?.map((regex) => [regex]) ?? [];
  const stated = alone(formatOf(shape));
  if (shape.regexes.length === 0) return stated.slice(0, 1);
  if (stated.length > 0 || !shape.regexes.some(isForAnAddress)) return [...stated, []];
  return [...alone(FORMATS.get("email")).slice(0, 1), ...alone(FORMATS.get("uri")).slice(0, 1), []];
}
