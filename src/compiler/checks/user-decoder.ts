// The check for a view that users make with `decoder(fn)`.
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { escapeControls } from "../../utils/text/escape.js";
import { UNKNOWN } from "../../utils/type-data/ts-type.js";
import { describeThrown, isThenable } from "../../utils/values/kinds.js";
import { type Leaf, REJECTED, type View } from "../model.js";
import { BadInput, failEnclosingNegation } from "../runtime/bad-input.js";
import { negations } from "../runtime/exceptions.js";

interface UserDecoder {
  "~decode"(value: unknown): unknown;
}

export const USER_VIEW: View = { demands: { noun: "any value", type: UNKNOWN, includes: () => true }, yields: UNKNOWN };

export function isDecoder(candidate: object): candidate is UserDecoder {
  return typeof (candidate as Partial<UserDecoder>)["~decode"] === "function";
}

/** Without a pattern after it, a decoder matches whatever it can decode, and under `as` it converts like a schema. */
export function decoderCheck({ "~decode": parse }: UserDecoder, site: Site): Leaf {
  const decode = (value: unknown): unknown => {
    const decoded = callOutsideNegations(parse, value);
    if (!isThenable(decoded)) return decoded;
    // Nobody will await it, and its rejection must not end the process.
    decoded.then(undefined, () => {});
    throw new PatternError(
      site,
      "This decoder answered with a promise",
      "Patterns match at once, so it cannot be async.",
    );
  };
  const convert = (value: unknown): unknown => {
    const decoded = decode(value);
    if (!(decoded instanceof BadInput)) return decoded;
    failEnclosingNegation(decoded);
    return REJECTED;
  };
  return {
    kind: "leaf",
    runsUserCode: true,
    decode,
    convert,
    test: (value) => convert(value) !== REJECTED,
    note(value): string | undefined {
      const decoded = decode(value);
      return decoded instanceof BadInput ? decoded.why : undefined;
    },
    print: () => `\${decoder(${escapeControls(String(parse.name))})}`,
  };
}

/** The function may run matches of its own, which no `!` of ours encloses. */
function callOutsideNegations(parse: (value: unknown) => unknown, value: unknown): unknown {
  const { open } = negations;
  negations.open = 0;
  try {
    return parse(value);
  } catch (thrown) {
    return new BadInput(`the decoder threw ${describeThrown(thrown)}`);
  } finally {
    negations.open = open;
  }
}
