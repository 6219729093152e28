// Draws the rows as two aligned columns, or as one block above the other in a narrow terminal.
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth, padToWidth } from "../utils/text/width.js";
import type { Row } from "./layout.js";

type Side = "actual" | "expected";
type Titles = Readonly<Record<Side, string>>;

const MARK = "  !! ";
const NO_MARK = " ".repeat(MARK.length);
const DIVIDER = " │ ";
const NARROWEST_SIDE_BY_SIDE = 60;
const NARROWEST_COLUMN = 29;
const WIDEST_TABLE = 160;

export function drawTable(rows: readonly Row[], columns: number, colours: Palette, isSent = false): string[] {
  const titles = { actual: isSent ? "Value sent" : "Value returned", expected: "Pattern expected" };
  const room = Math.min(Math.max(columns, 20), WIDEST_TABLE) - MARK.length;
  return columns < NARROWEST_SIDE_BY_SIDE
    ? stacked(rows, titles, room, colours)
    : sideBySide(rows, titles, room - DIVIDER.length, colours);
}

function sideBySide(rows: readonly Row[], titles: Titles, room: number, colours: Palette): string[] {
  const wanted = (side: Side): number =>
    Math.max(titles[side].length, ...rows.map((row) => displayWidth(cell(row, side, room))));
  const mostForLeft = Math.max(Math.floor(room / 2), room - wanted("expected"));
  const left = Math.min(Math.max(NARROWEST_COLUMN, wanted("actual")), mostForLeft);
  const divider = (right: string): string => colours.dim(right ? DIVIDER : DIVIDER.trimEnd()) + right;
  const heading = NO_MARK + colours.bold(padToWidth(titles.actual, left)) + divider(colours.bold(titles.expected));
  const lines = rows.map((row) => {
    const actual = paint(padToWidth(cell(row, "actual", left), left), row, "actual", colours);
    const expected = paint(cell(row, "expected", room - left), row, "expected", colours);
    return markOf(row, colours) + actual + divider(expected);
  });
  return [heading, ...lines];
}

function stacked(rows: readonly Row[], titles: Titles, room: number, colours: Palette): string[] {
  return (["actual", "expected"] as const).flatMap((side) => [
    `  ${colours.bold(titles[side])}`,
    ...rows.flatMap((row) => {
      const text = cell(row, side, room);
      return text === "" ? [] : markOf(row, colours) + paint(text, row, side, colours);
    }),
  ]);
}

function cell(row: Row, side: Side, width: number): string {
  const indent = Math.min(row.depth * 2, Math.floor(width / 2));
  const text = row[side](width - indent);
  return text === "" ? "" : " ".repeat(indent) + text;
}

function markOf({ tone }: Row, { bold, red }: Palette): string {
  return tone === "mismatch" ? bold(red(MARK)) : NO_MARK;
}

function paint(text: string, { tone }: Row, side: Side, { dim, green, red }: Palette): string {
  if (tone === "plain" || text === "") return text;
  if (tone === "fold") return dim(text);
  return side === "actual" ? red(text) : green(text);
}
