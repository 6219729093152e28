import { fits, type SegmentTemplate } from "./segments.js";

/** Finds the values whose templates fit a path, in a time that does not grow with their number. */
export class PathTree<T> {
  readonly #values: T[] = [];
  readonly #literals = new Map<string, PathTree<T>>();
  readonly #templates: { readonly key: string; readonly parts: SegmentTemplate; readonly tree: PathTree<T> }[] = [];

  add(path: readonly SegmentTemplate[], value: T): void {
    path.reduce((tree: PathTree<T>, parts) => tree.#branch(parts), this).#values.push(value);
  }

  /** The values for the segments from `start` on. */
  find(segments: readonly string[], start: number): T[] {
    const found: T[] = [];
    this.#collect(segments, start, found);
    return found;
  }

  #collect(segments: readonly string[], index: number, found: T[]): void {
    const segment = segments[index];
    if (segment === undefined) {
      found.push(...this.#values);
      return;
    }
    const literal = this.#literals.get(segment);
    if (literal) literal.#collect(segments, index + 1, found);
    for (const { parts, tree } of this.#templates) if (fits(segment, parts)) tree.#collect(segments, index + 1, found);
  }

  #branch(parts: SegmentTemplate): PathTree<T> {
    const key = parts.join("{}");
    const known =
      parts.length === 1 ? this.#literals.get(key) : this.#templates.find((branch) => branch.key === key)?.tree;
    if (known) return known;
    const tree = new PathTree<T>();
    if (parts.length === 1) this.#literals.set(key, tree);
    else this.#templates.push({ key, parts, tree });
    return tree;
  }
}
