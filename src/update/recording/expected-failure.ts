import type { PatternText } from "../protocol.js";
import { isInstalled, SourceFiles } from "../source/source-file.js";
import { positionsIn } from "./frames.js";

// A function in a hole runs under our `attempt`, and a matcher inside `toEqual` under the runner's `asymmetricMatch`.
// For both, a failure is only an answer.
const ASKING_FRAME = /^\s*at (?:\S+\.)?(?:attempt|asymmetricMatch) /m;

const files = new SourceFiles();

/**
 * Whether the test means to catch what the check throws, as in `assert.rejects(…)`. Nothing at run time shows that, so
 * this reads the code around the callers. The pattern's own place counts too, in case a source map is wrong.
 */
export function isExpectedFailure(stack: string, text?: PatternText): boolean {
  if (ASKING_FRAME.test(stack)) return true;
  return positionsIn(stack).some((position) => {
    const file = isInstalled(position.file) ? undefined : files.at(position.file);
    if (!file) return false;
    const literals = text === undefined ? [] : file.literalsOf(text);
    return (
      file.catches(file.offsetOf(position)) ||
      (literals.length > 0 && literals.every(({ span }) => file.catches(span.start)))
    );
  });
}
