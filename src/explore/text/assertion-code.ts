// Writes the assertion that fails on a fault, and passes once that is mended in any right way.
import { secretsOf } from "../../http/messages/known-secrets.js";
import type { DescribedDeparture } from "../../openapi/waivers/causes.js";
import { printKey } from "../../parser/print.js";
import { match } from "../../pattern/match.js";
import { isWithheldKey } from "../../pattern-of/lasting/sample.js";
import type { Secrets } from "../../report/secrets.js";
import { isRestestError } from "../../utils/errors/restest-error.js";
import { quote } from "../../utils/text/escape.js";
import { isPlainObject } from "../../utils/values/kinds.js";
import type { Key } from "../drafts/draft.js";
import type { Sighting } from "../findings/shrink.js";
import { type Move, succeeded } from "../scenes/step.js";
import { patternLiteral } from "./code.js";

const REFUSAL = "{ status: 400..500 }";
const STARTS_LIKE_NUMBER = /^(?:[iu]\d|number|-?\d|\.\.)/;
const STARTS_LIKE_STRING = /^(?:String|Uuid|DateTime|IsoDate|Email|Url|["/])/;

/** The name under which the test keeps the read from before a deletion. */
export const EARLIER_READ = "before";

/** `undefined` where only the contract can tell. */
export function assertionCode(sighting: Sighting): string | undefined {
  const { kind, step, departure, earlierRead } = sighting.suspicion;
  if (kind === "server-error" || kind === "no-response") return ".expect(match`..500`)";
  if (kind === "accepted") return ".expect(match`400..500`)";
  if (kind === "unprotected") return ".expect(match`300..500`)";
  if (earlierRead) return `.expectResponse(match\`${REFUSAL} | { text: != \${${EARLIER_READ}.text} }\`)`;
  if (!departure) return ".expect(match`200..300`)";

  const { exchange, status } = step;
  if (departure.cause === "malformed" && !departure.failure) return `.expectStatus(${status})`;
  const secrets = secretsOf(exchange.chain, exchange.received);
  const [field, pattern] = responsePart(departure, exchange.received?.headers ?? {}, secrets);
  if (pattern === undefined) return undefined;
  const mayBeRefused = succeeded(step) && isOutOfOrder(sighting);
  if (field === "body" && !mayBeRefused) return `.expect(${status}, ${patternLiteral(pattern)})`;
  const whole = `{ status: ${status}, ${field}: ${pattern} }`;
  return `.expectResponse(${patternLiteral(mayBeRefused ? `${REFUSAL} | ${whole}` : whole)})`;
}

/** A request that is wrong, or that comes at the wrong time, may just as well be refused. */
function isOutOfOrder({ suspicion: { step }, moves }: Sighting): boolean {
  const isUntimely = ({ isBare, isFollowUp, repeats }: Move): boolean => Boolean(repeats || (isBare && !isFollowUp));
  const deletesFirst = moves.slice(0, -1).some(({ endpoint }) => endpoint.method === "DELETE");
  return step.changes.some(({ breaks }) => breaks) || moves.some(isUntimely) || deletesFirst;
}

function responsePart(
  departure: DescribedDeparture,
  headers: Readonly<Record<string, string | undefined>>,
  secrets: Secrets,
): [field: string, pattern: string | undefined] {
  const { record, path, expected, cause } = departure;
  const header = (name: string, candidates: readonly string[]): [string, string | undefined] => {
    const text = headers[name];
    const pattern =
      text === undefined ? "String" : firstRefusing([...candidates, `!= ${quote(text)}`], text, secrets.at(name));
    return ["headers", pattern && `{ ${printKey(name)}: ${pattern} }`];
  };
  if (record.kind === "missing-body") return ["text", '!= ""'];
  if (record.kind === "extra-body") return ["text", '""'];
  if (record.kind === "media-type") return header("content-type", []);
  if (record.kind === "header") return header(String(path[0]).toLowerCase(), patternsForText(expected));
  const leaf = leafPattern(departure, secrets.atPath(path));
  return ["body", leaf && nested(path, leaf, cause !== "missing" && cause !== "undocumented", secrets)];
}

/** A header is text, whatever its schema says. */
function patternsForText(expected: string): string[] {
  if (STARTS_LIKE_NUMBER.test(expected)) return [`numeric(${expected})`];
  return STARTS_LIKE_STRING.test(expected) ? [expected] : [];
}

function leafPattern({ cause, expected, record: { value } }: DescribedDeparture, secrets: Secrets): string | undefined {
  if (cause === "undocumented") return "absent";
  if (cause === "missing") return firstRefusing([expected], Symbol("missing"), secrets) ?? "_";
  if (cause === "type" || value === null) return firstRefusing([expected, `!${typeOf(value)}`], value, secrets);
  if (typeof value === "object") return firstRefusing([expected], value, secrets);
  return firstRefusing([expected, `!= ${typeof value === "string" ? quote(value) : value}`], value, secrets);
}

/** A schema's text is meant for people, so it counts only if it is a pattern, and one that refuses the value. */
function firstRefusing(candidates: readonly string[], value: unknown, secrets: Secrets): string | undefined {
  const isSecret = typeof value === "string" && secrets.redact(value) !== value;
  return candidates.find((text) => {
    if (secrets.scrub(text) !== text || (isSecret && text.startsWith("!= "))) return false;
    try {
      return !match(text).test(value);
    } catch (error) {
      if (isRestestError(error)) return false;
      throw error;
    }
  });
}

/** The mended server may also leave a wrong field out. */
function nested(path: readonly Key[], leaf: string, isOptional: boolean, secrets: Secrets): string {
  return path.reduceRight<string>((inner, key, index) => {
    if (typeof key === "number") return `Vec<${inner}>`;
    if (isWithheldKey(key, secrets)) return `HashMap<String, ${inner}>`;
    const mayBeAbsent =
      index === path.length - 1 ? isOptional : path.slice(0, index).some((outer) => typeof outer === "number");
    return `{ ${printKey(key)}${mayBeAbsent ? "?" : ""}: ${inner}, .. }`;
  }, leaf);
}

function typeOf(value: unknown): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "[..]";
  if (isPlainObject(value)) return "{ .. }";
  return { string: "String", boolean: "bool", bigint: "i128" }[typeof value as string] ?? "number";
}
