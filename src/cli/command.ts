import type { Importer } from "./modules.js";

/** What one command of `restest` takes and does. Each is a file in commands/, and a row in commands/table.ts. */
export interface Command {
  /** Its line in the help: how it is called, after `restest`, and what it does. */
  readonly usage: readonly [call: string, summary: string];
  readonly options: Readonly<Record<string, Option>>;
  /** Whether it takes another command after `--`, as `testCommand`. Elsewhere those words are operands. */
  readonly runsTests?: boolean;
  run(given: Given, importer: Importer): Promise<CommandResult>;
}

/** An option means the same in every command that has it. */
export interface Option {
  /** What the help calls its value, such as `FILE`. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

export interface Given {
  readonly operands: readonly string[];
  /** The options that were given, each with its values in order. A switch has none. */
  readonly options: ReadonlyMap<string, readonly string[]>;
  readonly testCommand: readonly string[];
}

export interface CommandResult {
  /** Printed on standard output, with a line end. */
  readonly output?: string;
  /** The exit status. The default is 0. */
  readonly status?: number;
}
