import { diffArrays } from "diff/lib/diff/array.js";

/** The indexes from `start` up to, but not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch in which two sequences differ. Either side may be empty. */
export interface Hunk {
  readonly expected: Range;
  readonly actual: Range;
}

// The search takes time with the square of this number.
const MOST_EDITS = 400;

/** Finds where two sequences differ. Past a few hundred edits, all between their common ends is one hunk. */
export function hunksOf(
  expectedLength: number,
  actualLength: number,
  isSame: (expected: number, actual: number) => boolean,
): Hunk[] {
  let start = 0;
  let expectedEnd = expectedLength;
  let actualEnd = actualLength;
  while (start < expectedEnd && start < actualEnd && isSame(start, start)) start++;
  while (start < expectedEnd && start < actualEnd && isSame(expectedEnd - 1, actualEnd - 1)) {
    expectedEnd--;
    actualEnd--;
  }
  const whole: Hunk = { expected: { start, end: expectedEnd }, actual: { start, end: actualEnd } };
  if (start === expectedEnd || start === actualEnd) return expectedEnd === actualEnd ? [] : [whole];
  const options = { comparator: isSame, maxEditLength: MOST_EDITS };
  const changes = diffArrays(indexesIn(whole.expected), indexesIn(whole.actual), options);
  if (!changes) return [whole];

  const hunks: Hunk[] = [];
  let expected = start;
  let actual = start;
  // Where the hunk starts to which the next removal or insertion belongs.
  let from = { expected, actual };
  for (const [index, { added, removed, count }] of changes.entries()) {
    if (!added) expected += count;
    if (!removed) actual += count;
    const next = changes[index + 1];
    if (!added && !removed) {
      from = { expected, actual };
    } else if (!next?.added && !next?.removed) {
      hunks.push({ expected: { start: from.expected, end: expected }, actual: { start: from.actual, end: actual } });
    }
  }
  return hunks;
}

export function indexesIn({ start, end }: Range): number[] {
  const indexes: number[] = [];
  for (let index = start; index < end; index++) indexes.push(index);
  return indexes;
}

export function commonLength(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
