// Makes drafts: values from `fake`, in which ids have become references to the operations that give them.
import type { Goal } from "../../fake/goal.js";
import type { Style } from "../../fake/make.js";
import type { Random } from "../../fake/random.js";
import { elementAt, fieldsOf, type Shape } from "../../fake/shape.js";
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import type { Endpoint, Input } from "../plan/endpoint.js";
import { isIdWord, keyOf } from "../plan/names.js";
import type { Sources } from "../plan/sources.js";
import { type Draft, Generated, type Given, type Key, nameAt, withValueAt } from "./draft.js";
import type { GivenValues } from "./given-values.js";
import { type Picking, ReferencePicker } from "./references.js";
import { dateIn, isDate, shapeFitting, tryMaking, unusedId } from "./values.js";

/** The content of each file that is uploaded. */
export const FILE_TEXT = "restest";

/** How to make one draft. Each attempt to reach an operation has another. */
export interface Manner extends Picking {
  readonly optional?: Style["optional"];
  /** The document's examples are used, and stay as they are. */
  readonly usesExamples?: boolean;
  /** Dates follow each other from this many days ahead. */
  readonly firstDay?: number;
  /** Text is one lower-case word, as the names of labels and users often have to be. */
  readonly usesWords?: boolean;
}

export interface Materials {
  readonly random: Random;
  readonly sources: Sources;
  readonly values: GivenValues;
}

/** Where a value stands, and what it has to match. */
export interface Slot {
  readonly at: readonly Key[];
  readonly goal: Goal;
}

export class Sketcher {
  readonly references: ReferencePicker;
  readonly #endpoint: Endpoint;
  readonly #materials: Materials;
  readonly #manner: Manner;
  #day: number;

  constructor(endpoint: Endpoint, materials: Materials, manner: Manner = endpoint.manner) {
    this.#endpoint = endpoint;
    this.#materials = materials;
    this.#manner = manner;
    this.#day = manner.firstDay ?? 1;
    this.references = new ReferencePicker(endpoint, materials, manner);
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
    return made === undefined ? undefined : this.#opened(slot, made, style.length !== undefined);
  }

  #includes({ at, isRequired }: Input): boolean {
    const { optional } = this.#manner;
    if (isRequired || optional === "all" || this.#materials.values.has(at)) return true;
    // Documents often forget to say that a body is required.
    if (at[0] === "body" && !this.#endpoint.isRead) return true;
    return optional === "some" && this.#materials.random.below(2) === 0;
  }

  #input(input: Input): unknown {
    const given = this.#given(input);
    if (given) return given;
    const examples = this.#manner.usesExamples ? input.examples.filter((example) => input.goal.test(example)) : [];
    if (examples.length === 0) return this.value(input);
    return this.#opened(input, this.#materials.random.pick(examples));
  }

  /** The value, with each of its scalars replaced by an open value. */
  #opened({ at, goal }: Slot, value: unknown, keepsLength = false): unknown {
    const given = this.#given({ at, goal });
    if (given) return given;
    const shape = shapeFitting(goal, value);
    if (!shape || shape.values) return value;
    if (Array.isArray(value)) {
      const fewest = value.slice(0, Math.max(1, shape.least));
      const elements = keepsLength || this.#manner.usesExamples || !goal.test(fewest) ? value : fewest;
      const slotAt = (index: number): Slot => ({ at: [...at, index], goal: elementAt(shape, index, elements.length) });
      return elements.map((element, index) => this.#opened(slotAt(index), element));
    }
    if (isPlainObject(value)) return this.#openedFields(at, shape, value);
    if (shape.format === "binary") return Buffer.from(FILE_TEXT);
    const slot = { at, goal: shape.goal };
    const mayBeId = !this.#isOwnKey(at) && !isDate(shape) && at.length > 1;
    return (mayBeId && this.references.at(at, shape, value)) || this.#generated(slot, shape, value);
  }

  #openedFields(at: readonly Key[], shape: Shape, object: Fields): Fields {
    const fields = new Map(Object.entries(this.#manner.usesWords ? withWordsForKeys(object, shape) : object));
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
    if (!values.has(at)) return undefined;
    // What is changed or deleted has to be the run's own, whatever the user has named.
    const { isRead, creates } = this.#endpoint;
    const needsOwn = this.#isTarget(at) && !isRead && !creates && this.references.hasOwnAt(at);
    return needsOwn ? undefined : values.at(at, goal);
  }

  #generated({ at, goal }: Slot, shape: Shape, sample: unknown): unknown {
    const { random } = this.#materials;
    const { usesExamples = false, usesWords, turn = 0 } = this.#manner;
    const name = nameAt(at);
    if (isDate(shape)) {
      // Many servers want a period to lie ahead, and to end after it starts.
      const nextDay = (): string => dateIn(this.#day++, shape);
      const later = nextDay();
      return !usesExamples && turn % 2 === 0 && goal.test(later) ? new Generated(later, nextDay, false) : sample;
    }
    if (this.#isOwnKey(at) && !usesExamples) {
      const another = (): unknown => unusedId(goal, random, name);
      return new Generated(another(), another, true);
    }
    const worded = (value: unknown): unknown =>
      usesWords && typeof value === "string" && goal.test(wordOf(value)) ? wordOf(value) : value;
    const another = (): unknown => worded(tryMaking(goal, random, { name }) ?? sample);
    return new Generated(worded(sample), another, typeof sample === "string" && !usesExamples);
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

function wordOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** For a map, whose keys are made up too. */
function withWordsForKeys(object: Fields, shape: Shape): Fields {
  const listed = fieldsOf(shape).map(({ key }) => key);
  const entries = Object.entries(object).map(([key, value]) => [listed.includes(key) ? key : wordOf(key), value]);
  const worded = Object.fromEntries(entries);
  return shape.goal.test(worded) ? worded : object;
}
