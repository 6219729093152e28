// Makes a value for a goal: it picks a branch, builds its shape, and tries again if a filter refuses the result.
import type { Key } from "../compiler/failure.js";
import { examplesOf } from "./annotations.js";
import { makeArray } from "./arrays.js";
import { depthOf, isPossible } from "./depth.js";
import type { Draft, Maker } from "./draft.js";
import { type Goal, remembered } from "./goal.js";
import { makeNumber } from "./numbers.js";
import { makeObject } from "./objects.js";
import type { Random } from "./random.js";
import { MOST_CHARACTERS, MOST_VALUES, Refusal, TOO_MANY_CHARACTERS, TOO_MANY_VALUES } from "./refusal.js";
import { type Shape, shapeOf } from "./shape.js";
import { makeText, usableExample } from "./text.js";
import { guardedType } from "./value-types.js";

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
const PLAUSIBLE_TRIES = 8;
const MOST_TRIES = 100;
/** How many values may be made in vain: for one shape once it has had a few tries, and in all. */
const WASTE_OF_A_SHAPE = 2000;
const MOST_WASTE = 40_000;
const FILTERED = "this part only filters, and it refused every value that was tried";

/** Returns a value that matches, or throws a `Refusal`. */
export function make(goal: Goal, random: Random, style: Style = {}): unknown {
  const { wild = false, optional = wild ? "some" : "none", examples = !wild, name, length } = style;
  const depth = depthOf(goal);
  if (depth instanceof Refusal) throw depth;
  const size = optional === "all" ? 5 * USUAL_SIZE : USUAL_SIZE;
  const draft: Draft = { random, wild, optional, usesExamples: examples, size, name, length, example: undefined };
  const run = new Run(random);
  do {
    const value = run.attempt(() => run.whole(goal, draft));
    if (value !== undefined) return value;
  } while (run.canRetry && length === undefined);
  throw run.refusal;
}

