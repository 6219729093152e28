// Shows edits as diffs, and asks about them.
import { createInterface } from "node:readline";
import { structuredPatch } from "diff";
import type { Proposal } from "../../tools/update/update.js";
import { escapeControls } from "../../utils/text/escape.js";
import { palette } from "../../utils/text/terminal.js";

const CONTEXT_LINES = 2;
const ANSWERS = ["yes", "no", "all", "quit"] as const;

type Answer = (typeof ANSWERS)[number];

export function say(...lines: readonly string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function show({ label, before, after, notes }: Proposal): void {
  const { bold, dim, green, red, yellow } = palette();
  const [old, next] = [before, after].map((text) => `${text.replace(/\r\n?/g, "\n").trimEnd()}\n`) as [string, string];
  const { hunks } = structuredPatch("", "", old, next, "", "", { context: CONTEXT_LINES });
  const paint = (line: string): string => {
    const printable = `${line[0]} ${line.slice(1).split("\t").map(escapeControls).join("\t")}`.trimEnd();
    if (line.startsWith("+")) return green(printable);
    return line.startsWith("-") ? red(printable) : dim(printable);
  };
  const lines = hunks.flatMap((hunk, index) => [...(index > 0 ? [dim("  …")] : []), ...hunk.lines.map(paint)]);
  say("", bold(escapeControls(label)), ...lines, ...notes.map((note) => yellow(`! ${escapeControls(note)}`)));
}

/** Returns the edits that the user takes. The end of the input counts as "quit". */
export async function ask(proposals: readonly Proposal[]): Promise<Proposal[]> {
  // The terminal itself edits the line, and turns Ctrl+C into a signal.
  const input = createInterface({ input: process.stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  const answerTo = async (index: number): Promise<Answer> => {
    for (;;) {
      process.stdout.write(`Apply edit ${index + 1} of ${proposals.length}? [y]es, [n]o, [a]ll, [q]uit: `);
      const { done, value } = await lines.next();
      if (done) return "quit";
      const typed = value.trim().toLowerCase();
      const answer = ANSWERS.find((word) => typed !== "" && word.startsWith(typed));
      if (answer) return answer;
    }
  };
  const taken: Proposal[] = [];
  let answer: Answer = "no";
  for (const [index, proposal] of proposals.entries()) {
    show(proposal);
    if (answer !== "all") answer = await answerTo(index);
    if (answer === "quit") break;
    if (answer !== "no") taken.push(proposal);
  }
  input.close();
  return taken;
}
