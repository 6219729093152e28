import picocolors from "picocolors";
import { mayReportToFile } from "./reporters.js";

export type Palette = ReturnType<typeof picocolors.createColors>;

const DEFAULT_COLUMNS = 100;

/** Returns the colours to use now. picocolors' own detection is not used, since it enables colour in every CI log. */
export function palette(): Palette {
  return picocolors.createColors(wantsColour() && !mayReportToFile());
}

export function terminalColumns(whereUnknown = DEFAULT_COLUMNS): number {
  const stated = Number(process.env.COLUMNS);
  return stated > 0 ? Math.floor(stated) : process.stdout?.columns || whereUnknown;
}

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return process.stdout?.isTTY === true && TERM !== "dumb";
}

/** The method by which a value tells `util.inspect` and the REPL how it prints. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
