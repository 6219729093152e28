// A copy of a value from which to write a pattern that has to hold in later runs too. It is plain JSON, so that it can
// pass between processes, and it marks what only the value's place or its process can tell.
import { presentKeys } from "../../compiler/runtime/fields.js";
import { fieldRulesOf } from "../../utils/values/field-rules.js";
import { groupByKey } from "../../utils/values/groups.js";
import { type Fields, hasFields, isBytes, isNumeric } from "../../utils/values/kinds.js";
import { MOST_LISTED_KEYS } from "../covering.js";
import { loneNumbersIn, stretchesOf } from "./generated.js";

export type Sample =
  null | boolean | ScalarSample | { readonly kind: "absent" | "other" } | BytesSample | ArraySample | ObjectSample;

/** An `address` names the server under test, or is its port. A `numbered` text repeats an id, as "Order 5" does. */
export type Mark = "credential" | "id" | "address" | "numbered";

export interface ScalarSample {
  readonly kind: "string" | "number" | "bigint";
  readonly text: string;
  readonly mark?: Mark | undefined;
}

export interface BytesSample {
  readonly kind: "bytes";
  readonly isEmpty: boolean;
}

export interface ArraySample {
  readonly kind: "array";
  readonly elements: readonly Sample[];
}

export interface ObjectSample {
  readonly kind: "object";
  readonly fields: readonly (readonly [string, Sample])[];
  /** Set where all the keys are credentials, ids or dates, and so no names of fields. */
  readonly isMap?: boolean;
  /** Set where only some are. Those are left out. */
  readonly isOpen?: boolean;
}

/** Knows what is a credential at one place in a value. */
export interface Credentials {
  at(key: string | number): Credentials;
  atRoot(): Credentials;
  holdsCredential(text: string): boolean;
}

/** Where a value stands. */
export interface Setting {
  readonly credentials: Credentials;
  /** The name of the nearest field around it. */
  readonly key?: string | undefined;
  /** The numbers that stand as ids in the objects around it. */
  readonly ids?: readonly number[] | undefined;
  /** The servers under test, each as `host` or `host:port`. */
  readonly hosts?: readonly string[] | undefined;
}

const MOST_LEVELS = 64;
const MOST_CONTAINERS = 200_000;
const OTHER: Sample = { kind: "other" };
const ID_KEY = /(?:^|[_.-])(?:u?ids?|U?IDS?|pk|e[tT]ag)$|[a-z\d](?:Id|ID)s?$|^Id$|^id_/;
// These say how and when a message travelled, and not what it is.
const CONNECTION_HEADERS = new Set([
  "connection",
  "keep-alive",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
  "content-length",
  "date",
]);

export function settingAt({ credentials, key, ids, hosts }: Setting, step: string | number): Setting {
  return { credentials: credentials.at(step), key: typeof step === "string" ? step : key, ids, hosts };
}

/** For the fields of the object, whose texts may repeat its ids. */
export function settingInside<S extends Setting>(setting: S, object: Fields): S {
  const idKeys = Object.keys(object).filter((key) => ID_KEY.test(key));
  const ownIds = idKeys.map((key) => object[key]).filter((value) => typeof value === "number");
  return { ...setting, ids: [...(setting.ids ?? []), ...ownIds] };
}

export function sampleOf(whole: unknown, setting: Setting): Sample {
  const ancestors = new Set<unknown>();
  let containers = 0;

  const copy = (value: unknown, here: Setting): Sample => {
    if (value === undefined) return { kind: "absent" };
    if (value === null || typeof value === "boolean") return value;
    if (typeof value === "string" || isNumeric(value)) {
      const text = String(value);
      return { kind: typeof value as ScalarSample["kind"], text, mark: markOf(value, here) };
    }
    if (ancestors.has(value) || ancestors.size >= MOST_LEVELS || containers++ >= MOST_CONTAINERS) return OTHER;
    ancestors.add(value);
    try {
      return copyContainer(value, here);
    } catch {
      // A getter threw.
      return OTHER;
    } finally {
      ancestors.delete(value);
    }
  };

  const copyContainer = (value: unknown, here: Setting): Sample => {
    if (isBytes(value)) return { kind: "bytes", isEmpty: value.byteLength === 0 };
    if (Array.isArray(value)) {
      const elements = Array.from(value, (element, index) => copy(element, settingAt(here, index)));
      return { kind: "array", elements };
    }
    if (!hasFields(value)) return OTHER;
    const keys = keysToWrite(value);
    const inside = settingInside(here, value);
    const names = keys.filter((key) => !isWithheldKey(key, here.credentials));
    const isMap = keys.length > 0 && names.length === 0;
    const fields = (isMap ? keys : names).map((key) => [key, copy(value[key], settingAt(inside, key))] as const);
    return { kind: "object", fields, isMap, isOpen: fields.length < keys.length };
  };

  return copy(whole, setting);
}

function keysToWrite(object: Fields): string[] {
  const areHeaders = fieldRulesOf(object)?.spell !== undefined;
  return presentKeys(object).filter((key) => !(areHeaders && CONNECTION_HEADERS.has(key)));
}

function markOf(value: unknown, { credentials, key = "", ids = [], hosts = [] }: Setting): Mark | undefined {
  const text = String(value);
  if (credentials.holdsCredential(text)) return "credential";
  if (hosts.some((host) => namesHost(text, host))) return "address";
  if (ID_KEY.test(key)) return "id";
  const isText = typeof value === "string" && Number.isNaN(Number(value));
  const repeatsId = isText && ids.length > 0 && loneNumbersIn(text).some((number) => ids.includes(number));
  return repeatsId ? "numbered" : undefined;
}

function namesHost(text: string, host: string): boolean {
  if (text === host || text.includes(`://${host}`)) return true;
  const port = /:(\d{4,5})$/.exec(host)?.[1];
  return port !== undefined && text.includes(port) && new RegExp(`(?<![\\w.-])${port}(?![\\w-])`).test(text);
}

/** Whether the key is itself a credential, an id or a date, and so no name of a field. */
export function isWithheldKey(key: string, object: Credentials): boolean {
  const hasDigit = /\d/.test(key);
  if (hasDigit && stretchesOf(key).some(({ shape }) => shape !== undefined)) return true;
  const mayBeToken = hasDigit && key.length > 15;
  return (mayBeToken ? object : object.atRoot()).holdsCredential(key);
}

export type Category = "object" | "array" | "bytes" | "string" | "number" | "bool" | "null" | "absent" | "other";

export function categoryOf(sample: Sample): Category {
  if (sample === null) return "null";
  if (typeof sample === "boolean") return "bool";
  return sample.kind === "bigint" ? "number" : sample.kind;
}

export function scalarOf({ kind, text }: ScalarSample): string | number | bigint {
  if (kind === "string") return text;
  return kind === "number" ? Number(text) : BigInt(text);
}

/** Each key of the objects, with the values that it has in them. */
export function columnsOf(objects: readonly ObjectSample[]): Map<string, Sample[]> {
  return groupByKey(objects.flatMap(({ fields }) => fields));
}

/** Whether the objects are dictionaries: their keys are made up, or very many, or numbers that change. */
export function areMaps(objects: readonly ObjectSample[]): boolean {
  const columns = columnsOf(objects);
  if (columns.size > MOST_LISTED_KEYS || objects.some(({ isMap }) => isMap)) return true;
  const haveSameKeys = objects.every(({ fields }) => fields.length === columns.size);
  return !haveSameKeys && [...columns.keys()].every((key) => /^\d+$/.test(key));
}
