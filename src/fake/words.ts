// Readable text. It has enough chance in it that a unique column takes many thousands.
import type { Random } from "./random.js";

const split = (text: string): string[] => text.split(" ");

const ADJECTIVES = split(
  "amber brisk calm clear cosy early fresh gentle golden green handy light neat quiet silver sunny",
);
const NOUNS = split(
  "basket bridge candle canvas garden harbour kettle lantern meadow notebook orchard pebble river studio teapot window",
);
const FIRST_NAMES = split(
  "Ada Amir Ben Chloe Dara Elena Farid Grace Hana Ivan Jonas Kemi Lena Mateo Nora Omar Priya Rosa Sam Tomas Uma Vera Yuki Zoe",
);
const SYLLABLES = [..."bdfghklmnprstv"].flatMap((consonant) => [..."aeio"].map((vowel) => consonant + vowel));
const ENDINGS = split("berg by dale field ford land ley man mont ni nov rez ski son ton vic well wood");

export const LETTERS = "abcdefghijklmnopqrstuvwxyz";
export const DIGITS = "0123456789";

export function drawn(characters: string, length: number, random: Random): string {
  let text = "";
  while (text.length < length) text += random.pick(characters);
  return text;
}

export function firstName(random: Random): string {
  return random.pick(FIRST_NAMES);
}

export function lastName(random: Random): string {
  const name = random.pick(SYLLABLES) + random.pick(SYLLABLES) + random.pick(SYLLABLES) + random.pick(ENDINGS);
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** As in `nora482913`. */
export function handle(random: Random): string {
  return firstName(random).toLowerCase() + drawn(DIGITS, 7, random);
}

/** As in `quiet-harbour-482913`. */
export function slug(random: Random): string {
  return `${random.pick(ADJECTIVES)}-${random.pick(NOUNS)}-${drawn(DIGITS, 6, random)}`;
}

/** As in `Quiet harbour 482913`. */
export function phrase(random: Random): string {
  const text = slug(random).replaceAll("-", " ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `id` for `author_id`, `authorId` and `authorID`. */
export function lastWordOf(key = ""): string {
  return /(?:[A-Z]?[a-z]+|[A-Z]+)$/.exec(key.slice(-20))?.[0].toLowerCase() ?? "";
}
