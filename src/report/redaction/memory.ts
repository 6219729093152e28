// The credentials that this process has met. A request that passes only leaves a note here of where to look.

const MOST_VALUES = 1000;
const LONGEST_VALUE = 4096;
const MOST_WAITING = 1000;
const SHORT = /^(?:.{0,5}|[A-Za-z]{1,8}|\d{1,8})$/s;

/** Something that may hold credentials, and has not been searched yet. */
interface Source {
  /** Tells it from the other sources. */
  readonly key: object;
  search(): Iterable<string>;
}

/** The one that was met longest ago comes first. */
const remembered = new Set<string>();
let waiting: Source[] = [];

/** Whether other data holds such a value by chance, as it does "admin" or "1234". */
export function isShort(value: string): boolean {
  return SHORT.test(value);
}

export function remember(values: Iterable<string>): void {
  for (const value of values) {
    if (value.length > LONGEST_VALUE || isShort(value)) continue;
    remembered.delete(value);
    remembered.add(value);
    if (remembered.size > MOST_VALUES) remembered.delete(remembered.values().next().value as string);
  }
}

/** The source is searched only if a report is written while it is among the latest. Searching costs a third of a request. */
export function rememberLater(source: Source): void {
  if (waiting.push(source) > MOST_WAITING) waiting.shift();
}

/** All that is remembered. The source with the key `present` is the one being reported, and so was not met before. */
export function recall(present?: object): string[] {
  rememberWaiting(present);
  return [...remembered];
}

export function rememberWaiting(present?: object): void {
  const earlier = waiting.filter(({ key }) => key !== present);
  waiting = waiting.filter(({ key }) => key === present);
  for (const source of earlier) remember(source.search());
}
