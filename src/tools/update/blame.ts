// Tells the failures that end a test from those that a test catches, retries or expects. It knows no runner and reads no
// code: a failure counts if the test command fails and prints its mark.
import { randomUUID } from "node:crypto";
import type { Briefing, CheckFailure, RecordedCheck, Refusal } from "./protocol.js";
import type { Run } from "./run-folder.js";

export class Blame {
  /** Checks that failed a test in one run, and passed in the next. */
  readonly flakyChecks = new Set<string>();
  readonly #salt = randomUUID();
  readonly #failingChecks = new Set<string>();
  readonly #retriedChecks = new Set<string>();
  readonly #expectedMismatches = new Set<string>();
  readonly #reportedMismatches = new Set<string>();
  #hasSeenMarks = false;
  /** Whether the command has been shown to fail of checks that it does not print. */
  #isSilent = false;

  get briefing(): Briefing {
    return {
      fillsTodos: true,
      failingChecks: [...this.#failingChecks],
      expectedMismatches: [...this.#expectedMismatches],
      rewritten: [],
      salt: this.#salt,
    };
  }

  /** Whether an edit has to allow for what the check saw. */
  counts({ outcome, failure }: RecordedCheck, run: Run): boolean {
    if (!failure) return true;
    if (this.#retriedChecks.has(failure.check) || this.#expectedMismatches.has(failure.mismatch)) return false;
    return outcome === "carried on" || this.hasFailedOf(failure, run);
  }

  hasFailedOf(failure: CheckFailure | Refusal, run: Run): boolean {
    // What cannot be mended leads to no edit, so it may as well be listed where the output tells nothing.
    const isMendable = "check" in failure && failure.isMendable;
    const needsNoMark = this.#isSilent || (!isMendable && !this.#hasSeenMarks);
    return isReported(failure, run) || (run.status !== 0 && needsNoMark);
  }

  /** Takes note of a run's failures. Returns those that may carry on from now, and so show what lies behind them. */
  learnFrom(run: Run): CheckFailure[] {
    this.#hasSeenMarks ||= run.marks.size > 0;
    const thrown = failuresIn(run, "thrown").filter(({ check }) => !this.#retriedChecks.has(check));
    const reported = thrown.filter((failure) => isReported(failure, run));
    const isNew = ({ check, mismatch, isMendable }: CheckFailure): boolean =>
      isMendable && (!this.#failingChecks.has(check) || this.#expectedMismatches.has(mismatch));
    const found = reported.filter(isNew);
    for (const { check } of found) this.#failingChecks.add(check);
    for (const { mismatch } of reported) {
      this.#reportedMismatches.add(mismatch);
      this.#expectedMismatches.delete(mismatch);
    }
    // These are the early tries of a check that failed in the end.
    for (const { check, mismatch } of thrown) {
      if (this.#failingChecks.has(check) && !this.#reportedMismatches.has(mismatch)) {
        this.#expectedMismatches.add(mismatch);
      }
    }
    return found;
  }

  /**
   * Some runners also print a failure whose test then passed on a retry. Such a check ended well, and letting it carry on
   * gets it through no more often. Returns whether there was one, which makes the later run worthless.
   */
  findRetries(found: readonly CheckFailure[], earlier: Run, later: Run): boolean {
    const failedAgain = new Set(later.recordings.checks.map(({ failure }) => failure?.check));
    let hasFound = false;
    for (const { check, caller } of found) {
      const [before, after] = [earlier, later].map((run) => timesThrough(caller, run)) as [number, number];
      const hasEndedWell = earlier.recordings.tries.get(caller)?.at(-1) === true;
      if (hasEndedWell && after <= before) {
        this.#retriedChecks.add(check);
        this.#failingChecks.delete(check);
        hasFound = true;
      } else if (after > before && !failedAgain.has(check)) {
        this.flakyChecks.add(check);
      }
    }
    return hasFound;
  }

  /** Takes note of a run in which `todo!()` threw. Returns whether a test lived through one. */
  findExpectedTodos(run: Run): boolean {
    this.#hasSeenMarks ||= run.marks.size > 0;
    if (run.status !== 0 && !this.#hasSeenMarks) return false;
    const todos = failuresIn(run, "thrown").filter(({ isOnlyTodo }) => isOnlyTodo);
    const reported = todos.filter((failure) => isReported(failure, run));
    const expected = todos.filter(
      ({ check, mismatch }) => !reported.some((other) => other.check === check || other.mismatch === mismatch),
    );
    for (const { mismatch } of expected) this.#expectedMismatches.add(mismatch);
    return expected.length > 0;
  }

  /** For checks that the exit status alone has shown to fail the command. */
  convict(checks: readonly string[]): void {
    for (const check of checks) this.#failingChecks.add(check);
    this.#isSilent ||= checks.length > 0;
  }
}

export function failuresIn({ recordings }: Run, outcome: RecordedCheck["outcome"]): CheckFailure[] {
  return recordings.checks.filter((check) => check.outcome === outcome).flatMap(({ failure }) => failure ?? []);
}

function timesThrough(caller: string, { recordings }: Run): number {
  return recordings.tries.get(caller)?.filter(Boolean).length ?? 0;
}

function isReported({ mark }: CheckFailure | Refusal, { status, marks }: Run): boolean {
  return status !== 0 && marks.has(mark);
}
