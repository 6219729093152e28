// Runs the user's test command, whose processes report back through files in a private folder.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { library } from "../utils/lazy/library.js";
import { palette } from "../utils/text/terminal.js";
import { deferringSignals } from "./interrupts.js";
import { SignalRelay } from "./signal-relay.js";
import { UsageError } from "./usage.js";

const LAST_OUTPUT_WAIT = 500;

interface Gathering<T> {
  /** The environment variable in which the command's processes find the folder. */
  readonly variable: string;
  /** Sends the command's standard output to standard error, which leaves ours for data. */
  readonly divertsOutput?: boolean;
  /** Sees the command's output, which then reaches the user through this process. */
  readonly onOutput?: ((piece: Buffer, stream: "stdout" | "stderr") => void) | undefined;
  /** Writes what the processes are to read. */
  prepare?(folder: string): void;
  /** Reads what they wrote. The folder is removed after this. */
  gather(folder: string): T;
}

interface TestRun<T> {
  /** The exit status, as a shell gives it: 128 and the signal's number if a signal ended the command. */
  readonly status: number;
  readonly gathered: T;
}

/** A signal reaches the command once. Once that has ended and the folder is gone, this throws `Interrupted`. */
export function runTestCommand<T>(words: readonly string[], gathering: Gathering<T>): Promise<TestRun<T>> {
  const { onOutput, divertsOutput } = gathering;
  let child: ChildProcess | undefined;
  const relay = new SignalRelay((signal) => child?.kill(signal));
  const run = async (): Promise<TestRun<T>> => {
    // Only its owner can enter a folder from `mkdtemp`, which matters because what is reported may hold credentials.
    const folder = mkdtempSync(join(resolve(tmpdir()), "restest-"));
    try {
      gathering.prepare?.(folder);
      child = library("cross-spawn")(words[0] as string, words.slice(1), {
        env: { ...(onOutput && colourSetting()), ...process.env, [gathering.variable]: folder },
        stdio: onOutput ? ["inherit", "pipe", "pipe"] : ["inherit", divertsOutput ? 2 : "inherit", "inherit"],
      });
      const [status] = await Promise.all([statusOf(child, words), onOutput && passOnOutput(child, onOutput)]);
      return { status, gathered: gathering.gather(folder) };
    } finally {
      // A process that outlives the command may still be adding files.
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  };
  return deferringSignals(run, (signal) => relay.relay(signal)).finally(() => relay.close());
}

/** A runner that writes to a pipe cannot see that its output ends up in a terminal. */
function colourSetting(): { FORCE_COLOR?: string } {
  const areTerminals = process.stdout.isTTY && process.stderr.isTTY;
  return areTerminals && palette().isColorSupported ? { FORCE_COLOR: "1" } : {};
}

/** Resolves at the end of the output. A server that the command leaves running keeps the pipes open, and is not waited for. */
function passOnOutput(child: ChildProcess, onOutput: NonNullable<Gathering<unknown>["onOutput"]>): Promise<void> {
  const pipes = [child.stdout, child.stderr] as Socket[];
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.on("data", (piece: Buffer) => {
      onOutput(piece, stream);
      process[stream].write(piece);
    });
  }
  return new Promise((resolve) => {
    child.once("close", () => resolve());
    child.once("exit", () => {
      const stopWaiting = (): void => {
        for (const pipe of pipes) pipe.unref();
        resolve();
      };
      // What the pipes still hold is read between the timer and the immediate, even on a busy machine.
      setTimeout(() => setImmediate(stopWaiting), LAST_OUTPUT_WAIT).unref();
    });
  });
}

async function statusOf(child: ChildProcess, [program = ""]: readonly string[]): Promise<number> {
  try {
    const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return status ?? 128 + constants.signals[signal];
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const advice = /\s/.test(program) ? "Leave out the quotes around it." : `For a package's, write: npx ${program}`;
    throw new UsageError(`cannot run \`${program}\`: ${code === "ENOENT" ? `no such command. ${advice}` : code}`);
  }
}
