import { describeThrown } from "../../../utils/values/kinds.js";
import type { Place } from "../../document/place.js";
import { Untranslatable } from "./cursor.js";
import { translate } from "./translate.js";

const SURROGATE_RANGE = /\[\\ud[89ab][\da-f]{2}-\\ud[89ab][\da-f]{2}\]/i;
const NEEDS_UNICODE_FLAG = /\\[pu]\{/;

/** A `pattern`, or a key of `patternProperties`. One that has no translation is refused when it is first used. */
export class SchemaRegex {
  /** As the document has it. */
  readonly text: string;
  /** In JavaScript's syntax, unless there is no translation. */
  readonly regex: RegExp | undefined;
  readonly #refusal: (() => Error) | undefined;

  /** Throws a `DocumentError` for text that is malformed. */
  constructor(text: string, keyword: string, place: Place) {
    this.text = text;
    try {
      this.regex = tryRegex(text, "u") ?? translated(text);
    } catch (error) {
      if (error instanceof Untranslatable) {
        const problem = `This \`${keyword}\` has ${error.message}, which restest cannot translate`;
        this.#refusal = () => place.error(problem, `Write it in JavaScript's syntax: ${text}`);
        return;
      }
      const problem = `This \`${keyword}\` is not a regex that JavaScript can run`;
      this.#refusal = () => place.error(problem, describeThrown(error));
      // Without the `u` flag JavaScript takes nearly any text, so what it refuses even then is a flaw of the schema.
      if (!tryRegex(text, "")) throw this.#refusal();
    }
  }

  test(value: string): boolean {
    if (!this.regex) throw this.#refusal?.();
    return this.regex.test(value);
  }
}

function translated(text: string): RegExp {
  const { source, ignoresCase } = translate(text);
  const flags = ignoresCase ? "i" : "";
  if (NEEDS_UNICODE_FLAG.test(source)) return new RegExp(source, `${flags}u`);
  // A regex for JavaScript without the `u` flag may spell out a character's two halves, or repeat a lookahead.
  const withFlag = SURROGATE_RANGE.test(source) ? undefined : tryRegex(source, `${flags}u`);
  return withFlag ?? new RegExp(source, flags);
}

function tryRegex(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
