// Gets each signal to the test command once. A second one would cut its teardown short.
import { spawn } from "node:child_process";

/** Ctrl+C goes to a terminal's whole process group, and so has reached the command. `kill` may name only this process. */
export class SignalRelay {
  readonly #pass: (signal: NodeJS.Signals) => void;
  // Windows sends a console's signals to every process on it, and has no others.
  #witness = process.platform === "win32" ? undefined : startWitness();
  /** `npm run` repeats Ctrl+C to this process alone, so a signal that once reached the group is never passed on. */
  readonly #sentToGroup = new Set<NodeJS.Signals>();
  #lastTurn: Promise<void> = Promise.resolve();

  constructor(pass: (signal: NodeJS.Signals) => void) {
    this.#pass = pass;
  }

  relay(signal: NodeJS.Signals): void {
    this.#lastTurn = this.#lastTurn.then(async () => {
      const witness = this.#witness;
      if (!witness || this.#sentToGroup.has(signal)) return;
      this.#witness = startWitness();
      if (await witness.end()) this.#sentToGroup.add(signal);
      else this.#pass(signal);
    });
  }

  close(): void {
    void this.#witness?.end();
    this.#witness = undefined;
  }
}

interface Witness {
  /** Resolves to whether a signal had reached it. */
  end(): Promise<boolean>;
}

/** Node does not say to whom a signal was sent. An idle shell in the same group does, by getting it or not. */
function startWitness(): Witness {
  const script = 'trap "exit 1" INT TERM HUP QUIT; read -r _; exit 0';
  const shell = spawn("/bin/sh", ["-c", script, "restest-witness"], { stdio: ["pipe", "ignore", "ignore"] });
  const wasSignalled = new Promise<boolean>((resolve) => {
    shell.once("exit", (status) => resolve(status !== 0));
    // On a system with no shell, every signal is passed on.
    shell.once("error", () => resolve(false));
  });
  return {
    end() {
      shell.stdin.destroy();
      return wasSignalled;
    },
  };
}
