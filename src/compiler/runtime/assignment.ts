// One-to-one matching of patterns to elements, for `contains` and `unordered`.

/**
 * Assigns a different element to as many patterns as possible, given the elements that each pattern accepts.
 * Augmenting paths are found breadth first, so a pattern takes its first free element and nothing recurses.
 *
 * With k patterns, each needs to list only the first k elements it accepts: the others cannot take them all.
 */
export function assign(accepted: readonly (readonly number[])[]): (number | undefined)[] {
  const elementOf: (number | undefined)[] = accepted.map(() => undefined);
  const patternOf = new Map<number, number>();

  const place = (pattern: number): void => {
    const reachedBy = new Map<number, number>();
    const queue = [pattern];
    for (const seeker of queue) {
      for (const element of accepted[seeker] ?? []) {
        if (reachedBy.has(element)) continue;
        reachedBy.set(element, seeker);
        const holder = patternOf.get(element);
        if (holder === undefined) {
          shiftAlong(element, reachedBy);
          return;
        }
        queue.push(holder);
      }
    }
  };

  const shiftAlong = (free: number, reachedBy: ReadonlyMap<number, number>): void => {
    for (let element: number | undefined = free; element !== undefined; ) {
      const taker = reachedBy.get(element) as number;
      const released: number | undefined = elementOf[taker];
      elementOf[taker] = element;
      patternOf.set(element, taker);
      element = released;
    }
  };

  for (const pattern of accepted.keys()) place(pattern);
  return elementOf;
}

/** Assigns an element to each of `count` patterns, or returns `undefined` if that is impossible. */
export function assignAll(
  count: number,
  length: number,
  accepts: (pattern: number, element: number) => boolean,
): number[] | undefined {
  const accepted: number[][] = [];
  for (let pattern = 0; pattern < count; pattern++) {
    const elements: number[] = [];
    for (let element = 0; element < length && elements.length < count; element++) {
      if (accepts(pattern, element)) elements.push(element);
    }
    if (elements.length === 0) return undefined;
    accepted.push(elements);
  }
  const chosen = assign(accepted);
  return chosen.includes(undefined) ? undefined : (chosen as number[]);
}
