// Refuses a waiver that could never match, or that would turn the contract off.
import { matcherOf } from "../../compiler/holes.js";
import { badArgument } from "../../http/caller/arguments.js";
import type { Pattern } from "../../pattern/pattern.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { allowsEverything, fieldsIn, type NamedField } from "./breadth.js";
import { RECORD_FIELDS, RECORD_KINDS } from "./record.js";
import { waiverText } from "./waivers.js";

const EXAMPLE = 'match`{ kind: "status", status: 404 }`';
const EVERYTHING = `would allow every breach. Say which it is for, as in ${EXAMPLE}.`;
const FIELDS: readonly string[] = RECORD_FIELDS;
const KINDS: readonly string[] = RECORD_KINDS;

/** Throws a `TypeError` unless it is a list of patterns that each pick out some breaches. */
export function requireWaivers(allow: unknown): readonly Pattern<unknown>[] {
  if (!Array.isArray(allow))
    throw badArgument("The option `allow`", `an array of patterns, such as [${EXAMPLE}]`, allow);
  for (const [index, pattern] of allow.entries()) {
    const matcher = matcherOf(pattern);
    if (!matcher) throw badArgument(`allow[${index}]`, `a pattern, such as ${EXAMPLE}`, pattern);
    const misnaming = fieldsIn(matcher.root, matcher.slots).map(faultOf).find(Boolean);
    const fault = misnaming ?? (allowsEverything(matcher) ? EVERYTHING : undefined);
    if (fault !== undefined) throw new TypeError(`The waiver ${waiverText(pattern)} ${fault}`);
  }
  return [...allow];
}

function faultOf({ key, literals }: NamedField): string | undefined {
  if (!FIELDS.includes(key)) {
    const advice = didYouMean(key, FIELDS) ?? `Its fields are ${FIELDS.join(", ")}.`;
    return `names \`${key}\`, which a breach lacks. ${advice}`;
  }
  const named = key === "kind" ? literals.map(String) : [];
  const unknown = named.find((kind) => !KINDS.includes(kind));
  if (unknown === undefined) return undefined;
  const advice = didYouMean(unknown, KINDS) ?? `The kinds are ${KINDS.join(", ")}.`;
  return `names the unknown kind ${quote(unknown)}. ${advice}`;
}
