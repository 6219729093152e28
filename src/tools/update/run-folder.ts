// Writes the briefing for a run's test processes, and reads what they recorded.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { groupByKey } from "../../utils/values/groups.js";
import {
  BRIEFING_FILE,
  type Briefing,
  type Entry,
  type Origin,
  type RecordedCheck,
  type Refusal,
  TRIES_FILE,
  type Try,
} from "./protocol.js";

/** What all the processes of one run recorded. */
export interface Recordings {
  readonly origins: Set<Origin>;
  readonly checks: RecordedCheck[];
  readonly refusals: Refusal[];
  /** For each caller, whether its check got through, each time in order. */
  readonly tries: ReadonlyMap<string, readonly boolean[]>;
}

export interface Run {
  readonly recordings: Recordings;
  /** When it began, in milliseconds since 1970. */
  readonly start: number;
  readonly status: number;
  /** The marks of failures that were in its output. */
  readonly marks: ReadonlySet<string>;
}

export function writeBriefing(folder: string, briefing: Briefing): void {
  writeFileSync(join(folder, BRIEFING_FILE), JSON.stringify(briefing), { mode: 0o600 });
}

/** Gives equal origins as one object, whatever process or run they come from. */
export class RecordingsReader {
  readonly #origins = new Map<string, Origin>();

  read(folder: string): Recordings {
    const triesFile = join(folder, TRIES_FILE);
    const tries = linesOf(existsSync(triesFile) ? readFileSync(triesFile, "utf8") : "").map(
      (line): Try => JSON.parse(line),
    );
    const recordings: Recordings = { origins: new Set(), checks: [], refusals: [], tries: groupByKey(tries) };
    const names = readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
    // The names are random, and the order of new fields and alternatives should not be.
    const texts = names.map((name) => readFileSync(join(folder, name), "utf8")).sort();
    for (const text of texts) this.#readProcess(text, recordings);
    return recordings;
  }

  #readProcess(text: string, { origins, checks, refusals }: Recordings): void {
    const numbered: Origin[] = [];
    for (const line of linesOf(text)) {
      const entry: Entry = JSON.parse(line);
      if (entry.kind === "made") {
        const origin = this.#origins.get(line) ?? entry.origin;
        this.#origins.set(line, origin);
        numbered.push(origin);
        origins.add(origin);
      } else if (entry.kind === "check") {
        const observations = entry.observations.map((seen) => ({ ...seen, origin: numbered[seen.origin] as Origin }));
        checks.push({ ...entry, observations });
      } else {
        refusals.push(entry);
      }
    }
  }
}

/** A process that was killed may have left its last line unfinished. */
function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}
