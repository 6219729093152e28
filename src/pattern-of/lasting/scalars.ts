// Writes strings and numbers: as a literal if it will last, and otherwise as the narrowest type or shape that will.
import { printPrimitive } from "../../compiler/checks/equality.js";
import { firstType, LONGEST_LITERAL, numberTypes, type TypeName } from "../scalars.js";
import { type Alternative, type Draft, quoted, type Spelling } from "./draft.js";
import {
  isAboutNow,
  isRecentTime,
  regexFor,
  type Stretch,
  stretchesOf,
  stretchesOfAddress,
  stretchesOfNumbered,
} from "./generated.js";
import { type Sample, type ScalarSample, scalarOf } from "./sample.js";

const FORMATS: readonly TypeName[] = ["Uuid", "DateTime", "IsoDate", "NaiveDateTime", "HttpDate"];
const ANY_STRING: Alternative = { outline: "String", form: "type" };
// Where one id is this large, the next may well not fit in 32 bits.
const NEAR_32_BITS = 1e9;
const EXCERPT_LENGTH = 60;
// An id such as "basic" or "EUR" is a name that somebody chose.
const CHOSEN_ID = /^(?:[a-z]{0,12}|[A-Z]{1,5})$/;
const HEADINGS = /<(title|h1)\b[^<>]{0,100}>[^<]{1,100}<\/\1>/gi;

/** For the place of a literal that a person wrote, which says that the value is fixed. There is none if it cannot be. */
export function literalFor(sample: Sample, spelling: Spelling): Alternative | undefined {
  if (sample === null || typeof sample === "boolean") return { outline: String(sample), form: "literal" };
  if (sample.kind === "absent") return { outline: "absent", form: "literal" };
  if (!("text" in sample) || sample.mark === "credential" || sample.mark === "address") return undefined;
  return isAboutNow(scalarOf(sample)) ? undefined : spelledOut(sample, spelling);
}

function spelledOut(sample: ScalarSample, spelling: Spelling): Alternative | undefined {
  const value = scalarOf(sample);
  if (typeof value === "number" && !Number.isFinite(value)) return undefined;
  return { outline: typeof value === "string" ? quoted(value, spelling) : printPrimitive(value), form: "literal" };
}

/** The literal, if the samples are one short value. */
function sharedLiteral(samples: readonly ScalarSample[], spelling: Spelling): Alternative | undefined {
  const [first] = samples as [ScalarSample];
  const isShared = samples.every(({ text }) => text === first.text) && first.text.length <= LONGEST_LITERAL;
  return spelling.isLiteral && isShared ? spelledOut(first, spelling) : undefined;
}

export function numbersDraft(samples: readonly ScalarSample[], spelling: Spelling): Draft {
  const willLast = samples.every(({ text, mark }) => !mark && !isRecentTime(Number(text)));
  const literal = willLast && sharedLiteral(samples, spelling);
  if (literal) return [literal];
  const needsRoom = samples.some(({ text }) => Math.abs(Number(text)) >= NEAR_32_BITS);
  const types = numberTypes(samples.map(scalarOf), needsRoom);
  return types.map((outline) => ({ outline, form: outline.startsWith("(") ? "shape" : "type" }));
}

export function stringsDraft(samples: readonly ScalarSample[], spelling: Spelling): Draft {
  const texts = samples.map(({ text }) => text);
  const isLong = texts.some(({ length }) => length > LONGEST_LITERAL);
  const isSecret = samples.some(({ mark }) => mark === "credential");
  const isMadeUp = !isLong && samples.some(holdsMadeUpPart);
  const literal = !isSecret && !isMadeUp && sharedLiteral(samples, spelling);
  if (literal) return [literal];
  const format = firstType(FORMATS, texts);
  if (format) return [{ outline: format, form: "type" }];
  const hasShape = isLong || (isMadeUp && !isSecret);
  if (!hasShape || texts.includes("")) return [ANY_STRING];

  const regexes = isSecret ? [] : sharedRegexes(samples, isLong ? excerptRegexes : wholeRegex);
  if (regexes.length === 0) return [{ outline: `!= ${quoted("", spelling)}`, form: "shape" }];
  return [{ outline: regexes.join(" & "), form: "shape" }];
}

function holdsMadeUpPart(sample: ScalarSample): boolean {
  const { text, mark } = sample;
  return mark === "address" || (mark === "id" && !CHOSEN_ID.test(text)) || stretchesIn(sample).some(hasShape);
}

function hasShape({ shape }: Stretch): boolean {
  return shape !== undefined;
}

function stretchesIn({ text, mark }: ScalarSample): Stretch[] {
  if (mark === "address") return stretchesOfAddress(text);
  return mark === "numbered" ? stretchesOfNumbered(text) : stretchesOf(text);
}

function sharedRegexes(samples: readonly ScalarSample[], regexesOf: (sample: ScalarSample) => string[]): string[] {
  // A text may repeat its object's id by chance, and then does so in only some samples.
  const isNumbered = samples.some(({ mark }) => mark === "numbered");
  const alike = samples.map(
    (sample): ScalarSample => (isNumbered && !sample.mark ? { ...sample, mark: "numbered" } : sample),
  );
  const [first = [], ...others] = alike.map(regexesOf);
  return first.filter((regex) => others.every((other) => other.includes(regex)));
}

/** A regex that keeps all of the text but what is made up. */
function wholeRegex(sample: ScalarSample): string[] {
  const stretches = sample.mark === "id" ? stretchesOfId(sample.text) : stretchesIn(sample);
  return stretches.some(hasShape) ? [`/^${regexFor(stretches)}$/`] : [];
}

/** Only a prefix such as `cus_` or `INV-` is known to stay in an id. */
function stretchesOfId(id: string): Stretch[] {
  const [, prefix, rest = ""] = /^([a-z]{1,12}_(?=[A-Za-z\d]+$)|[A-Za-z]{1,12}-(?=\d+$))(.+)$/.exec(id) ?? [];
  if (prefix) return [{ text: prefix }, { text: rest, shape: prefix.endsWith("_") ? "\\w+" : "\\d+" }];
  if (/^\d{1,20}$/.test(id)) return [{ text: id, shape: "\\d+" }];
  const stretches = stretchesOf(id);
  return stretches.length === 1 ? stretches : [];
}

/** What tells a long text from an error page: its title and first heading, or else how it starts. */
function excerptRegexes(sample: ScalarSample): string[] {
  const headings = Array.from(sample.text.matchAll(HEADINGS), ([text]) => text).slice(0, 2);
  if (headings.length > 0) return headings.map((text) => `/${regexFor(stretchesIn({ ...sample, text }))}/`);
  // The cut comes after the search, so that it cannot leave half a date.
  const start: Stretch[] = [];
  let room = EXCERPT_LENGTH;
  for (const stretch of stretchesIn({ ...sample, text: sample.text.slice(0, LONGEST_LITERAL) })) {
    if (room <= 0) break;
    start.push({ ...stretch, text: stretch.text.slice(0, room) });
    room -= stretch.text.length;
  }
  // One long word, such as an encoded file, has no start that means anything.
  return start.some(({ text }) => /[\s,<]/.test(text)) ? [`/^${regexFor(start)}/`] : [];
}
