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
  "Ada Alice Amir Anna Ben Carla Chloe Dan Dara Elena Emma Eva Farid Felix Grace Hana Hugo Iris Ivan Jonas Julia Kemi " +
    "Lena Leo Lucy Maria Mateo Maya Mei Nina Noah Nora Omar Oscar Paul Priya Ravi Rosa Ruth Sam Sara Theo Tomas Vera Yuki Zoe",
);
const SURNAME_STARTS = split(
  "Al Ash Bar Bel Black Brad Brent Brook Carl Clay Cran Craw Dal Dun East Fair Fen Glad Green Had Hal Har Hart Haw " +
    "Hay Hol Kings Lang Lind Mar Mil Mor New Nor Oak Pem Rad Red Rock Shel Stan Stock Thorn Wake Wal West Whit Win",
);
const SURNAME_ENDS = split(
  "bury by combe croft dale den field ford ham land ley low man mont more ridge ton well wick wood worth",
);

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
  return random.pick(SURNAME_STARTS) + random.pick(SURNAME_ENDS);
}

/** As in `Nora Ashford Whitley`. The middle name is what makes it unique. */
export function fullName(random: Random): string {
  return `${firstName(random)} ${lastName(random)} ${lastName(random)}`;
}

/** As in `nora4829137`. */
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

/** One of those that North America keeps for fiction. */
export function phoneNumber(random: Random): string {
  return `+1${random.pick(["202", "212", "312", "415"])}55501${drawn(DIGITS, 2, random)}`;
}

/** `id` for `author_id`, `authorId` and `authorID`. */
export function lastWordOf(key = ""): string {
  return /(?:[A-Z]?[a-z]+|[A-Z]+)$/.exec(key.slice(-20))?.[0].toLowerCase() ?? "";
}
