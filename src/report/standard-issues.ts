import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Failure } from "../compiler/failure.js";
import { truncate } from "../utils/text/width.js";
import { mismatchesOf } from "./mismatch.js";
import { previewValue } from "./value-text.js";

const WIDTH = 100;

/** Converts a failure to Standard Schema issues. */
export function issuesOf(failure: Failure): StandardSchemaV1.Issue[] {
  return mismatchesOf(failure).map(({ path, expected, actual }) => ({
    path,
    message: `expected ${truncate(expected, WIDTH)}, got ${previewValue(actual, { width: WIDTH })}`,
  }));
}
