import type { Mismatch } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import { counted } from "../../utils/text/plural.js";

/**
 * Why a request or an assertion failed. The details are functions because many problems are never reported: a poll
 * discards all but its last.
 */
export type Problem = {
  /** The end of the report's first line, after the request and the status. */
  readonly summary: string;
  /** The lines under the headline, indented, escaped and redacted. */
  readonly details?: ((secrets: Secrets) => readonly string[]) | undefined;
  /** The last lines of the report, after the curl line. */
  readonly closing?: (secrets: Secrets) => readonly string[];
} & (
  | { readonly code: string; readonly mismatches?: undefined }
  | { readonly code?: undefined; readonly mismatches: () => readonly Mismatch[] }
);

/** A value, or the problem that prevented it. */
export type ValueOrProblem = { readonly value: unknown; readonly problem?: undefined } | { readonly problem: Problem };

export function requestProblem(code: string, summary: string, advice?: string): Problem {
  return { code, summary, details: advice === undefined ? undefined : () => [`  ${advice}`] };
}

/** Adds lines to the end of a problem's details. */
export function withDetails(problem: Problem, more: (secrets: Secrets) => readonly string[]): Problem {
  return { ...problem, details: (secrets) => [...(problem.details?.(secrets) ?? []), ...more(secrets)] };
}

export function bodyLimitProblem(what: string, limit: number): Problem {
  const summary = `${what} is larger than the limit of ${byteSize(limit)}`;
  return requestProblem("BODY_LIMIT", summary, "To allow more, use withBodyLimit(bytes).");
}

export function undecodableProblem(reason: string): Problem {
  return requestProblem("BAD_BODY", `the body cannot be decoded: ${reason}`);
}

export function closedProblem(): Problem {
  return requestProblem("ECONNABORTED", "the context was closed before the answer came", "Is an `await` missing?");
}

export function milliseconds(duration: number): string {
  return counted(Math.round(duration), "ms", "ms");
}

export function byteSize(bytes: number): string {
  const mebibytes = bytes / 1024 / 1024;
  return mebibytes >= 1 && Number.isInteger(mebibytes) ? `${mebibytes} MiB` : counted(bytes, "byte");
}
