// The loop of `restest update`: run the tests, edit, and run them again until no check has to carry on past a mismatch.
import { UPDATE_VARIABLE } from "../../pattern/update-hook.js";
import type { Briefing } from "../../tools/update/protocol.js";
import { readRecordings, writeBriefing } from "../../tools/update/run-folder.js";
import { type Proposal, type RecordedRun, Update } from "../../tools/update/update.js";
import { counted } from "../../utils/text/plural.js";
import { palette } from "../../utils/text/terminal.js";
import { deferringSignals } from "../interrupts.js";
import { runTestCommand } from "../test-command.js";
import { ask, say, show } from "./review.js";

// A value can vary in a new way in each run, as a list does that is first empty and then grows.
const MOST_WIDENINGS = 4;

interface Run extends RecordedRun {
  readonly status: number;
  /** If so, the status says nothing about the tests as they are written. */
  readonly hasCarriedOn: boolean;
}

/** Returns the exit status. */
export async function runUpdate(command: readonly string[], takesAll: boolean): Promise<number> {
  const update = new Update();
  const status = await runAndMend(update, command, takesAll);
  // A failure that a test expects is worth a line only to somebody who wonders why tests still fail.
  const left = update.leftAlone.lines(status === 0 ? ["expected"] : []);
  if (left.length > 0) say("", palette().bold("Not mended:"), ...left);
  return status;
}

async function runAndMend(update: Update, command: readonly string[], takesAll: boolean): Promise<number> {
  const first = await run(command, {});
  const proposals = update.propose(first);
  if (proposals.length === 0 && !first.hasCarriedOn) {
    announce(first.recordings.origins.length === 0 ? "the command used no pattern." : "there is nothing to mend.");
    return first.status;
  }
  const mayAsk = !takesAll && process.stdin.isTTY && process.stdout.isTTY;
  if (!mayAsk) for (const proposal of proposals) show(proposal);
  if (!takesAll && !mayAsk && proposals.length > 0) {
    announce(`no file was changed. To make ${counted(proposals.length, "edit")}, run this in a terminal or add --yes.`);
    return first.status || 1;
  }

  const taken = mayAsk && proposals.length > 0 ? await ask(proposals) : proposals;
  let isEdited = await apply(update, taken, "mended");
  for (let widenings = 0; isEdited && widenings < MOST_WIDENINGS; widenings++) {
    const next = await run(command, update.briefing);
    const wider = update.widen(next);
    if (!next.hasCarriedOn) return next.status;
    for (const proposal of wider) show(proposal);
    isEdited = await apply(update, wider, "widened");
  }
  return (await run(command, undefined)).status;
}

/** Returns whether a file has changed. */
async function apply(update: Update, proposals: readonly Proposal[], verb: string): Promise<boolean> {
  const applied = await deferringSignals(() => update.apply(proposals));
  const files = new Set(applied.map(({ mending }) => mending.location.file));
  const done = `${verb} ${counted(applied.length, "pattern")} in ${counted(files.size, "file")}`;
  announce(`${applied.length > 0 ? done : "no file was changed"}. Running the tests again.`);
  return applied.length > 0;
}

/** Without a briefing, the tests run as they do outside this command. */
async function run(command: readonly string[], briefing: Briefing | undefined): Promise<Run> {
  const start = Date.now();
  const { status, gathered: recordings } = await runTestCommand(command, {
    variable: UPDATE_VARIABLE,
    prepare: (folder) => briefing && writeBriefing(folder, briefing),
    gather: readRecordings,
  });
  return { status, recordings, start, hasCarriedOn: recordings.checks.some(({ outcome }) => outcome === "carried on") };
}

function announce(sentence: string): void {
  say("", `${palette().bold("restest update:")} ${sentence}`);
}
