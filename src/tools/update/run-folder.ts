// Writes the briefing for a run's test processes, and reads what they recorded.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BRIEFING_FILE, type Briefing, type Entry, type Origin, type RecordedCheck, type Refusal } from "./protocol.js";

/** What all the processes of one run recorded. */
export interface Recordings {
  readonly origins: readonly Origin[];
  readonly checks: readonly RecordedCheck[];
  readonly refusals: readonly Refusal[];
}

export function writeBriefing(folder: string, briefing: Briefing): void {
  writeFileSync(join(folder, BRIEFING_FILE), JSON.stringify(briefing), { mode: 0o600 });
}

export function readRecordings(folder: string): Recordings {
  const processes = readdirSync(folder)
    .filter((name) => name.endsWith(".jsonl"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    // The names are random, and the order of new fields and alternatives should not be.
    .sort()
    .map(recordingsIn);
  return {
    origins: processes.flatMap(({ origins }) => origins),
    checks: processes.flatMap(({ checks }) => checks),
    refusals: processes.flatMap(({ refusals }) => refusals),
  };
}

function recordingsIn(text: string): Recordings {
  // A process that was killed may have left its last line unfinished.
  const entries = text
    .split("\n")
    .slice(0, -1)
    .map((line): Entry => JSON.parse(line));
  const origins = entries.flatMap((entry) => (entry.kind === "made" ? entry.origin : []));
  const checks = entries
    .filter((entry) => entry.kind === "check")
    .map((check) => ({
      ...check,
      observations: check.observations.map((seen) => ({ ...seen, origin: origins[seen.origin] as Origin })),
    }));
  return { origins, checks, refusals: entries.filter((entry) => entry.kind === "refusal") };
}
