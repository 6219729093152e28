// The runs before any edit, which find out what makes the tests fail. A check throws until it has been seen to fail its
// test, and carries on from the next run. So each run gets one failure further into a flow.
import { type Blame, failuresIn } from "./blame.js";
import type { Briefing } from "./protocol.js";
import type { Run } from "./run-folder.js";

/** Runs the tests. `purpose` is told to the user, for every run but the first. */
export type Runner = (briefing: Briefing, purpose?: string) => Promise<Run>;

const MOST_ROUNDS = 20;
// Each takes a run of its own.
const MOST_SUSPECTS = 10;

/** Returns the runs to work out edits from, of which the last got furthest. */
export async function survey(blame: Blame, run: Runner): Promise<Run[]> {
  const runs = await advance(blame, run, await run(blame.briefing));
  const last = runs.at(-1) as Run;
  if (last.status === 0) return runs;

  // A test may also have failed because a `todo!()` carried on where it was meant to throw.
  const hasTodos = failuresIn(last, "carried on").some(({ isOnlyTodo }) => isOnlyTodo);
  const asWritten = { ...blame.briefing, fillsTodos: false };
  const expectsTodos = hasTodos && blame.findExpectedTodos(await run(asWritten, "to see which todo!() fails a test"));
  const hasConvicted = last.marks.size === 0 && (await convictByExitStatus(blame, run, last));
  if (!expectsTodos && !hasConvicted) return runs;
  return advance(blame, run, await run(blame.briefing, "with what is known now"));
}

async function advance(blame: Blame, run: Runner, first: Run): Promise<Run[]> {
  const purpose = "past the failures so far";
  const runs = [first];
  let found = blame.learnFrom(first);
  while (found.length > 0 && runs.length <= MOST_ROUNDS) {
    let next = await run(blame.briefing, purpose);
    const hasRetries = blame.findRetries(found, runs.at(-1) as Run, next);
    if (hasRetries) next = await run(blame.briefing, "without the failures that a retry got over");
    runs.push(next);
    found = blame.learnFrom(next);
  }
  return runs;
}

/**
 * For a command that prints no failures. If it passes once all the failed checks carry on, then those are to blame
 * without which it fails again. Returns whether there are any.
 */
async function convictByExitStatus(blame: Blame, run: Runner, failed: Run): Promise<boolean> {
  const { briefing } = blame;
  const runPast = (checks: readonly string[]): Promise<Run> =>
    run(
      { ...briefing, failingChecks: [...briefing.failingChecks, ...checks] },
      "to see if a failure that was not printed is to blame",
    );
  const suspects: string[] = [];
  for (let trial = failed; trial.status !== 0; trial = await runPast(suspects)) {
    const mendable = failuresIn(trial, "thrown").filter(({ isMendable }) => isMendable);
    const more = new Set(mendable.map(({ check }) => check).filter((check) => !suspects.includes(check)));
    if (more.size === 0 || suspects.length + more.size > MOST_SUSPECTS) return false;
    suspects.push(...more);
  }
  const guilty: string[] = [];
  for (const suspect of suspects) {
    const { status } = await runPast(suspects.filter((other) => other !== suspect));
    if (status !== 0) guilty.push(suspect);
  }
  blame.convict(guilty);
  return guilty.length > 0;
}
