// A value shrinks through the draws that made it: they are recorded, made smaller, and played back. So a smaller value
// comes from the same generator, and keeps every rule that the first one kept.
import { Random } from "./random.js";

/** The draws for one value. Those of its fields, elements and characters are apart. */
export interface Draws {
  readonly numbers: bigint[];
  readonly parts: Draws[];
  /** The index of the number that says how many parts there are. */
  countAt?: number;
}

export function noDraws(): Draws {
  return { numbers: [], parts: [] };
}

export class Recorder extends Random {
  draws: Draws = noDraws();

  override below(count: number): number {
    return this.#note(super.below(count));
  }

  override upTo(most: bigint): bigint {
    return this.#note(super.upTo(most));
  }

  override count(usual: number, most?: number): number {
    this.draws.countAt = this.draws.numbers.length;
    return this.#note(super.count(usual, most));
  }

  override part<Part>(make: () => Part): Part {
    const outer = this.draws;
    this.draws = noDraws();
    outer.parts.push(this.draws);
    try {
      return make();
    } finally {
      this.draws = outer;
    }
  }

  override mark(): () => void {
    const { numbers, parts } = this.draws;
    const [numberCount, partCount] = [numbers.length, parts.length];
    return () => {
      numbers.length = numberCount;
      parts.length = partCount;
    };
  }

  #note<Drawn extends number | bigint>(drawn: Drawn): Drawn {
    this.draws.numbers.push(BigInt(drawn));
    return drawn;
  }
}

/** Where the draws run out, it draws 0. */
export class Player extends Random {
  override readonly canRetry = false;
  #left: { numbers: Iterator<bigint, undefined>; parts: Iterator<Draws, undefined> };

  constructor({ numbers, parts }: Draws) {
    super(() => 0);
    this.#left = { numbers: numbers.values(), parts: parts.values() };
  }

  override upTo(most: bigint): bigint {
    const drawn = this.#left.numbers.next().value ?? 0n;
    return drawn > most ? most : drawn;
  }

  override below(count: number): number {
    return Number(this.upTo(BigInt(Math.max(0, Math.ceil(count) - 1))));
  }

  override count(usual: number, most: number = usual): number {
    return Number(this.upTo(BigInt(most)));
  }

  override part<Part>(make: () => Part): Part {
    const outer = this.#left;
    const { numbers, parts } = outer.parts.next().value ?? noDraws();
    this.#left = { numbers: numbers.values(), parts: parts.values() };
    try {
      return make();
    } finally {
      this.#left = outer;
    }
  }
}

/** Smaller draws, the boldest first. */
export function* smallerDraws(draws: Draws): Generator<Draws> {
  const { numbers, parts, countAt = -1 } = draws;
  if (isSimplest(draws)) return;
  yield noDraws();
  for (const [index, number] of numbers.entries())
    for (let cut = number; cut > 0n; cut /= 2n) yield { ...draws, numbers: numbers.with(index, number - cut) };

  const count = numbers[countAt] ?? 0n;
  if (count > 0n)
    for (const index of parts.keys())
      yield { countAt, numbers: numbers.with(countAt, count - 1n), parts: parts.toSpliced(index, 1) };
  for (const [index, part] of parts.entries())
    for (const smaller of smallerDraws(part)) yield { ...draws, parts: parts.with(index, smaller) };
}

function isSimplest({ numbers, parts }: Draws): boolean {
  return numbers.every((number) => number === 0n) && parts.every(isSimplest);
}
