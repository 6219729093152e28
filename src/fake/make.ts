// Makes a value for a goal: it picks a branch, builds its shape, and tries again if a filter refuses the result.
import type { Key } from "../compiler/failure.js";
import { examplesOf } from "./annotations.js";
import { makeArray } from "./arrays.js";
import { decidedLike, pickBranch, possibleBranches, setApart } from "./branches.js";
import { depthOf } from "./depth.js";
import { bolder, type Draft, draftOfPart, type Maker, PLAUSIBLE_TRIES } from "./draft.js";
import type { Goal } from "./goal.js";
import { makeNumber } from "./numbers.js";
import { makeObject } from "./objects.js";
import type { Random } from "./random.js";
import { MOST_CHARACTERS, MOST_VALUES, Refusal, TOO_MANY_CHARACTERS, TOO_MANY_VALUES } from "./refusal.js";
import { type Shape, shapeOf } from "./shape.js";
import { makeText, usableExample } from "./text.js";

export { Refusal };

export interface Style {
  /** Anything that is allowed, edges included, and not only what a person would type. */
  readonly wild?: boolean;
  readonly optional?: Draft["optional"];
  readonly examples?: boolean;
  /** The name of the parameter or the field. */
  readonly name?: string;
  /** Exactly so many characters or elements. */
  readonly length?: number;
}

const USUAL_SIZE = 200;
const MOST_TRIES = 100;
/** How many values may be made in vain: for one shape once it has had a few tries, and in all. */
const WASTE_OF_A_SHAPE = 2000;
const MOST_WASTE = 40_000;
/** A large value earns more, since its unique elements often collide. */
const WASTE_PER_VALUE = 3;
const CHARACTERS_PER_VALUE = 20;
const FILTERED = "this part refused every value that was tried";

/** Returns a value that matches, or throws a `Refusal`. */
export function make(goal: Goal, random: Random, style: Style = {}): unknown {
  const { wild = false, optional = wild ? "some" : "none", examples = !wild, name, length } = style;
  const depth = depthOf(goal);
  if (depth instanceof Refusal) throw depth;
  const size = optional === "all" ? 5 * USUAL_SIZE : USUAL_SIZE;
  const draft: Draft = { random, wild, optional, usesExamples: examples, size, name, length, example: undefined };
  return new Run(random).whole(goal, draft);
}

