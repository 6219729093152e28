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
import { succeeded } from "../scenes/step.js";
import { patternLiteral } from "./code.js";

const REFUSAL = "{ status: 400..500 }";

/** The name under which the test keeps the read from before a deletion. */
export const EARLIER_READ = "before";

/** `undefined` where only the contract can tell. */
export function assertionCode({ suspicion, moves }: Sighting): string | undefined {
  const { kind, step, departure, earlierRead } = suspicion;
  if (kind === "server-error" || kind === "no-response") return ".expect(match`..500`)";
  if (kind === "accepted") return ".expect(match`400..500`)";
  if (kind === "unprotected") return ".expect(match`300..500`)";
  if (earlierRead) return `.expectResponse(match\`${REFUSAL} | { text: != \${${EARLIER_READ}.text} }\`)`;
  if (!departure) return ".expect(match`200..300`)";

  const { exchange, status } = step;
  if (departure.cause === "malformed" && !departure.failure) return `.expectStatus(${status})`;
  const secrets = secretsOf(exchange.chain, exchange.received);
  const [field, pattern] = responsePart(departure, exchange.received?.headers ?? {}, secrets) ?? [];
  if (pattern === undefined) return undefined;
  // A request that is wrong, or comes at the wrong time, may just as well be refused.
  const mayBeRefused =
    succeeded(step) &&
    (step.changes.some(({ breaks }) => breaks) ||
      moves.some(({ isBare, isFollowUp, repeats }) => repeats || (isBare && !isFollowUp)) ||
      moves.some(({ endpoint }) => endpoint.method === "DELETE" && endpoint !== step.endpoint));
  if (field === "body" && !mayBeRefused) return `.expect(${status}, ${patternLiteral(pattern)})`;
  const whole = `{ status: ${status}, ${field}: ${pattern} }`;
  return `.expectResponse(${patternLiteral(mayBeRefused ? `${REFUSAL} | ${whole}` : whole)})`;
}

function responsePart(
  departure: DescribedDeparture,
  headers: Readonly<Record<string, string | undefined>>,
  secrets: Secrets,
): [field: string, pattern: string | undefined] | undefined {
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
  if (record.kind === "header") {
    const isNumeric = /^(?:[iu]\d|number|-?\d|\.\.)/.test(expected);
    return header(
      String(path[0]).toLowerCase(),
      isNumeric ? [`numeric(${expected})`] : /^[A-Z"/]/.test(expected) ? [expected] : [],
    );
  }
  const leaf = leafPattern(departure, secrets.atPath(path));
  return ["body", leaf && nested(path, leaf, cause !== "missing" && cause !== "undocumented", secrets)];
}

function leafPattern({ cause, expected, record: { value } }: DescribedDeparture, secrets: Secrets): string | undefined {
  if (cause === "undocumented") return "absent";
  if (cause === "missing") return firstRefusing([expected], Symbol("missing"), secrets) ?? "_";
  const isScalar = typeof value !== "object" && value !== undefined;
  const otherwise =
    cause === "type" || value === null
      ? `!${typeOf(value)}`
      : isScalar
        ? `!= ${typeof value === "string" ? quote(value) : value}`
        : undefined;
  return firstRefusing(otherwise ? [expected, otherwise] : [expected], value, secrets);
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
