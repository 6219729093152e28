// Decides what may be written in the place of something that a person wrote, or beside it.
import { formNamed } from "../../../compiler/forms/table.js";
import type { Syntax } from "../../../parser/ast.js";
import { type Draft, isLiteral, printDraft, type Spelling } from "../../../pattern-of/lasting/draft.js";
import { categoryOf, type Sample } from "../../../pattern-of/lasting/sample.js";
import { literalFor } from "../../../pattern-of/lasting/scalars.js";
import { draftFor } from "../../../pattern-of/lasting/write.js";
import { STRING } from "../../../utils/type-data/ts-type.js";
import { INTEGER_TYPES, narrowInteger } from "../../../utils/values/integers.js";
import { allSubpatternsOf } from "../syntax-parts.js";

/** The new pattern, or why there is none. */
type Outcome = Draft | "literal" | "format";

// More new cases than this are taken for data, and not for members of an enumeration.
const MOST_NEW_CASES = 5;
const WORDS_FOR_ANY_STRING = ["String", "string", "str"];
const WORDS_FOR_NOTHING = ["None", "absent"];

/** For a part that fitted none of its values. A literal gives way to a literal in the same quotes, and a type to a type. */
export function draftInPlaceOf(old: Syntax, samples: readonly Sample[], prefersSingleQuotes: boolean): Outcome {
  const spelling = spellingLike(old, prefersSingleQuotes);
  if (!statesValue(old)) return withFormatKept(old, samples, spelling);
  const draft = samples.some(isContainer) ? draftFor(samples, spelling) : literalsFor(samples, spelling);
  return draft && isLiteral(draft) ? draft : "literal";
}

/** The alternatives to add to a part that fitted other values, or that is a list of cases. */
export function draftBeside(old: Syntax, samples: readonly Sample[], prefersSingleQuotes: boolean): Outcome {
  if (old.kind === "literal") return "literal";
  const spelling = spellingLike(old, prefersSingleQuotes);
  if (!statesValue(old)) return withFormatKept(old, samples, spelling);
  // A type would swallow the cases of `"new" | "paid"`.
  const scalars = samples.filter((sample) => !isContainer(sample));
  const cases = literalsFor(scalars, spelling);
  if (!cases || cases.length > MOST_NEW_CASES) return "literal";
  return [...draftFor(samples.filter(isContainer), spelling), ...cases];
}

/** Whether the draft takes all the integers that the old type does, so that the type need not stay beside it. */
export function covers(draft: Draft, old: Syntax): boolean {
  const integers = INTEGER_TYPES.get(wordOf(old));
  const takes = (value: unknown): boolean =>
    draft.some(({ form, outline }) => form === "type" && typeNamed(String(outline))?.check.test(value));
  return integers !== undefined && [integers.min, integers.max].map(narrowInteger).every(takes);
}

/** Whether a type of numbers gives way to another, which takes numbers that it did not. */
export function widensNumbers(old: Syntax, samples: readonly Sample[]): boolean {
  return INTEGER_TYPES.has(wordOf(old)) && samples.some((sample) => categoryOf(sample) === "number");
}

/** Whether a field with this pattern may be left out. */
export function allowsAbsence(syntax: Syntax): boolean {
  if (syntax.kind === "generic") return syntax.name === "Option";
  if (syntax.kind === "binding") return syntax.pattern !== undefined && allowsAbsence(syntax.pattern);
  if (syntax.kind === "alternatives") return syntax.patterns.some(allowsAbsence);
  return WORDS_FOR_NOTHING.includes(wordOf(syntax));
}

function literalsFor(samples: readonly Sample[], spelling: Spelling): Draft | undefined {
  const distinct = new Map<string, Draft>();
  for (const sample of samples) {
    const literal = literalFor(sample, spelling);
    if (!literal) return undefined;
    distinct.set(printDraft([literal]), [literal]);
  }
  return [...distinct.values()].flat();
}

function withFormatKept(old: Syntax, samples: readonly Sample[], spelling: Spelling): Outcome {
  const strings = samples.filter((sample) => categoryOf(sample) === "string");
  const areOfAFormat = draftFor(strings, spelling).every(({ form, outline }) => form === "type" && isFormat(outline));
  const words = (old.kind === "alternatives" ? old.patterns : [old]).map(wordOf);
  return words.some(isFormat) && !areOfAFormat ? "format" : draftFor(samples, spelling);
}

function isFormat(word: unknown): boolean {
  return typeNamed(String(word))?.matches === STRING && !WORDS_FOR_ANY_STRING.includes(String(word));
}

function typeNamed(word: string): Extract<ReturnType<typeof formNamed>, { kind: "word" }> | undefined {
  const form = formNamed(word);
  return form?.kind === "word" ? form : undefined;
}

/** Whether the part spells out a value. The `null` of `String | null` is only part of a type. */
function statesValue(old: Syntax): boolean {
  const parts = allSubpatternsOf(old);
  const hasValue = parts.some((part) => part.kind === "literal" && part.value !== null);
  return hasValue || !parts.some((part) => isType(part) || part.kind === "todo");
}

function spellingLike(old: Syntax, prefersSingleQuotes: boolean): Spelling {
  const parts = allSubpatternsOf(old);
  return {
    isLiteral: statesValue(old) || parts.some(({ kind }) => kind === "todo"),
    prefersSingleQuotes: prefersSingleQuotes || parts.some((part) => part.kind === "literal" && part.singleQuoted),
  };
}

function isType(part: Syntax): boolean {
  return part.kind === "name" && !WORDS_FOR_NOTHING.includes(wordOf(part));
}

function wordOf(syntax: Syntax): string {
  return syntax.kind === "name" ? syntax.path.join("::") : "";
}

function isContainer(sample: Sample): boolean {
  return ["object", "array", "bytes"].includes(categoryOf(sample));
}