/** The making of one value. It counts what has been made, to keep to the limits and to know when to give up. */
class Run implements Maker {
  readonly #random: Random;
  #refusal: Refusal | undefined;
  #values = 0;
  #characters = 0;
  #waste = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  get canRetry(): boolean {
    return this.#random.canRetry && this.#waste < MOST_WASTE + WASTE_PER_VALUE * this.#values;
  }

  whole(goal: Goal, draft: Draft): unknown {
    // The last refusal only shows where the tries ran out, so the first is the one to report.
    let first: Refusal | undefined;
    do {
      const takeBack = this.mark();
      try {
        const value = this.#value(goal, draft);
        if (goal.test(value)) return value;
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        first ??= thrown;
      }
      takeBack();
    } while (this.canRetry && draft.length === undefined);
    throw first ?? Refusal.of(goal, FILTERED);
  }

  part(key: Key | undefined, goal: Goal, draft: Draft): unknown {
    const isNearLimit = this.#values > MOST_VALUES / 2 || this.#characters > MOST_CHARACTERS / 2;
    try {
      return this.#value(goal, isNearLimit ? { ...draft, size: 0 } : draft);
    } catch (thrown) {
      throw thrown instanceof Refusal ? thrown.under(key, goal) : thrown;
    }
  }

  mark(): () => void {
    const values = this.#values;
    const characters = this.#characters;
    const forget = this.#random.mark();
    return () => {
      this.#waste += 1 + this.#values - values + (this.#characters - characters) / CHARACTERS_PER_VALUE;
      this.#values = values;
      this.#characters = characters;
      forget();
    };
  }

  attempt<Made>(make: () => Made): Made | undefined {
    const takeBack = this.mark();
    try {
      return make();
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || !this.canRetry) throw thrown;
      this.#refusal = thrown;
      takeBack();
      return undefined;
    }
  }

  #value(goal: Goal, given: Draft): unknown {
    const depth = depthOf(goal);
    if (depth instanceof Refusal) throw depth;
    const draft = withExample(goal, given);
    if (goal.isDecided) return this.#filtered(shapeOf(goal), draft);
    const possible = possibleBranches(goal);
    if (possible.length === 1) return this.#value(possible[0] as Goal, draft);

    const branches = draft.size < 1 ? possible.filter((branch) => depthOf(branch) === depth) : possible;
    const refused = new Set<Goal>();
    while (branches.some((branch) => !refused.has(branch))) {
      const value = this.attempt(() => {
        const branch = pickBranch(goal, branches, refused, draft);
        refused.add(branch);
        return this.#value(branch, draft);
      });
      if (value !== undefined) return value;
    }
    throw this.#refusal;
  }

  #filtered(shape: Shape, first: Draft): unknown {
    const wasteBefore = this.#waste;
    for (let tries = 0; ; tries++) {
      const draft = tries === 0 ? first : bolder(first, tries);
      const takeBack = this.mark();
      const value = this.#counted(shape, draft);
      const failed = shape.filters.find((filter) => !filter.test(value));
      if (!failed) return value;
      const mended = this.#mended(shape.goal, value, draft);
      if (mended !== undefined) return mended;
      takeBack();

      const isCostly = tries > 2 * PLAUSIBLE_TRIES && this.#waste - wasteBefore > WASTE_OF_A_SHAPE;
      if (this.canRetry && tries < MOST_TRIES && !isCostly) continue;
      if (!failed.is("choice"))
        throw failed.isHelper ? Refusal.of(shape.goal, FILTERED) : new Refusal(FILTERED, failed);
      const apart = setApart(shape.goal, failed, this.#counted(shape, first));
      if (!apart) throw new Refusal("every value that was tried fits several alternatives of its `oneOf`", failed);
      return apart;
    }
  }

  /** A condition is left open until a value fails it. Then another is made, for which it goes the same way. */
  #mended(goal: Goal, value: unknown, draft: Draft): unknown {
    const condition = goal.conditions.find((term) => !term.test(value));
    const decided = condition && decidedLike(goal, condition, value);
    return decided && this.attempt(() => this.#value(decided, draft));
  }

  #counted(shape: Shape, draft: Draft): unknown {
    if (++this.#values > MOST_VALUES) throw Refusal.of(shape.goal, TOO_MANY_VALUES);
    const value = build(shape, draft, this);
    if (typeof value === "string") this.#characters += value.length;
    if (this.#characters > MOST_CHARACTERS) throw Refusal.of(shape.goal, TOO_MANY_CHARACTERS);
    return value;
  }
}

function build(shape: Shape, draft: Draft, maker: Maker): unknown {
  const { type, values, view, goal } = shape;
  const { random, example, length } = draft;
  if (length !== undefined) {
    const isAllowed = shape.counts.some(({ least, most }) => least <= length && length <= most);
    const limit = type === "string" ? MOST_CHARACTERS : MOST_VALUES;
    if (!isAllowed || values || length > limit) throw Refusal.of(goal, `it cannot have a length of ${length}`);
  }
  if (values) return copyOf(example === undefined ? pickValue(values, draft) : example);
  if (type === "array") return makeArray(shape, draft, maker);
  if (type === "object") return makeObject(shape, draft, maker);
  const usable = typeof example === "string" ? usableExample(example, shape, random) : example;
  if (usable !== undefined) return usable;
  // A view and a regex cannot be solved together, so each gets its turn to lead.
  if (view && (shape.regexes.length === 0 || random.below(2) === 0)) {
    const decoded = maker.part(undefined, view.inner, draftOfPart(draft, draft.size / 2, draft.name));
    return view.reversal.encode(decoded as never, shape, view.inner);
  }
  return type === "number" ? makeNumber(shape, draft) : makeText(shape, draft);
}

function pickValue(values: readonly unknown[], { random, wild }: Draft): unknown {
  const value = random.pick(values);
  return value === "" && !wild ? (values.find(Boolean) ?? value) : value;
}

/** The caller may change what it gets, and the document has to stay as it is. */
function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]));
}

function withExample(goal: Goal, draft: Draft): Draft {
  if (!draft.usesExamples || draft.length !== undefined) return draft;
  if (draft.example !== undefined && goal.test(draft.example)) return draft;
  const examples = examplesOf(goal);
  const example = examples.length > 0 && draft.size >= 1 ? draft.random.pick(examples) : undefined;
  return example === draft.example ? draft : { ...draft, example };
}
