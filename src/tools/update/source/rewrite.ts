// Carries edits of patterns over to the text of their file.
import { type Span, spansInFile } from "../../inspect/index.js";
import { applyReplacements, type Edit, type TextStyle } from "../editing/replacement.js";
import { textOfSource } from "../protocol.js";
import { allowsLineEnds, type Literal, spelledIn } from "./literals.js";
import type { Location } from "./locate.js";
import type { SourceFile } from "./source-file.js";
import { typeArgumentEdits } from "./type-argument.js";

const LINE_WIDTH = 100;

/** How new text in the literal has to look. */
export function textStyleOf({ file, literal }: Location): TextStyle {
  return {
    step: indentStepOf(file.text),
    width: allowsLineEnds(literal) ? LINE_WIDTH : Number.POSITIVE_INFINITY,
    prefersSingleQuotes: literal.quote === '"',
    lead: file.lineBefore(literal.span.start + 1),
  };
}

/** A tab, or the number of spaces by which a line is most often indented further than the one before. */
function indentStepOf(text: string): string {
  const counts = new Map<string, number>();
  let previous = "";
  for (const [indent] of text.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    const step = indent.startsWith(previous) ? indent.slice(previous.length) : "";
    if (step !== "") counts.set(step, (counts.get(step) ?? 0) + 1);
    previous = indent;
  }
  const [commonest] = [...counts].sort(([, first], [, second]) => second - first);
  return commonest?.[0] ?? "  ";
}

export function textWithEdits(file: SourceFile, edits: ReadonlyMap<Literal, Edit>): string {
  const inFile = [...edits].flatMap(([literal, edit]) => {
    const spans = spansInFile(literal, file.text);
    const inPattern = edit.replacements.map(({ span, text }) => {
      const { start } = spans[span.start] as Span;
      const { start: end } = spans[span.end] as Span;
      return { span: { start, end }, text: spelledIn(literal, text, lineEndNear(file.text, start)) };
    });
    return [...typeArgumentEdits(literal, edit), ...inPattern];
  });
  return applyReplacements(file.text, inFile);
}

/** The edited file, unless parsing it again shows anything but the intended patterns in the same places. */
export function fileWithEdits(file: SourceFile, edits: ReadonlyMap<Literal, Edit>): SourceFile | undefined {
  const edited = file.withText(textWithEdits(file, edits));
  const intended = file.calls.literals.map((literal) => textOfSource((edits.get(literal) ?? literal).source));
  const found = edited.calls.literals.map(({ source }) => textOfSource(source));
  const isAsIntended = found.length === intended.length && found.every((text, index) => text === intended[index]);
  return isAsIntended ? edited : undefined;
}

/** The end of the line, or in the last line of the one before, since a file may mix them. */
function lineEndNear(text: string, offset: number): string {
  const own = /\r\n?|\n/.exec(text.slice(offset))?.[0];
  return own ?? /(\r\n?|\n)[^\r\n]*$/.exec(text)?.[1] ?? "\n";
}
