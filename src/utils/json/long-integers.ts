// Restores the integers past 2^53 that `JSON.parse` rounds.
import { isDigit, isUnsafe, type NumberScan, scanNumbers } from "./scan-numbers.js";

/** Below this depth we assume that there is an unsafe number, and let the scan decide, since it does not recurse. */
const DEEPEST_WALK = 100;

type Container = Record<string | number, unknown>;

/** Whether `JSON.parse` may have rounded an integer. Walking its result is much cheaper than scanning the text. */
export function hasUnsafeNumber(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value === "number" && isUnsafe(value);
  if (depth === DEEPEST_WALK) return true;
  if (Array.isArray(value)) return value.some((element) => hasUnsafeNumber(element, depth + 1));
  for (const key in value) {
    const field = (value as Container)[key];
    if (typeof field === "object" ? hasUnsafeNumber(field, depth + 1) : typeof field === "number" && isUnsafe(field)) {
      return true;
    }
  }
  return false;
}

/** Takes the result of `JSON.parse(text)` and replaces the integers that it rounded with exact bigints. */
export function withLongIntegers(text: string, rounded: unknown): unknown {
  const scan = scanNumbers(text);
  const { starts, ends } = scan;
  const holder = [rounded];
  let next = 0;
  const { keyCount, hasIndexKey } = replaceInOrder(holder, (value) => {
    if (typeof value !== "number" || !isUnsafe(value)) return undefined;
    const end = ends[next++];
    return end ? BigInt(text.slice(starts[next - 1], end)) : undefined;
  });
  // An object lists its keys in the order of the text, unless one is repeated or looks like an array's index.
  return keyCount === scan.keyCount && !hasIndexKey ? holder[0] : parseWithStandIns(text, scan);
}

/**
 * Parses the text again with each long integer wrapped in a string, marked by a random prefix so that it can be found.
 */
function parseWithStandIns(text: string, { starts, ends }: NumberScan): unknown {
  const marker = `~${Math.random().toString(36).slice(2)}:`;
  let marked = "";
  let copied = 0;
  ends.forEach((end, index) => {
    if (end === 0) return;
    marked += `${text.slice(copied, starts[index])}"${marker}${text.slice(starts[index], end)}"`;
    copied = end;
  });
  const holder = [JSON.parse(marked + text.slice(copied))];
  replaceInOrder(holder, (value) =>
    typeof value === "string" && value.startsWith(marker) ? BigInt(value.slice(marker.length)) : undefined,
  );
  return holder[0];
}

/** Calls `replace` on each primitive, depth first and without recursion. Also reports on the keys that it passed. */
function replaceInOrder(
  root: unknown[],
  replace: (leaf: unknown) => bigint | undefined,
): { keyCount: number; hasIndexKey: boolean } {
  let keyCount = 0;
  let hasIndexKey = false;
  const open = [{ container: root as object, keys: undefined as string[] | undefined, position: 0 }];
  for (let frame = open.at(-1); frame !== undefined; frame = open.at(-1)) {
    const { container, keys } = frame;
    if (frame.position === (keys ?? (container as unknown[])).length) {
      open.pop();
      continue;
    }
    const key = keys ? (keys[frame.position++] as string) : frame.position++;
    const value = (container as Container)[key];
    if (typeof value === "object" && value !== null) {
      const innerKeys = Array.isArray(value) ? undefined : Object.keys(value);
      keyCount += innerKeys?.length ?? 0;
      hasIndexKey ||= isDigit(innerKeys?.[0]?.charCodeAt(0) ?? 0);
      open.push({ container: value, keys: innerKeys, position: 0 });
      continue;
    }
    const replacement = replace(value);
    // The key is an own property, so even `__proto__` is set like any other.
    if (replacement !== undefined) (container as Container)[key] = replacement;
  }
  return { keyCount, hasIndexKey };
}
