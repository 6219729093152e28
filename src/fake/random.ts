/**
 * The source of every decision that goes into a value. A draw of 0 always means the simplest choice, so `arbitrary`
 * shrinks a value by making it again from smaller draws.
 */
export class Random {
  /** Whether a second try could give another value. */
  readonly canRetry: boolean = true;
  readonly #fraction: () => number;

  constructor(fraction: () => number) {
    this.#fraction = fraction;
  }

  below(count: number): number {
    return this.#below(count);
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)] as Item;
  }

  /** From 0 to `most`. Both ends and small numbers come often, since that is where faults are. */
  upTo(most: bigint): bigint {
    const roll = this.#below(8);
    if (roll === 0) return 0n;
    if (roll === 1) return most;
    const bits = most.toString(2).length;
    let drawn = 0n;
    for (let filled = 0; filled < bits + 16; filled += 32) drawn = (drawn << 32n) + BigInt(this.#below(2 ** 32));
    if (roll < 5) drawn %= 2n << BigInt(this.#below(bits));
    return drawn % (most + 1n);
  }

  /** How many parts follow: up to `usual`, and now and then `most`. */
  count(usual: number, most = usual): number {
    return this.#below(8) === 0 ? most : this.#below(Math.min(usual, most) + 1);
  }

  /** Sets the draws for one field, element or character apart, so that it can shrink without upsetting the others. */
  part<Part>(make: () => Part): Part {
    return make();
  }

  /** Returns a function that forgets the draws from here on, for a try that fails. */
  mark(): () => void {
    return () => {};
  }

  #below(count: number): number {
    return Math.floor(this.#fraction() * count);
  }
}

export function seededRandom(seed: number): Random {
  let counter = scramble(seed) ^ scramble(Math.floor(seed / 2 ** 32) + 1);
  return new Random(() => {
    counter = (counter + 0x9e3779b9) | 0;
    return scramble(counter) / 2 ** 32;
  });
}

/** Spreads each bit of a 32-bit integer over all the others. */
function scramble(integer: number): number {
  const once = Math.imul(integer ^ (integer >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
