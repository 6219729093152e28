import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from "node:child_process";
import type { Socket } from "node:net";
import { library } from "../../utils/lazy/library.js";
import { setImmediate, waitAtMost } from "../clock.js";

const GRACE = 2000;
const OUTPUT_KEPT = 64 * 1024;
const LULL = 20;
const MOST_LULLS = 5;
const HAS_GROUPS = process.platform !== "win32";

const running = new Set<ProcessGroup>();

/** Runs when this process exits, and kills the groups that have no watchdog. */
function killAll(): void {
  for (const group of running) if (!group.isWatched) group.kill();
}

/** A command and all its descendants. They neither keep this process alive nor outlive it. */
export class ProcessGroup {
  /** The end of what it has written to its standard output and error. */
  output = "";
  /** How many characters it has written in all. */
  printed = 0;
  /** How the command ended, once it has. */
  exitText: string | undefined;
  /** Resolves when the command has ended, its children are gone and all output is in. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  readonly #watchdog: ChildProcess | undefined;
  #isStopping = false;

  constructor(command: string, args: readonly string[], options: Pick<SpawnOptions, "cwd" | "env">) {
    // On Windows, `npm` and the like are batch files, which Node alone cannot start.
    const start = library("cross-spawn");
    const child = start(command, args, { ...options, detached: HAS_GROUPS, stdio: "pipe", windowsHide: true });
    this.#child = child;
    this.ended = new Promise((resolve) => child.once("close", () => resolve()).once("error", () => resolve()));
    child.on("error", ({ code }: NodeJS.ErrnoException) => {
      this.exitText ??= `could not be started (${code})`;
    });
    if (child.pid === undefined) return;

    child.once("exit", (code, signal) => {
      this.exitText = signal ? `was ended by ${signal}` : `exited with code ${code}`;
      if (!this.#isStopping) this.kill();
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding("utf8").on("data", (text: string) => {
        this.output = (this.output + text).slice(-OUTPUT_KEPT);
        this.printed += text.length;
      });
    }
    unrefWithPipes(child);
    this.#watchdog = HAS_GROUPS ? startWatchdog(child.pid) : undefined;
    if (running.size === 0) process.on("exit", killAll);
    running.add(this);
  }

  get isWatched(): boolean {
    return this.#watchdog?.pid !== undefined;
  }

  /** What it has written since `printed` had this value. Output can trail a response, so this waits for a lull. */
  async outputSince(mark: number): Promise<string> {
    for (let waits = 0, seen = -1; waits < MOST_LULLS && seen !== this.printed; waits++) {
      seen = this.printed;
      await waitAtMost(LULL, this.ended);
      // After a stall, the timer fires before the pipes are read.
      await new Promise((resolve) => setImmediate(resolve));
    }
    return this.printed === mark ? "" : this.output.slice(mark - this.printed);
  }

  /** Asks the group to end, and kills what is left of it after two seconds. */
  async stop(): Promise<void> {
    if (!running.has(this)) return;
    this.#isStopping = true;
    this.#signal("SIGTERM");
    await waitAtMost(GRACE, this.ended);
    this.kill();
    await waitAtMost(GRACE, this.ended);
    for (const stream of this.#child.stdio) stream?.destroy();
  }

  kill(): void {
    if (!running.delete(this)) return;
    if (running.size === 0) process.off("exit", killAll);
    this.#signal("SIGKILL");
    // The system may now reuse the group's id, so the watchdog must not signal it.
    this.#watchdog?.kill("SIGKILL");
  }

  #signal(signal: NodeJS.Signals): void {
    const pid = this.#child.pid as number;
    try {
      if (HAS_GROUPS) process.kill(-pid, signal);
      else if (this.exitText === undefined) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    } catch {
      // The group has ended already.
    }
  }
}

/**
 * Ends the group even if this process is killed, when no exit handler runs. The watchdog is a shell that waits for its
 * pipe from this process to close. It sends SIGTERM before SIGKILL, so that a supervisor such as Docker's client can
 * stop what it started elsewhere.
 */
function startWatchdog(group: number): ChildProcess {
  const script = 'read -r _; kill -s TERM -- "-$1" && { sleep 1; kill -s KILL -- "-$1"; }';
  const watchdog = spawn("/bin/sh", ["-c", script, "restest-watchdog", String(group)], {
    cwd: "/",
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // On a system with no shell, the exit handler ends the group instead.
  watchdog.on("error", () => {});
  unrefWithPipes(watchdog);
  return watchdog;
}

function unrefWithPipes(child: ChildProcess): void {
  child.unref();
  for (const pipe of child.stdio) (pipe as Socket | null)?.unref?.();
}
