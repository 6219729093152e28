import type { Origin } from "../protocol.js";
import { isInstalled, SourceFiles } from "../source/source-file.js";
import { positionsIn } from "./frames.js";

// A function in a hole runs under our `attempt`, and a matcher inside `toEqual` under the runner's `asymmetricMatch`.
// For both, a failure is only an answer.
const ASKING_FRAME = /^\s*at (?:\S+\.)?(?:attempt|asymmetricMatch) /m;

const files = new SourceFiles();

/**
 * Whether the test means to catch what the check throws, as in `assert.rejects(…)`. Nothing at run time shows that, so
 * this reads the code around the callers. The place where the pattern is written counts too, since a pattern that is
 * given to `then` has no caller, and so does its text, in case a source map is wrong.
 */
export function isExpectedFailure(stack: string, origin?: Origin): boolean {
  if (ASKING_FRAME.test(stack)) return true;
  const written = origin?.frames[0]?.mapped;
  return [...positionsIn(stack), ...(written ? [written] : [])].some((position) => {
    const file = isInstalled(position.file) ? undefined : files.at(position.file);
    if (!file) return false;
    const literals = origin ? file.literalsOf(origin.text) : [];
    return (
      file.catches(file.offsetOf(position)) ||
      (literals.length > 0 && literals.every(({ span }) => file.catches(span.start)))
    );
  });
}
