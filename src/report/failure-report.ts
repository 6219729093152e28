import { type Failure, type Key, MOST_MISMATCHES } from "../compiler/failure.js";
import { counted } from "../utils/text/plural.js";
import { palette, terminalColumns } from "../utils/text/terminal.js";
import { findingLines, hintLines } from "./findings.js";
import { layOut } from "./layout.js";
import { MismatchView } from "./mismatch-view.js";
import { condense } from "./repeats.js";
import { Secrets } from "./secrets.js";
import { summarise } from "./summary.js";
import { drawTable } from "./table.js";
import { todoAdvice } from "./todo-lines.js";

interface ReportOptions {
  readonly secrets?: Secrets;
  /** A secret field is revealed when it is the mismatch, unless this returns true for its path. */
  readonly staysHidden?: (path: readonly Key[]) => boolean;
  /** Whether the value is what the test sent. */
  readonly isSent?: boolean;
}

// In a log of unknown width, one long line is easier to search for than four short ones.
const WIDEST_LOG_LINE = 160;
const MOST_TEXTS_QUOTED = 3;
const MOST_FAILURES_SEARCHED = 1000;
const MOST_DECODED_VALUES = 25;

/** The side-by-side table, and under it a line for each mismatch. */
export function renderFailure(failure: Failure, options: ReportOptions = {}): string {
  const { staysHidden = (): boolean => false } = options;
  let secrets = (options.secrets ?? new Secrets()).knowing(failure.value);
  for (const decoded of decodedValuesIn(failure)) secrets = secrets.knowing(decoded);
  const colours = palette();
  const condensed = condense(failure);
  const { rows, entries } = layOut(condensed, { secrets, staysHidden });
  const mismatches = entries.filter((entry) => entry instanceof MismatchView);
  const unlisted = condensed.count - mismatches.length;
  const columns = terminalColumns(WIDEST_LOG_LINE);
  const quoted = new Set(mismatches.filter(({ isLongText }) => isLongText).slice(0, MOST_TEXTS_QUOTED));
  const lines = drawTable(rows, terminalColumns(), colours, options.isSent);
  for (const entry of entries) {
    if (entry instanceof MismatchView) lines.push(...summarise(entry, columns, colours, quoted.has(entry)));
    else lines.push(...findingLines(entry, secrets, columns, colours));
  }
  if (unlisted > 0) {
    const atLeast = failure.count >= MOST_MISMATCHES ? "at least " : "";
    lines.push(colours.dim(`  … and ${atLeast}${counted(unlisted, "more mismatch", "more mismatches")}`));
  }
  for (const hint of failure.hints ?? []) lines.push(...hintLines(hint, secrets, columns, colours));
  if (mismatches.some(({ reason }) => reason.isTodo)) lines.push(...todoAdvice(columns, colours));
  return lines.join("\n");
}

/** What views made of the value's parts. A credential in one of them cannot be found in its encoded form. */
function decodedValuesIn(root: Failure): unknown[] {
  const failures = [root];
  for (const { children } of failures) {
    for (const child of children.values()) {
      if (failures.length === MOST_FAILURES_SEARCHED) break;
      failures.push(child);
    }
  }
  const decoded = failures.slice(1).filter(({ decoding }) => decoding);
  return decoded.slice(0, MOST_DECODED_VALUES).map(({ value }) => value);
}
