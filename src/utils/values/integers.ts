export interface IntegerType {
  readonly bits: number;
  readonly min: bigint;
  readonly max: bigint;
}

/** Rust's integer types by name. `usize` and `isize` are those of a 64-bit machine. */
export const INTEGER_TYPES: ReadonlyMap<string, IntegerType> = new Map(
  (["8", "16", "32", "64", "128", "size"] as const).flatMap((width): [string, IntegerType][] => {
    const bits = width === "size" ? 64 : Number(width);
    const half = 1n << BigInt(bits - 1);
    return [
      [`u${width}`, { bits, min: 0n, max: 2n * half - 1n }],
      [`i${width}`, { bits, min: -half, max: half - 1n }],
    ];
  }),
);

/** Returns a `number` if that is exact and a `bigint` otherwise, which is how responses are parsed too. */
export function narrowInteger(integer: bigint): number | bigint {
  const narrowed = Number(integer);
  return Number.isSafeInteger(narrowed) ? narrowed : integer;
}

/** The longest number that is read, because turning digits into a bigint takes more than linear time. */
export const MOST_DIGITS = 10_000;
