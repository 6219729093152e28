import { isRestestError } from "../errors/restest-error.js";
import { patternOf } from "../pattern-of/pattern-of.js";
import { MatchError } from "../report/match-error.js";
import { escapeControls } from "../text/escape.js";
import { describeThrown } from "../values/kinds.js";
import { type Command, commandOf } from "./arguments.js";
import { nameOf, readValue } from "./input.js";
import { runMatch } from "./match-command.js";
import { type Importer, importAll } from "./modules.js";
import { HELP, UsageError } from "./usage.js";

// The build fills this in.
declare const RESTEST_VERSION: string;

const MISMATCH = 1;
const BAD_INPUT = 2;

export async function main(words: readonly string[], importer: Importer): Promise<void> {
  process.stdout.on("error", endOnClosedPipe);
  process.stderr.on("error", endOnClosedPipe);
  try {
    const output = await run(commandOf(words), importer);
    if (output !== undefined) process.stdout.write(`${output}\n`);
  } catch (error) {
    process.exitCode = error instanceof MatchError ? MISMATCH : BAD_INPUT;
    const reason = error instanceof UsageError ? error.message : describeThrown(error);
    process.stderr.write(`${isRestestError(error) ? error.message : `restest: ${escapeControls(reason)}`}\n`);
  }
}

async function run(command: Command, importer: Importer): Promise<string | undefined> {
  switch (command.name) {
    case "help":
      return HELP;
    case "version":
      return RESTEST_VERSION;
    case "match":
      fitReportsToStandardError();
      return runMatch(command, importer);
    case "infer": {
      const value = await readValue(command.file);
      if (value === undefined) throw new UsageError(`${nameOf(command.file)} is empty`);
      return patternOf(value);
    }
    case "repl": {
      const { runRepl } = await import("./repl.js");
      await runRepl(command.url, await importAll(command.imports, importer));
      // Exit explicitly, because a timer or server that the user started in the REPL would keep the process alive.
      return new Promise(() => process.stdout.write("", () => process.exit()));
    }
  }
}

/**
 * Reports normally take their colour and width from standard output, but this command prints them to standard error.
 */
function fitReportsToStandardError(): void {
  const { isTTY, columns } = process.stderr;
  process.env.FORCE_COLOR ??= isTTY && process.env.TERM !== "dumb" ? "1" : "0";
  if (columns) process.env.COLUMNS ??= String(columns);
}

function endOnClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
  process.exit();
}
