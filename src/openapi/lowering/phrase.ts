// The brief text of a schema before it is printed, so that parentheses go by its structure.

interface Join {
  readonly operator: "|" | "&";
  readonly parts: readonly Phrase[];
}

/** A string needs no parentheses anywhere. */
export type Phrase = string | Join;

export const ANYTHING = "_";
export const NOTHING = "absent";

export function either(parts: readonly Phrase[]): Phrase {
  return joined("|", parts) ?? NOTHING;
}

export function both(parts: readonly (Phrase | undefined)[]): Phrase {
  const demands = parts.filter((part): part is Phrase => part !== undefined && part !== ANYTHING);
  return joined("&", demands) ?? ANYTHING;
}

export function printPhrase(phrase: Phrase): string {
  if (typeof phrase === "string") return phrase;
  // `&` binds more tightly than `|`.
  const printPart = phrase.operator === "&" ? printOperand : printPhrase;
  return phrase.parts.map(printPart).join(` ${phrase.operator} `);
}

/** For beside an operator that binds more tightly than any in the phrase. */
export function printOperand(phrase: Phrase): string {
  return typeof phrase === "string" ? phrase : `(${printPhrase(phrase)})`;
}

function joined(operator: Join["operator"], parts: readonly Phrase[]): Phrase | undefined {
  const flat = parts.flatMap((part) => (typeof part !== "string" && part.operator === operator ? part.parts : [part]));
  const distinct = [...new Map(flat.map((part) => [printPhrase(part), part])).values()];
  return distinct.length > 1 ? { operator, parts: distinct } : distinct[0];
}
