import { MatchError } from "../report/match-error.js";
import { isRestestError } from "../utils/errors/restest-error.js";
import { escapeControls } from "../utils/text/escape.js";
import { describeThrown } from "../utils/values/kinds.js";
import { type Invocation, invocationOf } from "./arguments.js";
import type { CommandResult } from "./command.js";
import { helpText } from "./help.js";
import { Interrupted } from "./interrupts.js";
import type { Importer } from "./modules.js";
import { UsageError } from "./usage.js";

// The build fills this in.
declare const RESTEST_VERSION: string;

const MISMATCH = 1;
const BAD_INPUT = 2;

export async function main(words: readonly string[], importer: Importer): Promise<void> {
  process.stdout.on("error", endOnClosedPipe);
  process.stderr.on("error", endOnClosedPipe);
  try {
    const { output, status } = await run(invocationOf(words), importer);
    if (status !== undefined) process.exitCode = status;
    if (output !== undefined) process.stdout.write(`${output}\n`);
  } catch (error) {
    if (error instanceof Interrupted) {
      process.kill(process.pid, error.signal);
      return;
    }
    process.exitCode = error instanceof MatchError ? MISMATCH : BAD_INPUT;
    const reason = error instanceof UsageError ? error.message : describeThrown(error);
    process.stderr.write(`${isRestestError(error) ? error.message : `restest: ${escapeControls(reason)}`}\n`);
  }
}

async function run(invocation: Invocation, importer: Importer): Promise<CommandResult> {
  if (invocation === "help") return { output: helpText() };
  if (invocation === "version") return { output: RESTEST_VERSION };
  return invocation.command.run(invocation.given, importer);
}

function endOnClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
  process.exit();
}
