// Makes drafts: values from `fake`, in which ids have become references to the operations that give them.
import type { Goal } from "../../fake/goal.js";
import type { Style } from "../../fake/make.js";
import type { Random } from "../../fake/random.js";
import { elementAt, fieldsOf, type Shape } from "../../fake/shape.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import type { Endpoint, Input } from "../plan/endpoint.js";
import { isIdName, isIdWord, keyOf } from "../plan/names.js";
import type { Source, Sources } from "../plan/sources.js";
import { recall } from "../scenes/memory.js";
import { type Draft, Generated, Given, type Key, Reference, withValueAt } from "./draft.js";
import { dateIn, isDate, shapeFitting, tryMaking, unusedId } from "./values.js";

/** The content of each file that is uploaded. */
export const FILE_TEXT = "restest";
const MOST_INSTANCES = 25;

/** How to make one draft. Each attempt to reach an operation has another. */
export interface Manner {
  readonly optional?: Style["optional"];
  /** The document's examples are used, and stay as they are. */
  readonly usesExamples?: boolean;
  /** Picks among the sources of a value. */
  readonly turn?: number;
  /** What gets a guess if its name points nowhere: what looks like an id, or any text or number. */
  readonly guesses?: "ids" | "all";
  /** An update takes the values that its thing has now, such as a `version`. */
  readonly echoes?: boolean;
}

export interface Materials {
  readonly random: Random;
  readonly sources: Sources;
  readonly values: Fields;
}

/** Where a value stands, and what it has to match. */
export interface Slot {
  readonly at: readonly Key[];
  readonly goal: Goal;
}

export class Sketcher {
  /** The operations that could have given a value, but that have not had a 2xx. */
  readonly missing = new Set<Endpoint>();
  /** Whether a value that looks like an id had no source. */
  lacksId = false;
  readonly #endpoint: Endpoint;
  readonly #materials: Materials;
  readonly #manner: Manner;
  #dateCount = 0;

  constructor(endpoint: Endpoint, materials: Materials, manner: Manner = {}) {
    this.#endpoint = endpoint;
    this.#materials = materials;
    this.#manner = manner;
  }

