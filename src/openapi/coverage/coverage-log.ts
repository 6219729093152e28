// How the processes under `restest coverage` report to it. Each contract appends to a file of its own in the command's
// folder: a line of JSON for its fingerprint and its waivers, and then one for each different response and each use of a
// waiver.
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tryParseJson } from "../../utils/json/parse.js";
import type { Document } from "../document/document.js";
import { type Fingerprint, fingerprintOf } from "./fingerprint.js";

export const COVERAGE_VARIABLE = "RESTEST_COVERAGE_FOLDER";

export interface CheckedResponse {
  readonly method: string;
  /** The operation's path, or the request's if it has no operation. */
  readonly path: string;
  readonly status: number;
  readonly hasOperation: boolean;
}

export interface LoggedContract {
  readonly fingerprint: Fingerprint;
  readonly responses: readonly CheckedResponse[];
  /** The text of each waiver, with the number of breaches that it allowed. */
  readonly waivers: readonly WaiverUse[];
}

export interface WaiverUse {
  readonly pattern: string;
  readonly allowed: number;
}

interface Heading {
  readonly fingerprint: Fingerprint;
  readonly waivers: readonly string[];
}

export class CoverageLog {
  readonly #file: string;
  readonly #responses = new Set<string>();
  #heading: (() => Heading) | undefined;

  constructor(document: Document, waivers: readonly string[], folder: string) {
    // Threads share a process id, so that alone would not do.
    this.#file = join(folder, `${process.pid}-${crypto.randomUUID()}.jsonl`);
    this.#heading = () => ({ fingerprint: fingerprintOf(document), waivers });
    // A waiver allowed nothing even if its contract never checks a response.
    if (waivers.length > 0) this.#append([]);
  }

  record(response: CheckedResponse): void {
    const line = JSON.stringify(response);
    if (this.#responses.has(line)) return;
    this.#append([line]);
    this.#responses.add(line);
  }

  /** Its line is just the waiver's index. */
  recordWaiver(index: number): void {
    this.#append([String(index)]);
  }

  /** It writes at once, since a runner may kill its workers, and then no exit handler runs. */
  #append(lines: readonly string[]): void {
    const all = this.#heading ? [JSON.stringify(this.#heading()), ...lines] : lines;
    this.#heading = undefined;
    try {
      appendFileSync(this.#file, `${all.join("\n")}\n`);
    } catch (error) {
      // The folder is gone if this process has outlived the command.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }
}

/** There is none outside `restest coverage`. */
export function coverageLogFor(document: Document, waivers: () => readonly string[]): CoverageLog | undefined {
  const folder = process.env[COVERAGE_VARIABLE];
  return folder ? new CoverageLog(document, waivers(), folder) : undefined;
}

export function readCoverageLogs(folder: string): LoggedContract[] {
  return readdirSync(folder).flatMap((name) => {
    // A process that was killed may have left half a line.
    const lines = readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1);
    const [heading, ...entries] = lines.map((line) => tryParseJson(line)).filter((value) => value !== undefined);
    return heading ? [loggedContract(heading as Heading, entries)] : [];
  });
}

function loggedContract({ fingerprint, waivers }: Heading, entries: readonly unknown[]): LoggedContract {
  const timesUsed = (index: number): number => entries.filter((entry) => entry === index).length;
  return {
    fingerprint,
    responses: entries.filter((entry) => typeof entry === "object") as CheckedResponse[],
    waivers: waivers.map((pattern, index) => ({ pattern, allowed: timesUsed(index) })),
  };
}
