import { decoded, fits, type Segment, type SegmentTemplate } from "./segments.js";

interface Branch<T> {
  readonly key: string;
  readonly template: SegmentTemplate;
  readonly tree: PathTree<T>;
}

/** Finds the values whose templates may fit a path, in a time that does not grow with their number. */
export class PathTree<T> {
  readonly #values: T[] = [];
  /** The values whose paths go on with a greedy template. What follows that is not compared here. */
  readonly #greedyValues: T[] = [];
  readonly #literals = new Map<string, PathTree<T>>();
  readonly #branches: Branch<T>[] = [];

  add(path: readonly SegmentTemplate[], value: T): void {
    let tree: PathTree<T> = this;
    for (const template of path) {
      if (template.isGreedy) {
        tree.#greedyValues.push(value);
        return;
      }
      tree = tree.#branch(template);
    }
    tree.#values.push(value);
  }

  /** The values for the segments from `start` on. */
  find(segments: readonly Segment[], start: number): T[] {
    const found: T[] = [];
    this.#collect(segments, start, found);
    return found;
  }

  #collect(segments: readonly Segment[], index: number, found: T[]): void {
    const segment = segments[index];
    if (segment === undefined) {
      found.push(...this.#values);
      return;
    }
    for (const value of this.#greedyValues) found.push(value);
    const literal = this.#literals.get(decoded(segment));
    if (literal) literal.#collect(segments, index + 1, found);
    for (const { template, tree } of this.#branches)
      if (fits(segment, template)) tree.#collect(segments, index + 1, found);
  }

  #branch(template: SegmentTemplate): PathTree<T> {
    const key = template.parts.join("{}");
    const isLiteral = template.parts.length === 1;
    const known = isLiteral
      ? this.#literals.get(decoded(key))
      : this.#branches.find((branch) => branch.key === key)?.tree;
    if (known) return known;
    const tree = new PathTree<T>();
    if (isLiteral) this.#literals.set(decoded(key), tree);
    else this.#branches.push({ key, template, tree });
    return tree;
  }
}