  /** `undefined` if no value can be made for an input that is required. */
  draft(): Draft | undefined {
    let draft: Draft = {};
    for (const input of this.#endpoint.inputs) {
      if (!this.#includes(input)) continue;
      const value = this.#input(input);
      if (value === undefined && input.isRequired) return undefined;
      if (value !== undefined) draft = withValueAt(draft, input.at, value);
    }
    return draft;
  }

  value(slot: Slot, style: Style = {}): unknown {
    const { optional = "none", usesExamples = false } = this.#manner;
    const name = nameAt(slot.at);
    const made = tryMaking(slot.goal, this.#materials.random, { optional, examples: usesExamples, name, ...style });
    return made === undefined ? undefined : this.#opened(slot, made);
  }

  #includes({ at, name, isRequired }: Input): boolean {
    const { optional } = this.#manner;
    if (isRequired || optional === "all" || Object.hasOwn(this.#materials.values, name)) return true;
    // Documents often forget to say that a body is required.
    if (at[0] === "body" && !this.#endpoint.isRead) return true;
    return optional === "some" && this.#materials.random.below(2) === 0;
  }

  #input(input: Input): unknown {
    const examples = this.#manner.usesExamples ? input.examples.filter((example) => input.goal.test(example)) : [];
    if (examples.length === 0) return this.value(input);
    return this.#opened(input, this.#materials.random.pick(examples));
  }

  /** The value, with each of its scalars replaced by an open value. */
  #opened({ at, goal }: Slot, value: unknown): unknown {
    const given = this.#given({ at, goal });
    if (given) return given;
    const shape = shapeFitting(goal, value);
    if (!shape || shape.values) return value;
    if (Array.isArray(value)) {
      const slotAt = (index: number): Slot => ({ at: [...at, index], goal: elementAt(shape, index, value.length) });
      return value.map((element, index) => this.#opened(slotAt(index), element));
    }
    if (isPlainObject(value)) return this.#openedFields(at, shape, value);
    if (shape.format === "binary") return Buffer.from(FILE_TEXT);
    const slot = { at, goal: shape.goal };
    return this.#reference(slot, shape, value) ?? this.#generated(slot, shape, value);
  }

  #openedFields(at: readonly Key[], shape: Shape, object: Fields): Fields {
    const fields = new Map(Object.entries(object));
    for (const { key, goal, isReadOnly } of fieldsOf(shape)) {
      const slot = { at: [...at, key], goal };
      const opened = fields.has(key) ? this.#opened(slot, fields.get(key)) : this.#given(slot);
      if (isReadOnly) fields.delete(key);
      else if (opened !== undefined) fields.set(key, opened);
    }
    return Object.fromEntries(fields);
  }

  #given({ at, goal }: Slot): Given | undefined {
    const { values } = this.#materials;
    const name = at.at(-1);
    if (typeof name !== "string" || at.length === 1 || !Object.hasOwn(values, name)) return undefined;
    // What is changed or deleted has to be the run's own, whatever the user has named.
    if (this.#isTarget(at) && !this.#endpoint.isRead && this.#usable(this.#sourcesAt(at), () => true).some(isOwn))
      return undefined;
    const value = values[name];
    const spellings = [value, typeof value === "string" ? tryParseJson(value) : String(value)];
    return new Given(spellings.find((spelling) => spelling !== undefined && goal.test(spelling)) ?? value);
  }

  #reference({ at, goal }: Slot, shape: Shape, sample: unknown): Reference | undefined {
    const endpoint = this.#endpoint;
    const { guesses, echoes } = this.#manner;
    const name = nameAt(at);
    const isPath = at[0] === "path";
    if (this.#isOwnKey(at) || isDate(shape) || at.length === 1) return undefined;
    // An id in a path is sent as it came, even if the document is wrong about its type.
    const fits = (value: unknown): boolean =>
      goal.test(value) || (isPath && !shape.format && typeof value === typeof sample);

    const named = this.#usable([...(echoes ? this.#echoesAt(at) : []), ...this.#sourcesAt(at)], fits);
    const mayBeId = isIdName(name) || shape.format === "uuid" || isPath;
    const isGuessed = named.length === 0 && (guesses === "all" || (guesses === "ids" && mayBeId));
    const all = isGuessed ? this.#usable(this.#materials.sources.guesses(endpoint, name), fits) : named;
    // What was there before the run is used only where nothing can be made.
    const made = new Set(all.filter(({ producer }) => !producer.isRead).map(({ producer }) => producer.noun));
    const sources = all.filter(
      ({ producer }) => !producer.isRead || (isGuessed ? !made.has(producer.noun) : made.size === 0),
    );
    const source = this.#pick(sources, isGuessed, mayBeId);
    this.lacksId ||= mayBeId && !source;
    return source && new Reference(sample, source, fits, this.#instanceOf(at, source, isGuessed));
  }

  #pick(sources: readonly Source[], isGuessed: boolean, mayBeId: boolean): Source | undefined {
    const { turn = 0, guesses, echoes } = this.#manner;
    const { random } = this.#materials;
    if (sources.length === 0 || echoes) return sources[0];
    if (isGuessed && guesses === "all") return mayBeId || random.below(2) === 0 ? random.pick(sources) : undefined;
    // A name such as `category` may also ask for plain text.
    if (!isGuessed && !mayBeId && turn % 4 === 3) return undefined;
    return sources[(isGuessed ? turn : turn >> 1) % sources.length];
  }

  #instanceOf(at: readonly Key[], { producer, isQualified }: Source, isGuessed: boolean): string {
    const index = Number(at.findLast((key) => typeof key === "number") ?? 0) % MOST_INSTANCES;
    const { turn = 0 } = this.#manner;
    const { pathParameters } = this.#endpoint;
    const earlier = pathParameters.slice(
      0,
      at[0] === "path" ? pathParameters.findIndex(({ name }) => name === at[1]) : undefined,
    );
    const isInPath = earlier.some((parameter) =>
      this.#sourcesAt(["path", parameter.name]).some(
        (source) => source.producer === producer && source.lookup.kind !== "part",
      ),
    );
    const isSecondInPath =
      at[0] === "path" && isInPath && !this.#sourcesAt(at).some(({ lookup }) => lookup.kind === "part");
    const isAnother =
      isQualified ||
      (isGuessed && at[0] !== "path") ||
      isSecondInPath ||
      (isInPath && at[0] !== "path" && turn % 4 === 1);
    return `${isAnother ? nameAt(at) : ""}${index === 0 ? "" : index}`;
  }

