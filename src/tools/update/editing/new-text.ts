// Writes the text for values that a pattern did not expect.
import { formNamed } from "../../../compiler/forms/table.js";
import type { Syntax } from "../../../parser/ast.js";
import { printKey } from "../../../parser/print.js";
import { escapeForTemplate, patternText } from "../../../pattern-of/pattern-text.js";
import { type Sample, valueOfSample } from "../../../pattern-of/sample.js";
import { STRING as STRING_TYPE } from "../../../utils/type-data/ts-type.js";
import { INTEGER_TYPES, narrowInteger } from "../../../utils/values/integers.js";
import { indentOf, type Layout } from "./replacement.js";

export interface Writing extends Pick<Layout, "step" | "width" | "prefersSingleQuotes"> {
  readonly lineBefore: string;
  readonly isLiteral: boolean;
}

// So short a text stays on one line, even where that line is too long already.
const NEVER_BROKEN = 40;
const STRING = /"((?:[^"\\]|\\.)*)"/g;

export function textFor(samples: readonly Sample[], writing: Writing): string {
  const { lineBefore, step, width, isLiteral } = writing;
  const column = Math.min(lineBefore.length, width - NEVER_BROKEN);
  const margins = { column, indent: indentOf(lineBefore), step, width };
  return requoted(patternText(samples.map(valueOfSample), { isLiteral, isLasting: true, margins }), writing);
}

export function keyText(key: string, writing: Writing): string {
  return requoted(escapeForTemplate(printKey(key)), writing);
}

function requoted(text: string, { prefersSingleQuotes }: Writing): string {
  if (!prefersSingleQuotes) return text;
  return text.replace(STRING, (whole, inside: string) => (/['"]/.test(inside) ? whole : `'${inside}'`));
}

/** The alternatives at the top of a text from `textFor`, with what is inside strings and brackets left out. */
export function outerAlternativesOf(text: string): string[] {
  let outer = text.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, "");
  for (let before = ""; before !== outer; ) [before, outer] = [outer, outer.replace(/[[{<(][^[\]{}<>()]*[\]}>)]/g, "")];
  return outer.split(" | ");
}

/** Whether the new text takes all that a literal or a type does, so that it need not stay as an alternative. */
export function covers(text: string, old: Syntax): boolean {
  const words = outerAlternativesOf(text);
  const checks = words.flatMap((word) => {
    const form = formNamed(word);
    return form?.kind === "word" ? form.check : [];
  });
  const takes = (value: unknown): boolean => checks.some((check) => check.test(value));
  if (old.kind === "literal") return takes(old.value);
  const word = old.kind === "name" ? old.path.join("::") : "";
  const integers = INTEGER_TYPES.get(word);
  if (integers) return [integers.min, integers.max].every((end) => takes(narrowInteger(end)));
  const form = formNamed(word);
  return words.includes("String") && form?.kind === "word" && form.matches === STRING_TYPE;
}
