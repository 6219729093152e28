import { COVERAGE_VARIABLE, readCoverageLogs } from "../openapi/coverage/coverage-log.js";
import { coverageText, totalText } from "../openapi/coverage/coverage-text.js";
import { tally } from "../openapi/coverage/tally.js";
import { openDocument } from "../openapi/document/open.js";
import { pathItemsOf } from "../openapi/operations/operation.js";
import { escapeControls } from "../utils/text/escape.js";
import type { CommandResult } from "./command.js";
import { runTestCommand } from "./test-command.js";

const BELOW_MINIMUM = 1;

interface CoverageArguments {
  readonly path: string;
  readonly testCommand: readonly string[];
  /** The share of the operations that has to be checked, in per cent. */
  readonly minimum: number;
  readonly printsJson: boolean;
}

export async function runCoverage({
  path,
  testCommand,
  minimum,
  printsJson,
}: CoverageArguments): Promise<CommandResult> {
  const document = openDocument(path);
  // A document whose paths cannot be listed is refused before the tests have taken their time.
  pathItemsOf(document);
  const { status, gathered } = await runTestCommand(testCommand, {
    variable: COVERAGE_VARIABLE,
    divertsOutput: printsJson,
    gather: readCoverageLogs,
  });
  const coverage = tally(document, gathered);
  const { checked, total } = coverage.operations;
  const isTooLow = (total === 0 ? 0 : (100 * checked) / total) < minimum;
  const shortfall = `The tests checked ${totalText(coverage.operations)} operations, which is below --min ${minimum}.`;
  if (isTooLow) process.stderr.write(`restest: ${shortfall}\n`);
  const output = printsJson
    ? JSON.stringify(coverage, null, 2).split("\n").map(escapeControls).join("\n")
    : coverageText(coverage, document.name);
  return { output, status: status === 0 && isTooLow ? BELOW_MINIMUM : status };
}
