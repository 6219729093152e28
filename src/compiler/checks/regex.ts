import { PatternError, type Site } from "../../lexer/pattern-error.js";
import type { RegexLiteral } from "../../parser/ast.js";
import { printRegex } from "../../parser/print.js";
import type { BindingRecord, Leaf } from "../model.js";
import { STRINGS } from "./value-kinds.js";

interface RegexLeaf extends Leaf {
  readonly regex: RegExp;
}

/** The regex that a check searches with, if it is that kind of check. */
export function regexOf(leaf: Leaf): RegExp | undefined {
  return (leaf as Partial<RegexLeaf>).regex;
}

/** A regex in a hole, whose groups bind nothing. It works on a copy, so the user's `lastIndex` plays no part. */
export function regexCheck(original: RegExp): RegexLeaf {
  const regex = new RegExp(original.source, original.flags);
  return {
    kind: "leaf",
    demands: STRINGS,
    regex,
    test(value): boolean {
      regex.lastIndex = 0;
      return typeof value === "string" && regex.test(value);
    },
    print: (_context, redactor) => printRegex(regex.source, regex.flags, redactor),
  };
}

/** A regex in the pattern's text, whose named groups bind. */
export function regexLiteralCheck(literal: RegexLiteral, site: Site): Leaf {
  const [regex, names] = compileRegex(literal, site);
  return {
    ...regexCheck(regex),
    names,
    bindInto(value: unknown, record: BindingRecord): boolean {
      regex.lastIndex = 0;
      const groups = typeof value === "string" ? regex.exec(value)?.groups : undefined;
      if (groups) for (const name of names) record[name] = groups[name];
      return groups !== undefined;
    },
  };
}

function compileRegex({ body, flags }: RegexLiteral, site: Site): [RegExp, string[]] {
  try {
    const regex = new RegExp(body, flags);
    // The empty alternative matches at once, and the result lists every named group.
    return [regex, Object.keys(new RegExp(`|${body}`, flags).exec("")?.groups ?? {})];
  } catch (error) {
    const reason = (error as Error).message.split(": ").at(-1);
    const fix = /flags/i.test(reason ?? "") ? "Inside a regex, write `\\/` for a slash." : undefined;
    throw new PatternError(site, `This regex is not valid: ${reason}`, fix);
  }
}