class Run implements Maker {
  refusal: Refusal | undefined;
  readonly #random: Random;
  #values = 0;
  #characters = 0;
  #waste = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  get canRetry(): boolean {
    return this.#random.canRetry && this.#waste < MOST_WASTE;
  }

  whole(goal: Goal, draft: Draft): unknown {
    const value = this.#value(goal, draft);
    if (goal.test(value)) return value;
    throw Refusal.of(goal, "it refused every value that was tried");
  }

  part(key: Key | undefined, goal: Goal, draft: Draft): unknown {
    const isNearLimit = this.#values > MOST_VALUES / 2 || this.#characters > MOST_CHARACTERS / 2;
    try {
      return this.#value(goal, { ...draft, size: isNearLimit ? 0 : draft.size, length: undefined });
    } catch (thrown) {
      throw thrown instanceof Refusal ? thrown.under(key, goal) : thrown;
    }
  }

  attempt<Made>(make: () => Made | undefined): Made | undefined {
    const [values, characters, forget] = [this.#values, this.#characters, this.#random.mark()];
    try {
      const made = make();
      if (made !== undefined) return made;
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || !this.canRetry) throw thrown;
      this.refusal = thrown;
    }
    this.#waste += 1 + this.#values - values + (this.#characters - characters) / 20;
    [this.#values, this.#characters] = [values, characters];
    forget();
    return undefined;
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
    while (refused.size < branches.length) {
      const value = this.attempt(() => {
        const branch = pickBranch(goal, branches, refused, draft);
        refused.add(branch);
        return this.#value(branch, draft);
      });
      if (value !== undefined) return value;
    }
    throw this.refusal;
  }

  #filtered(shape: Shape, first: Draft): unknown {
    const wasteBefore = this.#waste;
    for (let tries = 0; ; tries++) {
      const draft = tries === 0 ? first : bolder(first, tries);
      const [values, characters, forget] = [this.#values, this.#characters, this.#random.mark()];
      const value = this.#build(shape, draft);
      const failed = shape.filters.find((filter) => !filter.test(value));
      if (!failed) return value;

      // It is simplest to see which way a condition goes, and then to make a value that goes the same way.
      const condition = shape.goal.conditions.find((term) => term === failed);
      const decided = condition && decidedLike(shape.goal, condition, value);
      const mended = decided && isPossible(decided) ? this.attempt(() => this.#value(decided, draft)) : undefined;
      if (mended !== undefined) return mended;

      this.#waste += this.#values - values + (this.#characters - characters) / 20;
      [this.#values, this.#characters] = [values, characters];
      forget();
      const isCostly = tries > 2 * PLAUSIBLE_TRIES && this.#waste - wasteBefore > WASTE_OF_A_SHAPE;
      if (this.canRetry && tries < MOST_TRIES && !isCostly) continue;
      if (failed.is("choice"))
        throw new Refusal("every value that was tried fits several alternatives of its `oneOf`", failed);
      throw failed.isHelper ? Refusal.of(shape.goal, FILTERED) : new Refusal(FILTERED, failed);
    }
  }

  #build(shape: Shape, draft: Draft): unknown {
    if (++this.#values > MOST_VALUES) throw Refusal.of(shape.goal, TOO_MANY_VALUES);
    const value = build(shape, draft, this);
    if (typeof value === "string") this.#characters += value.length;
    if (this.#characters > 2 * MOST_CHARACTERS) throw Refusal.of(shape.goal, TOO_MANY_CHARACTERS);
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
  const usable = typeof example === "string" ? usableExample(example, shape) : example;
  if (usable !== undefined) return usable;
  // A view and a regex cannot be solved together, so each gets its turn to lead.
  if (view && (shape.regexes.length === 0 || random.below(2) === 0)) {
    const decoded = maker.part(undefined, view.inner, { ...draft, size: draft.size / 2 });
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

/** The draft for a later try. */
function bolder(draft: Draft, tries: number): Draft {
  const optional = draft.optional === "none" && tries < 3 ? "none" : "some";
  return { ...draft, optional, wild: draft.wild || tries >= PLAUSIBLE_TRIES, usesExamples: false, example: undefined };
}

function decidedLike(goal: Goal, term: Goal["conditions"][number], value: unknown): Goal {
  const { condition, whenTrue, whenFalse } = term.node;
  const outcome = term.child(condition).test(value) ? [condition, whenTrue] : [whenFalse];
  return goal.deciding(
    term,
    outcome.map((node) => term.child(node)),
  );
}

const possibleBranches = remembered((goal: Goal): Goal[] => {
  const possible = goal.branches.filter(isPossible);
  // The flattest come first, since a value shrinks towards the first.
  if (goal.choices.length > 0) return possible.sort((one, other) => Number(depthOf(one)) - Number(depthOf(other)));
  // A schema that lists properties and forgets its `type` means an object.
  const meant = goal.all.filter((term) => term.is("conditional")).map(guardedType);
  const likely = possible.filter(({ type }) => meant.includes(type));
  return likely.length > 0 ? likely : possible;
});

function pickBranch(goal: Goal, branches: readonly Goal[], refused: ReadonlySet<Goal>, draft: Draft): Goal {
  const { random, wild, example } = draft;
  const left = branches.filter((branch) => !refused.has(branch));
  const shown = example === undefined ? undefined : left.find((branch) => branch.test(example));
  if (shown) return shown;
  if (wild) {
    // The draw is from all branches, so that it means the same when the value is made again.
    const start = random.below(branches.length);
    return [...branches.slice(start), ...left].find((branch) => !refused.has(branch)) as Goal;
  }
  if (goal.choices.length === 0) return left[0] as Goal;
  const best = Math.max(...left.map(appealOf));
  return random.pick(left.filter((branch) => appealOf(branch) === best));
}

/** An open alternative can differ from call to call, so it beats a fixed value. Nobody would type `null` or "". */
const appealOf = remembered(({ all }: Goal): number => {
  const listed = all.flatMap(({ constraints }) => constraints).find((constraint) => constraint.kind === "values");
  if (!listed) return 2;
  return listed.values.some((value) => value !== null && value !== "") ? 1 : 0;
});
