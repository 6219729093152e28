// A draft is a request's parts, in which some values are still open. A scene fills those in each time that it is sent.
import { type Fields, isPlainObject } from "../../utils/values/kinds.js";
import type { Source } from "../plan/sources.js";

export type Key = string | number;

export interface Draft {
  readonly path?: Fields;
  readonly query?: Fields;
  readonly headers?: Fields;
  readonly cookies?: Fields;
  readonly body?: unknown;
  /** Text that goes in place of the body. */
  readonly rawBody?: string;
  readonly isAnonymous?: boolean;
}

/** A value that was made up. If it is renewed, each request gets another, so that a unique column takes it. */
export class Generated {
  constructor(
    readonly sample: unknown,
    readonly another: () => unknown,
    readonly isRenewed: boolean,
  ) {}
}

/** A value from the response to an earlier request. */
export class Reference {
  constructor(
    /** A made-up value that would fit in its place. */
    readonly sample: unknown,
    readonly source: Source,
    readonly fits: (value: unknown) => boolean,
    /** References to one producer mean the same thing if they have the same instance. */
    readonly instance = "",
  ) {}
}

/** A value from the option `values`. */
export class Given {
  constructor(readonly sample: unknown) {}
}

export type OpenValue = Generated | Reference | Given;

export function isOpen(value: unknown): value is OpenValue {
  return value instanceof Generated || value instanceof Reference || value instanceof Given;
}

/** A copy in which `replace` has given each open value's stand-in. */
export function mapOpen(tree: unknown, replace: (open: OpenValue, at: Key[]) => unknown, at: Key[] = []): unknown {
  if (isOpen(tree)) return replace(tree, at);
  if (Array.isArray(tree)) return tree.map((element, index) => mapOpen(element, replace, [...at, index]));
  if (!isPlainObject(tree)) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, field]) => [key, mapOpen(field, replace, [...at, key])]));
}

export function openValuesIn(tree: unknown): { readonly open: OpenValue; readonly at: Key[] }[] {
  const found: { open: OpenValue; at: Key[] }[] = [];
  mapOpen(tree, (open, at) => found.push({ open, at }));
  return found;
}

export function sampleOf(tree: unknown): unknown {
  return mapOpen(tree, ({ sample }) => sample);
}

export function valueAt(tree: unknown, at: readonly Key[]): unknown {
  return at.reduce((value, key) => {
    const hasKey = (Array.isArray(value) || isPlainObject(value)) && Object.hasOwn(value, key);
    return hasKey ? (value as Fields)[key] : undefined;
  }, tree);
}

/** A copy with another value at one place. `undefined` takes a field out. */
export function withValueAt<Tree>(tree: Tree, at: readonly Key[], value: unknown): Tree {
  const [key, ...rest] = at;
  if (key === undefined) return value as Tree;
  const inner = withValueAt(valueAt(tree, [key]), rest, value);
  if (typeof key === "number") return Object.assign(Array.isArray(tree) ? [...tree] : [], { [key]: inner }) as Tree;
  const copy: Record<string, unknown> = { ...(isPlainObject(tree) ? tree : {}), [key]: inner };
  if (inner === undefined) delete copy[key];
  return copy as Tree;
}

/** The name of a parameter or a field. An element has that of its array. */
export function nameAt(at: readonly Key[]): string {
  return at.slice(1).findLast((key) => typeof key === "string") ?? "";
}

/** A place as text, for sets and maps. */
export function placeOf(at: readonly Key[]): string {
  return JSON.stringify(at);
}

export function startsWith(at: readonly Key[], start: readonly Key[]): boolean {
  return start.every((key, index) => at[index] === key);
}

/** One way in which a request differs from its operation's baseline. */
export interface Change {
  readonly at: readonly Key[];
  /** What is special about the value, such as "longest". Changes of one kind share it. */
  readonly label: string;
  /** It may hold open values. `undefined` leaves the part out. */
  value: unknown;
  /** The change that brings in the object or the alternative which this one is about. */
  readonly within?: Change | undefined;
  /** Whether it is meant to make the request invalid. The contract has the last word on that. */
  readonly breaks?: boolean;
  /** Whether sound servers often accept it all the same, as they do `"7"` for `7`. */
  readonly isOftenTolerated?: boolean;
  /** Whether sound servers often refuse it though it is valid, as they do a name that nothing has. */
  readonly isOftenRefused?: boolean;
  /** Makes another value of the same kind, for a server that refused this one. */
  readonly retry?: (attempt: number) => unknown;
  /** Whether the server has answered it with a 2xx. It is `undefined` until it has been tried. */
  wasAccepted?: boolean;
}

/** The change, after those that it stands within. */
export function lineOf(change: Change): Change[] {
  return change.within ? [...lineOf(change.within), change] : [change];
}

export function withChanges(draft: Draft, changes: readonly Change[]): Draft {
  const all = [...new Set(changes.flatMap(lineOf))];
  const changed = all.reduce((sofar, { at, value }) => withValueAt(sofar, at, value), draft);
  return changed.rawBody === undefined ? changed : withValueAt(changed, ["body"], undefined);
}

/** Whether one of the two would undo the other. */
export function conflict(first: Change, second: Change): boolean {
  const [firstLine, secondLine] = [lineOf(first), lineOf(second)];
  const firstOnly = firstLine.filter((change) => !secondLine.includes(change));
  const secondOnly = secondLine.filter((change) => !firstLine.includes(change));
  return firstOnly.some((one) =>
    secondOnly.some((other) => startsWith(one.at, other.at) || startsWith(other.at, one.at)),
  );
}
