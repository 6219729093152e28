// Finds, in an earlier response, the value that a later request needs.
import { decodeComponent } from "../../utils/text/escape.js";
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import { type Key, placeOf, valueAt } from "../drafts/draft.js";
import { isIdWord, keyOf, nounOf, readingsOf } from "../plan/names.js";
import type { Source } from "../plan/sources.js";
import type { Access, Origin, Step } from "./step.js";

const DEEPEST = 5;
const MOST_SEARCHED = 2000;

export interface Found {
  readonly value: unknown;
  readonly origin: Origin;
}

interface Located {
  readonly value: unknown;
  readonly at: readonly Key[];
}

const offers = new WeakMap<Step, Map<string, readonly Found[]>>();

/** The first value that the source offers and that fits. Text and numbers stand in for each other. */
export function recall(step: Step, source: Source, fits: (value: unknown) => boolean): Found | undefined {
  for (const { value, origin } of offeredOnce(step, source)) {
    const spellings = [value, String(value), ...(/^(?:0|[1-9]\d{0,14})$/.test(String(value)) ? [Number(value)] : [])];
    const fitting = spellings.find(fits);
    if (fitting !== undefined) return { value: fitting, origin };
  }
  return undefined;
}

/** The ids of all that a response lists. */
export function listedIds({ body }: Step): string[] {
  const elements = walk(body).filter(({ at }) => at.length <= 3 && typeof at.at(-1) === "number");
  const fields = elements.flatMap(({ value }) => Object.entries(isPlainObject(value) ? value : {}));
  return fields.filter(([key]) => isIdWord(keyOf(key))).map(([, id]) => String(id));
}

/** The id of the thing that a step made, where its response shows one. */
export function idOf(step: Step): string | undefined {
  const [id] = fieldsNamed(thingIn(step), ["id", "uuid"]);
  const value = id?.value ?? step.body;
  return isScalar(value) ? String(value) : undefined;
}

/** Each step is searched once for each source, however many requests refer to it. */
function offeredOnce(step: Step, source: Source): readonly Found[] {
  const bySource = offers.get(step) ?? new Map<string, readonly Found[]>();
  const key = JSON.stringify([source.lookup, source.isOwn]);
  const found = bySource.get(key) ?? offered(step, source);
  offers.set(step, bySource.set(key, found));
  return found;
}

