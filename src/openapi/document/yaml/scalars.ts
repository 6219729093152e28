// Reads unquoted scalars and tags. What a scalar means can depend on where it stands, so its spelling is kept for now.
import type * as JsYaml from "js-yaml";
import { library } from "../../../utils/lazy/library.js";
import { hasOddSeparator, hasOddSpace, oddSpaceIn, trimOddSpaces } from "./odd-spaces.js";

const STANDARD = "tag:yaml.org,2002:";
const TYPED_TAGS = new Set(["int", "float", "bool", "null"].map((name) => STANDARD + name));

// The core schema of YAML 1.2.
const MAY_BE_TYPED = /^[-+.\d~ntf]/i;
const NULL = /^(?:~|null|Null|NULL)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const NUMBER = /^(?:0o[0-7]+|0x[\da-fA-F]+|[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)$/;
const LONG_INTEGER = /^[-+]?\d{16,1000}$/;
const INFINITY = /^[-+]?\.(?:inf|Inf|INF)$/;
const NOT_A_NUMBER = /^\.(?:nan|NaN|NAN)$/;

/** A scalar whose value does not say all about it, such as `010`. */
export class Scalar {
  // With a tag of its own, js-yaml makes a key from it through `toString`.
  readonly [Symbol.toStringTag] = "Scalar";

  constructor(
    readonly text: string,
    readonly value: unknown,
    /** Why it is a string, where its author may have meant more. */
    readonly note?: string,
  ) {}

  toString(): string {
    return this.text;
  }
}

/** `oddTexts` gets each unquoted text that has an odd space at an end or after a colon. */
export function yamlSchema(oddTexts: Set<string>): JsYaml.Schema {
  const yaml = library("js-yaml");
  const merge = new yaml.Type(`${STANDARD}merge`, { kind: "scalar", resolve: (text) => text === "<<" });
  const unquoted = new yaml.Type("!unquoted", { kind: "scalar", construct: (text) => readUnquoted(text, oddTexts) });
  // The empty prefix takes every tag that has no type of its own.
  const tagged = [
    new yaml.Type("", { kind: "scalar", multi: true, construct: readTagged }),
    new yaml.Type("", { kind: "sequence", multi: true, construct: readTaggedList }),
    new yaml.Type("", { kind: "mapping", multi: true }),
  ];
  return yaml.FAILSAFE_SCHEMA.extend({ implicit: [merge, unquoted], explicit: tagged });
}

function readUnquoted(text: string, oddTexts: Set<string>): unknown {
  if (!hasOddSpace(text)) {
    const value = coreValueOf(text);
    return String(value) === text ? value : new Scalar(text, value);
  }
  const isJoined = hasOddSeparator(text);
  if (trimOddSpaces(text) === text && !isJoined) return text;
  oddTexts.add(text);
  const note = isJoined ? `It has ${oddSpaceIn(text)}, which YAML does not take for a space.` : undefined;
  return new Scalar(text, text, note);
}

/** The value as its author meant it, where it cannot be the API's own text. */
export function withoutOddSpaces({ text, value }: Scalar): unknown {
  return hasOddSpace(text) ? coreValueOf(trimOddSpaces(text)) : value;
}

function readTagged(text: string | null, tag = ""): unknown {
  if (text === null) return null;
  if (TYPED_TAGS.has(tag)) return text === "" ? null : coreValueOf(text);
  return new Scalar(text, text, `It has the YAML tag \`${tag}\`, which restest does not act on.`);
}

/** An ordered mapping is written as a list of pairs. */
function readTaggedList(list: object[] | null, tag?: string): unknown {
  return list && tag === `${STANDARD}omap` ? Object.fromEntries(list.flatMap(Object.entries)) : list;
}

function coreValueOf(text: string): unknown {
  if (!MAY_BE_TYPED.test(text)) return text;
  if (NULL.test(text)) return null;
  if (BOOLEAN.test(text)) return text.toLowerCase() === "true";
  if (INFINITY.test(text)) return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  if (NOT_A_NUMBER.test(text)) return Number.NaN;
  if (!NUMBER.test(text)) return text;
  const number = Number(text);
  if (LONG_INTEGER.test(text) && !Number.isSafeInteger(number)) return BigInt(text);
  return Number.isFinite(number) ? number : text;
}
