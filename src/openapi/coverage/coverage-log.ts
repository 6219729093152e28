// How the processes under `restest coverage` report to it. Each contract appends to a file of its own in the command's
// folder: a line of JSON for its fingerprint, and then one for each different response.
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
}

export class CoverageLog {
  readonly #document: Document;
  readonly #file: string;
  readonly #lines = new Set<string>();

  constructor(document: Document, folder: string) {
    this.#document = document;
    // Threads share a process id, so that alone would not do.
    this.#file = join(folder, `${process.pid}-${crypto.randomUUID()}.jsonl`);
  }

  /** It writes at once, since a runner may kill its workers, and then no exit handler runs. */
  record(response: CheckedResponse): void {
    const line = `${JSON.stringify(response)}\n`;
    if (this.#lines.has(line)) return;
    const heading = this.#lines.size === 0 ? `${JSON.stringify(fingerprintOf(this.#document))}\n` : "";
    try {
      appendFileSync(this.#file, heading + line);
    } catch (error) {
      // The folder is gone if this process has outlived the command.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
    this.#lines.add(line);
  }
}

/** There is none outside `restest coverage`. */
export function coverageLogFor(document: Document): CoverageLog | undefined {
  const folder = process.env[COVERAGE_VARIABLE];
  return folder ? new CoverageLog(document, folder) : undefined;
}

export function readCoverageLogs(folder: string): LoggedContract[] {
  return readdirSync(folder).flatMap((name) => {
    // A process that was killed may have left half a line.
    const lines = readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1);
    const [fingerprint, ...responses] = lines.map((line) => tryParseJson(line)).filter((value) => value !== undefined);
    return fingerprint ? [{ fingerprint: fingerprint as Fingerprint, responses: responses as CheckedResponse[] }] : [];
  });
}