function offered(step: Step, { lookup, isOwn: ownsWhatItMade }: Source): Found[] {
  const isOwn = ownsWhatItMade && step.hasCreated;
  const isLinked = lookup.kind === "link";
  const from = (access: Access, value: unknown): Found[] =>
    isScalar(value) ? [{ value, origin: { step, access, isOwn, isLinked } }] : [];
  const inBody = ({ at, value }: Located): Found[] => from({ kind: "body", at }, value);
  const sent = ({ at, value }: Located): Found[] => {
    const earlier = step.origins.get(placeOf(at));
    const here = { step, access: undefined, isOwn, isLinked };
    const origin = earlier?.access ? { ...earlier, isOwn: isOwn || earlier.isOwn } : here;
    return isScalar(value) ? [{ value, origin }] : [];
  };
  const sentAt = (at: readonly Key[]): Found[] => sent({ at, value: valueAt(step.parts, at) });
  const sentBody = { at: ["body"], value: step.parts.body };
  const { target, isItem, isRead, noun } = step.endpoint;
  const sentInPath = isItem && !isRead && target ? sentAt(["path", target.name]) : [];

  switch (lookup.kind) {
    case "identity": {
      const thing = thingIn(step);
      const named = fieldsNamed(thing, lookup.keys);
      const ids = fieldsNamed(thing, ["id", `${noun}id`, "uuid"], (key) => idKeyOf(key, noun));
      const tail = locationTail(step);
      // A test reads better with a field of the body than with a piece of `location`.
      const located = fieldsIn(thing).filter(({ value }) => String(value) === tail);
      return [
        ...sentInPath,
        ...[...named, ...ids.filter(({ value }) => String(value) === tail), ...located].flatMap(inBody),
        ...from({ kind: "location" }, tail),
        ...fieldsNamed(sentBody, lookup.keys).flatMap(sent),
        ...[...ids, ...fieldsNamed(thing, ["url"]), thing].flatMap(inBody),
      ];
    }
    case "part": {
      const parts = walk(step.body).filter(({ at }) => nounOf(String(at.at(-2))) === lookup.noun);
      return parts.flatMap((part) => fieldsNamed(part, [...lookup.keys, "id"])).flatMap(inBody);
    }
    case "field": {
      if (lookup.key === "ifmatch") return from({ kind: "header", name: "etag" }, headerOf(step, "etag"));
      const named = walk(step.body).filter(({ at }) => keyOf(String(at.at(-1))) === lookup.key);
      const inPath = keyOf(target?.name ?? "").endsWith(lookup.key) ? sentInPath : [];
      return [...named.flatMap(inBody), ...inPath, ...fieldsNamed(sentBody, [lookup.key]).flatMap(sent)];
    }
    case "link": {
      const [, side, part, name, pointer] =
        /^\$(request|response)\.(\w+)(?:\.(.+)|#(.*))?$/.exec(lookup.expression) ?? [];
      if (side === "request") {
        return sentAt(
          part === "body" ? ["body", ...keysOf(pointer)] : [part === "header" ? "headers" : `${part}`, `${name}`],
        );
      }
      if (part === "body") return inBody({ at: keysOf(pointer), value: valueAt(step.body, keysOf(pointer)) });
      const header = name?.toLowerCase() ?? "";
      if (header === "location") return from({ kind: "location" }, locationTail(step));
      return from({ kind: "header", name: header }, headerOf(step, header));
    }
  }
}

/** The thing that a response is about: the body, what an envelope holds, or the first of a list. */
function thingIn({ body, endpoint, parts }: Step): Located {
  const whole = { at: [], value: body };
  const first = ({ at, value }: Located): Located => ({ at: [...at, 0], value: (value as unknown[])[0] });
  if (Array.isArray(body)) return first(whole);
  const fields = fieldsIn(whole);
  const isNamed = ({ at }: Located): boolean => nounOf(String(at.at(-1))) === endpoint.noun;
  if (endpoint.isRead) {
    const lists = walk(body).filter(({ at, value }) => at.length <= 2 && Array.isArray(value) && value.length > 0);
    const list = lists.find(isNamed) ?? lists[0];
    if (list && !endpoint.isItem) return first(list);
  }
  const objects = fields.filter(({ value }) => isPlainObject(value));
  const isData = ({ at }: Located): boolean => at[0] === "data" || at[0] === "result";
  const isSent = ({ at }: Located): boolean => valueAt(parts.body, at) !== undefined;
  const hasId = fields.some(({ at }) => isIdWord(keyOf(String(at[0]))));
  if (hasId) return whole;
  // Any other object may be a thing from before the run, such as the customer of a new order.
  return objects.find(isNamed) ?? objects.find((one) => isData(one) && (!isSent(one) || fields.length === 1)) ?? whole;
}

/** `silenceID` in a response from `/silences` is its `id`. */
function idKeyOf(key: string, noun: string): string {
  const isOwnId = readingsOf(key).some(
    (reading) => reading.noun === noun && !reading.isQualified && isIdWord(reading.key),
  );
  return isOwnId ? `${noun}id` : keyOf(key);
}

/** In the order of `keys`. */
function fieldsNamed(object: Located, keys: readonly string[], normalise = keyOf): Located[] {
  const fields = fieldsIn(object).filter(({ value }) => isScalar(value));
  const names = fields.map(({ at }) => normalise(String(at.at(-1))));
  return keys.flatMap((key) => fields.filter((_, index) => names[index] === key));
}

function fieldsIn({ at, value }: Located): Located[] {
  const fields: Fields = isPlainObject(value) ? value : {};
  return Object.entries(fields).map(([key, field]) => ({ at: [...at, key], value: field }));
}

/** The parts of a body, the shallowest first. */
function walk(body: unknown): Located[] {
  const found: Located[] = [{ at: [], value: body }];
  for (const one of found) {
    if (found.length > MOST_SEARCHED || one.at.length === DEEPEST) break;
    const elements = Array.isArray(one.value) ? one.value.slice(0, MOST_SEARCHED) : [];
    found.push(
      ...fieldsIn(one).slice(0, MOST_SEARCHED),
      ...elements.map((value, index) => ({ at: [...one.at, index], value })),
    );
  }
  return found;
}

function locationTail(step: Step): string | undefined {
  const [, tail] = /([^/?#]+)\/?(?:[?#].*)?$/.exec(headerOf(step, "location") ?? "") ?? [];
  // A `location` that ends with the collection, or that leads to the status of a job, names no thing.
  const namesThing = tail !== undefined && step.status !== 202 && nounOf(tail) !== step.endpoint.noun;
  return namesThing && !step.endpoint.isRead ? decodeComponent(tail) : undefined;
}

function headerOf({ exchange }: Step, name: string): string | undefined {
  return exchange.received?.head.last(name);
}

/** The keys of a JSON pointer. */
function keysOf(pointer = ""): Key[] {
  const keys = pointer.split("/").slice(1);
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key.replaceAll("~1", "/").replaceAll("~0", "~")));
}

function isScalar(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint" || (typeof value === "string" && value !== "");
}
