import { once } from "node:events";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import { start } from "node:repl";
import { PassThrough } from "node:stream";
import { inspect } from "node:util";
import type { Context } from "../http/client/context.js";
import { isPattern } from "../pattern/pattern.js";
import { isRestestError } from "../utils/errors/restest-error.js";
import { palette, terminalColumns } from "../utils/text/terminal.js";
import { type Fields, isPlainObject } from "../utils/values/kinds.js";
import { feedLines } from "./piped-lines.js";
import { UsageError } from "./usage.js";

// For an `import *`, the bundler would add an export of its own to that entry.
const library: typeof import("../index.js") = createRequire(import.meta.url)("../index.js");

const GREETING = 'Try: response = await api.get("/"), then patternOf(response.body). Ctrl+D leaves.';

/** Runs until the input ends, then closes `api`. */
export async function runRepl(url: string | undefined, imported: Fields): Promise<void> {
  const api = imported.api instanceof library.Context && url === undefined ? imported.api : contextFor(url);
  const printer = new Printer();
  const scope: Record<string, unknown> = { ...library, ...imported, api };
  // The imported module may export the library's `patternOf` again, or one of its own.
  if (scope.patternOf === library.patternOf) scope.patternOf = printer.patternOf;
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const input = terminal ? process.stdin : new PassThrough();
  if (terminal) console.log(`${printer.text(api)}\n${palette().dim(GREETING)}`);

  const server = start({
    input,
    output: process.stdout,
    terminal,
    prompt: terminal ? "restest> " : "",
    ignoreUndefined: true,
    writer: (value) => printer.text(value),
  });
  const define = (): void => {
    for (const [name, value] of Object.entries(scope)) {
      Object.defineProperty(server.context, name, { value, writable: true, configurable: true, enumerable: true });
    }
  };
  define();
  server.on("reset", define);

  const exited = once(server, "exit");
  if (terminal) server.setupHistory(process.env.RESTEST_HISTORY ?? join(homedir(), ".restest_history"), () => {});
  const isWhole = input instanceof PassThrough ? await feedLines(server, input) : true;
  await exited;
  await api.close();
  if (!isWhole) throw new UsageError("the input ends in the middle of a statement, which was not run");
}

function contextFor(url: string | undefined): Context {
  try {
    if (url !== undefined) return new library.Context(/^[\w.-]+:\d+(?:\/|$)/.test(url) ? `http://${url}` : url);
    return process.env.RESTEST_BASE_URL ? library.Context.fromEnv() : new library.Context();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

class Printer {
  #inferred: string | undefined;

  /** Remembers the result, so that the REPL prints it without quotes, ready to paste. */
  readonly patternOf = (value: unknown): string => {
    this.#inferred = library.patternOf(value);
    return this.#inferred;
  };

  text(value: unknown): string {
    if (isPattern(value) || (value === this.#inferred && value !== undefined)) return String(value);
    if (isRestestError(value)) return `${value.name}: ${value.message}`;
    if (isPlainObject(value) && value.ok === false && isRestestError(value.error)) {
      return `{ ok: false, error }\n${this.text(value.error)}`;
    }
    return inspect(value, { colors: palette().isColorSupported, depth: 6, breakLength: terminalColumns() });
  }
}
