// Decides whether a value is to come from an earlier response, and from which.
import type { Random } from "../../fake/random.js";
import type { Shape } from "../../fake/shape.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isIdName, keyOf } from "../plan/names.js";
import type { Source, Sources } from "../plan/sources.js";
import { recall } from "../scenes/memory.js";
import { type Key, nameAt, Reference } from "./draft.js";

/** The elements of an array refer to different things, up to this many. */
const MOST_INSTANCES = 25;

export interface Picking {
  /** Picks among the sources of a value. */
  readonly turn?: number;
  /** What gets a guess if its name points nowhere: what looks like an id, or any text or number. */
  readonly guesses?: "ids" | "all";
  /** An update takes the values that its thing has now, such as a `version`. */
  readonly echoes?: boolean;
}

type Fits = (value: unknown) => boolean;

export class ReferencePicker {
  /** The operations that could have given a value, but that have not had a 2xx. */
  readonly missing = new Set<Endpoint>();
  /** Whether a value that looks like an id had no source. */
  lacksId = false;
  readonly #endpoint: Endpoint;
  readonly #sources: Sources;
  readonly #random: Random;
  readonly #picking: Picking;

  constructor(endpoint: Endpoint, { sources, random }: { sources: Sources; random: Random }, picking: Picking) {
    this.#endpoint = endpoint;
    this.#sources = sources;
    this.#random = random;
    this.#picking = picking;
  }

  hasOwnAt(at: readonly Key[]): boolean {
    return this.#usable(this.#namedAt(at), () => true).some(({ isOwn }) => isOwn);
  }

  at(at: readonly Key[], { goal, format }: Shape, sample: unknown): Reference | undefined {
    const { guesses, echoes } = this.#picking;
    const name = nameAt(at);
    const isPath = at[0] === "path";
    const looksLikeId = isPath || isIdName(name) || format === "uuid";
    // An id in a path is sent as it came, even if the document is wrong about its form.
    const fits: Fits = (value) => goal.test(value) || (isPath && !format && typeof value === typeof sample);

    const named = this.#usable([...(echoes ? this.#echoesAt(at) : []), ...this.#namedAt(at)], fits);
    const isGuessed = named.length === 0 && (guesses === "all" || (guesses === "ids" && looksLikeId));
    const source = isGuessed ? this.#guess(name, fits, looksLikeId) : this.#pick(named, looksLikeId);
    this.lacksId ||= looksLikeId && !source;
    return source && new Reference(sample, source, fits, this.#instanceOf(at, source, isGuessed));
  }

  /** What was there before the run is used only where nothing can be made. */
  #pick(named: readonly Source[], looksLikeId: boolean): Source | undefined {
    const { turn = 0, echoes } = this.#picking;
    const made = named.filter(({ producer }) => !producer.isRead);
    const sources = made.length > 0 ? made : named;
    if (echoes) return sources[0];
    // A name such as `category` may also ask for plain text.
    if (!looksLikeId && turn % 4 === 3) return undefined;
    return sources[Math.floor(turn / 2) % sources.length];
  }

  #guess(name: string, fits: Fits, looksLikeId: boolean): Source | undefined {
    const { turn = 0, guesses } = this.#picking;
    const all = this.#usable(this.#sources.guesses(this.#endpoint, name), fits);
    const madeNouns = all.filter(({ producer }) => !producer.isRead).map(({ producer }) => producer.noun);
    const sources = all.filter(({ producer }) => !producer.isRead || !madeNouns.includes(producer.noun));
    if (guesses === "ids") return sources[turn % sources.length];
    return looksLikeId || this.#random.below(2) === 0 ? this.#random.pick(sources) : undefined;
  }

  #instanceOf(at: readonly Key[], source: Source, isGuessed: boolean): string {
    if (source.producer.isRead || source.lookup.kind === "part") return "";
    const { turn = 0 } = this.#picking;
    const index = Number(at.findLast((key) => typeof key === "number") ?? 0) % MOST_INSTANCES;
    // In `/users/{id}/friends/{user_id}` the two differ. A `user_id` in the body may be either.
    const isSecond = this.#isEarlierInPath(source.producer, at) && (at[0] === "path" || turn % 4 === 1);
    const isAnother = isSecond || source.isQualified || (isGuessed && at[0] !== "path");
    return `${isAnother ? nameAt(at) : ""}${index === 0 ? "" : index}`;
  }

  #isEarlierInPath(producer: Endpoint, at: readonly Key[]): boolean {
    const names = this.#endpoint.pathParameters.map(({ name }) => name);
    const earlier = at[0] === "path" ? names.slice(0, names.indexOf(nameAt(at))) : names;
    return earlier.some((name) => this.#namedAt(["path", name]).some((source) => source.producer === producer));
  }

  #namedAt(at: readonly Key[]): readonly Source[] {
    const endpoint = this.#endpoint;
    const name = nameAt(at);
    const parameter = at[0] === "path" && endpoint.pathParameters.find((one) => one.name === name);
    if (parameter) return this.#sources.ofPathParameter(endpoint, parameter);
    if (keyOf(name) === "ifmatch") return this.#echoesAt(at);
    const outerName = nameAt(at.slice(0, at.lastIndexOf(name))) || endpoint.collection.replace(/.*\//, "");
    return this.#sources.ofField(endpoint, name, outerName);
  }

  #echoesAt(at: readonly Key[]): Source[] {
    const { target } = this.#endpoint;
    if (!target || at[0] === "path" || at.length > 2) return [];
    const lookup = { kind: "field", key: keyOf(nameAt(at)) } as const;
    const owners = this.#namedAt(["path", target.name]).filter(({ isOwn }) => isOwn);
    return owners.map(({ producer }) => ({ producer, lookup, isOwn: false }));
  }

  #usable(sources: readonly Source[], fits: Fits): Source[] {
    return sources.filter((source) => {
      const { firstSuccess } = source.producer;
      if (!firstSuccess) this.missing.add(source.producer);
      return firstSuccess !== undefined && recall(firstSuccess, source, fits) !== undefined;
    });
  }
}
