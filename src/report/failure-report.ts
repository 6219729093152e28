import { type Failure, type Key, MOST_MISMATCHES } from "../compiler/walk/failure.js";
import { counted } from "../text/plural.js";
import { withoutCdataEnd } from "../text/reporters.js";
import { palette, terminalColumns } from "../text/terminal.js";
import { layOut } from "./layout.js";
import { Secrets } from "./secrets.js";
import { summarise } from "./summary.js";
import { drawTable } from "./table.js";

export interface ReportOptions {
  readonly secrets?: Secrets;
  /** A secret field is revealed when it is the mismatch, unless this returns true for its path. */
  readonly staysHidden?: (path: readonly Key[]) => boolean;
}

// In a log of unknown width, one long line is easier to search for than four short ones.
const WIDEST_LOG_LINE = 160;

/** The side-by-side table, and under it a line for each mismatch. */
export function renderFailure(failure: Failure, options: ReportOptions = {}): string {
  const { secrets = new Secrets(), staysHidden = (): boolean => false } = options;
  const colours = palette();
  const { rows, mismatches } = layOut(failure, { secrets, staysHidden });
  const unlisted = failure.count - mismatches.length;
  const lines = [
    ...drawTable(rows, terminalColumns(), colours),
    ...mismatches.flatMap((mismatch) => summarise(mismatch, terminalColumns(WIDEST_LOG_LINE), colours)),
    ...(unlisted > 0
      ? [
          colours.dim(
            `  … and ${failure.count >= MOST_MISMATCHES ? "at least " : ""}${counted(unlisted, "more mismatch", "more mismatches")}`,
          ),
        ]
      : []),
  ];
  return withoutCdataEnd(lines.join("\n"));
}
