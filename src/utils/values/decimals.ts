// Decimal numbers in strings, such as "19.90", which may have more digits than a `number` holds.

// `Number()` would also take an empty string, spaces, `0x10` and `Infinity`.
const DECIMAL = /^(?<sign>[+-]?)(?=\.?\d)(?<whole>\d*)(?:\.(?<fraction>\d+))?(?:[eE](?<exponent>[+-]?\d+))?$/;

export const NOT_A_DECIMAL = 'it is not a decimal number, such as "42" or "19.90"';

/** The number `sign` × 0.`digits` × 10^`exponent`. Its digits neither start nor end with a zero. */
export interface Decimal {
  readonly sign: -1 | 0 | 1;
  readonly digits: string;
  readonly exponent: bigint;
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

export function parseDecimal(text: string): Decimal | undefined {
  const groups = DECIMAL.exec(text)?.groups;
  if (!groups) return undefined;
  const { sign, whole = "", fraction = "", exponent = "0" } = groups;
  const written = whole + fraction;
  const start = written.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: "", exponent: 0n };
  let end = written.length;
  while (written[end - 1] === "0") end--;
  return {
    sign: sign === "-" ? -1 : 1,
    digits: written.slice(start, end),
    exponent: BigInt(exponent) + BigInt(whole.length - start),
  };
}

export function compareDecimals(first: Decimal, second: Decimal): number {
  if (first.sign !== second.sign) return first.sign - second.sign;
  if (first.exponent !== second.exponent) return first.exponent > second.exponent ? first.sign : -first.sign;
  if (first.digits === second.digits) return 0;
  return first.digits > second.digits ? first.sign : -first.sign;
}
