// The loop of `restest update`: find what fails the tests, edit, and run them again until the edits hold.
import { UPDATE_VARIABLE } from "../../pattern/update-hook.js";
import { failuresIn } from "../../tools/update/blame.js";
import { PrintedMarks } from "../../tools/update/printed-marks.js";
import type { Briefing } from "../../tools/update/protocol.js";
import { RecordingsReader, type Run, writeBriefing } from "../../tools/update/run-folder.js";
import { survey } from "../../tools/update/survey.js";
import { type Proposal, Update } from "../../tools/update/update.js";
import { counted } from "../../utils/text/plural.js";
import { palette } from "../../utils/text/terminal.js";
import { deferringSignals } from "../interrupts.js";
import { runTestCommand } from "../test-command.js";
import { ask, say, show } from "./review.js";

// A value can vary in a new way in each run, as a list does that is first empty and then grows.
const MOST_REVISIONS = 4;

/** Without a briefing, the tests run as they do outside this command. */
type Runner = (briefing: Briefing | undefined, purpose?: string) => Promise<Run>;

/** Returns the exit status. */
export async function runUpdate(command: readonly string[], takesAll: boolean): Promise<number> {
  const update = new Update();
  const status = (await runAndMend(update, runnerOf(command), takesAll)) || Number(update.leftAlone.hasUnstable);
  // A failure that a test expects is worth a line only to somebody who wonders why tests still fail.
  const left = update.leftAlone.lines(status === 0 ? ["expected"] : []);
  if (left.length > 0) say("", palette().bold("Not mended:"), ...left);
  return status;
}

async function runAndMend(update: Update, run: Runner, takesAll: boolean): Promise<number> {
  const runs = await survey(update.blame, run);
  const last = runs.at(-1) as Run;
  const proposals = update.propose(runs);
  if (proposals.length === 0) {
    announce(last.recordings.origins.size === 0 ? "the command used no pattern." : "there is nothing to mend.");
    return hasCarriedOn(last) ? (await run(undefined, "as they are written")).status : last.status;
  }
  const mayAsk = !takesAll && process.stdin.isTTY && process.stdout.isTTY;
  if (!mayAsk) for (const proposal of proposals) show(proposal);
  if (!takesAll && !mayAsk) {
    announce(`no file was changed. To make ${counted(proposals.length, "edit")}, run this in a terminal or add --yes.`);
    return last.status || 1;
  }

  let isEdited = await apply(update, mayAsk ? await ask(proposals) : proposals, "mended");
  for (let revisions = 0; isEdited && revisions < MOST_REVISIONS; revisions++) {
    const next = await run(update.briefing);
    const revised = update.revise(next);
    if (revised.length === 0 && !hasCarriedOn(next)) return next.status;
    for (const proposal of revised) show(proposal);
    isEdited = await apply(update, revised, "revised");
  }
  return (await run(undefined)).status;
}

/** If so, the run's status says nothing about the tests as they are written. */
function hasCarriedOn(run: Run): boolean {
  return failuresIn(run, "carried on").length > 0;
}

/** Returns whether a file has changed. */
async function apply(update: Update, proposals: readonly Proposal[], verb: string): Promise<boolean> {
  const applied = await deferringSignals(() => update.apply(proposals));
  const files = new Set(applied.map(({ mending }) => mending.location.file));
  const done = `${verb} ${counted(applied.length, "pattern")} in ${counted(files.size, "file")}`;
  announce(`${applied.length > 0 ? done : "no file was changed"}. Running the tests again.`);
  return applied.length > 0;
}

function runnerOf(command: readonly string[]): Runner {
  const reader = new RecordingsReader();
  return async (briefing, purpose) => {
    if (purpose) announce(`running the tests again, ${purpose}.`);
    const start = Date.now();
    const printed = { stdout: new PrintedMarks(), stderr: new PrintedMarks() };
    const { status, gathered: recordings } = await runTestCommand(command, {
      variable: UPDATE_VARIABLE,
      prepare: (folder) => briefing && writeBriefing(folder, briefing),
      onOutput: briefing && ((piece, stream) => printed[stream].read(piece)),
      gather: (folder) => reader.read(folder),
    });
    const marks = new Set([...printed.stdout.end(), ...printed.stderr.end()]);
    return { status, recordings, start, marks };
  };
}

function announce(sentence: string): void {
  say("", `${palette().bold("restest update:")} ${sentence}`);
}