  #sourcesAt(at: readonly Key[]): readonly Source[] {
    const endpoint = this.#endpoint;
    const { sources } = this.#materials;
    const name = nameAt(at);
    const parameter = at[0] === "path" && endpoint.pathParameters.find((one) => one.name === name);
    if (parameter) return sources.ofPathParameter(endpoint, parameter);
    if (keyOf(name) === "ifmatch") return this.#echoesAt(at);
    const [, outerName] = at
      .slice(1)
      .filter((key) => typeof key === "string")
      .reverse();
    return sources.ofField(endpoint, name, outerName ?? endpoint.collection.replace(/.*\//, ""));
  }

  #echoesAt(at: readonly Key[]): Source[] {
    const { target } = this.#endpoint;
    if (!target || at[0] === "path" || at.length > 2) return [];
    const lookup = { kind: "field", key: keyOf(nameAt(at)) } as const;
    const owners = this.#sourcesAt(["path", target.name]).filter(isOwn);
    return owners.map(({ producer }) => ({ producer, lookup, isOwn: false }));
  }

  #usable(sources: readonly Source[], fits: (value: unknown) => boolean): Source[] {
    return sources.filter((source) => {
      const { firstSuccess } = source.producer;
      if (!firstSuccess) this.missing.add(source.producer);
      return firstSuccess !== undefined && recall(firstSuccess, source, fits) !== undefined;
    });
  }

  #generated({ at, goal }: Slot, shape: Shape, sample: unknown): unknown {
    const { random } = this.#materials;
    const { usesExamples = false, turn = 0 } = this.#manner;
    const name = nameAt(at);
    if (isDate(shape)) {
      // Many servers want a period to lie ahead, and to end after it starts.
      const later = dateIn(1 + this.#dateCount++, shape);
      return !usesExamples && turn % 2 === 0 && goal.test(later) ? later : sample;
    }
    if (this.#isOwnKey(at) && !usesExamples) {
      const another = (): unknown => unusedId(goal, random, name);
      return new Generated(another(), another, true);
    }
    const another = (): unknown => tryMaking(goal, random, { name }) ?? sample;
    return new Generated(sample, another, typeof sample === "string" && !usesExamples);
  }

  #isTarget(at: readonly Key[]): boolean {
    return at[0] === "path" && at[1] === this.#endpoint.target?.name;
  }

  /** Whether the client names the new thing here. */
  #isOwnKey(at: readonly Key[]): boolean {
    const { creates, isItem } = this.#endpoint;
    if (!creates) return false;
    return isItem ? this.#isTarget(at) : at[0] === "body" && at.length === 2 && isIdWord(keyOf(nameAt(at)));
  }
}

/** The name of a parameter or a field. An element has that of its array. */
export function nameAt(at: readonly Key[]): string {
  return at.slice(1).findLast((key) => typeof key === "string") ?? "";
}

function isOwn(source: Source): boolean {
  return source.isOwn;
}
