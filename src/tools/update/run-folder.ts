// Writes the briefing for a run's test processes, and reads what they recorded.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BRIEFING_FILE, type Briefing, type Entry, type Origin, type RecordedCheck, type Refusal } from "./protocol.js";

/** What all the processes of one run recorded. */
export interface Recordings {
  readonly origins: Set<Origin>;
  readonly checks: RecordedCheck[];
  readonly refusals: Refusal[];
  /** How often a check of each pattern passed or carried on, by its `siteOf`. */
  readonly successes: Map<string, number>;
}

export interface Run {
  readonly recordings: Recordings;
  /** When it began, in milliseconds since 1970. */
  readonly start: number;
  readonly status: number;
  /** The marks of failures that were in its output. */
  readonly marks: ReadonlySet<string>;
}

/** Leaves out the frames further up, which differ between a test's first try and its second. */
export function siteOf({ text, frames }: Origin): string {
  return JSON.stringify([text, frames[0]?.mapped]);
}

export function writeBriefing(folder: string, briefing: Briefing): void {
  writeFileSync(join(folder, BRIEFING_FILE), JSON.stringify(briefing), { mode: 0o600 });
}

/** Gives equal origins as one object, whatever process or run they come from. */
export class RecordingsReader {
  readonly #origins = new Map<string, Origin>();

  read(folder: string): Recordings {
    const recordings: Recordings = { origins: new Set(), checks: [], refusals: [], successes: new Map() };
    const names = readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
    // The names are random, and the order of new fields and alternatives should not be.
    const texts = names.map((name) => readFileSync(join(folder, name), "utf8")).sort();
    for (const text of texts) this.#readProcess(text, recordings);
    return recordings;
  }

  #readProcess(text: string, { origins, checks, refusals, successes }: Recordings): void {
    const numbered: Origin[] = [];
    const resolved = <Item extends { origin: number }>(item: Item): Omit<Item, "origin"> & { origin: Origin } => ({
      ...item,
      origin: numbered[item.origin] as Origin,
    });
    // A process that was killed may have left its last line unfinished.
    for (const line of text.split("\n").slice(0, -1)) {
      const entry: Entry = JSON.parse(line);
      if (entry.kind === "made") {
        const origin = this.#origins.get(line) ?? entry.origin;
        this.#origins.set(line, origin);
        numbered.push(origin);
        origins.add(origin);
      } else if (entry.kind === "success") {
        const site = siteOf(resolved(entry).origin);
        successes.set(site, (successes.get(site) ?? 0) + 1);
      } else if (entry.kind === "check") {
        const { observations, failure } = entry;
        checks.push({ ...entry, observations: observations.map(resolved), failure: failure && resolved(failure) });
      } else {
        refusals.push(entry);
      }
    }
  }
}
