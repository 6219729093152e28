// The text of a whole run: a table of the operations, the findings, the notes and the seed.
import { indented } from "../../http/excerpts/server-text.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted, grouped } from "../../utils/text/plural.js";
import { type Palette, palette, terminalColumns } from "../../utils/text/terminal.js";
import { displayWidth, padToWidth } from "../../utils/text/width.js";
import type { ExploreResult, Finding, Note } from "../result.js";

const WIDEST_ROUTE = 46;
const MOST_NAMED = 5;

/** How often each status came, by route. A request with no response counts under 0. */
export type Answers = ReadonlyMap<string, ReadonlyMap<number, number>>;

export function summaryText(result: ExploreResult, answers: Answers): string {
  const colours = palette();
  const { findings, notes } = result;
  const sections = [
    tableLines(answers, findings, colours),
    ...findings.map((finding, index) => findingLines(finding, index, colours)),
    ...(notes.length > 0 ? [noteLines(notes, colours)] : []),
    [totalsLine(result, colours)],
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}

export function totalsText({ findings, operations, requests, seed }: ExploreResult): string {
  const found = findings.length === 0 ? "No findings" : counted(findings.length, "finding");
  const reached = `${grouped(operations.reached)} of ${counted(operations.total, "operation")} reached`;
  return `${found}, ${reached}, ${counted(requests, "request")}, seed ${seed}`;
}

function totalsLine(result: ExploreResult, { bold, green, red }: Palette): string {
  const hasPassed = result.findings.length === 0 && result.operations.reached > 0;
  return bold((hasPassed ? green : red)(totalsText(result)));
}

function tableLines(answers: Answers, findings: readonly Finding[], colours: Palette): string[] {
  const { bold, dim, green, red, yellow } = colours;
  const routes = Array.from(answers.keys(), escapeControls);
  const width = Math.min(WIDEST_ROUTE, Math.max(0, ...routes.map(displayWidth)));
  const margin = " ".repeat(width + 4);
  const rows = Array.from(answers, ([route, statuses], index) => {
    const codes = [...statuses.keys()].sort((one, other) => (one || 999) - (other || 999));
    const isReached = codes.some((code) => code >= 200 && code < 300);
    const mark = findings.some(({ operation }) => operation === route)
      ? red("✗")
      : isReached
        ? green("✓")
        : yellow("-");
    const cells = codes.map((code) => `${code || "none"}×${grouped(statuses.get(code) ?? 0)}`);
    const paint = (cell: string): string => (/^[5n]/.test(cell) ? red : cell.startsWith("2") ? green : dim)(cell);
    const lines = wrapped(cells.length > 0 ? cells : ["not sent"], terminalColumns() - margin.length);
    const answered = lines.map((words) => words.map(cells.length > 0 ? paint : dim).join(" ")).join(`\n${margin}`);
    const name = routes[index] as string;
    return `${mark} ${displayWidth(name) > width ? `${name}\n${margin}` : padToWidth(name, width + 2)}${answered}`;
  });
  return [bold(`  ${padToWidth("Operation", width + 2)}Answers`), ...rows];
}

function findingLines(
  { kind, operation, message, test }: Finding,
  index: number,
  { bold, red, cyan }: Palette,
): string[] {
  return [
    bold(red(`${index + 1}. ${kind} in ${escapeControls(operation)}`)),
    "",
    message,
    "",
    "  The test to paste:",
    ...indented(test.split("\n").map(cyan), 4),
  ];
}

/** Operations with the same note share it. */
function noteLines(notes: readonly Note[], { bold, dim }: Palette): string[] {
  const byMessage = new Map<string, string[]>();
  for (const { operation, message } of notes) {
    const operations = byMessage.get(message) ?? [];
    byMessage.set(message, operation === null ? operations : [...operations, escapeControls(operation)]);
  }
  const lines = [...byMessage].flatMap(([message, operations]) => {
    if (operations.length === 0) return paragraph(message, 2);
    const unnamed = operations.length - MOST_NAMED;
    const shown = unnamed > 1 ? [...operations.slice(0, MOST_NAMED), `and ${grouped(unnamed)} more`] : operations;
    const listed = shown.map((name, index) => (index < shown.length - 1 ? `${name},` : name));
    const names = wrapped(listed, terminalColumns() - 2);
    return [...names.map((line) => `  ${line.join(" ")}`), ...paragraph(message, 4).map(dim)];
  });
  return [bold("Notes"), ...lines];
}

/** The text within the terminal's width. Lines after the first are set in. */
export function paragraph(text: string, margin: number, hang = 2): string[] {
  const lines = wrapped(text.split(" "), terminalColumns() - margin - hang);
  return lines.map((words, index) => " ".repeat(index === 0 ? margin : margin + hang) + words.join(" "));
}

function wrapped(words: readonly string[], width: number): string[][] {
  const lines: string[][] = [];
  for (const word of words) {
    const line = lines.at(-1);
    if (line && displayWidth([...line, word].join(" ")) <= width) line.push(word);
    else lines.push([word]);
  }
  return lines;
}
