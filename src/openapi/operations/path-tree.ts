import { fits, type SegmentTemplate } from "./segments.js";

/** Finds the values whose templates fit a path, in a time that does not grow with their number. */
export class PathTree<T> {
  readonly #values: T[] = [];
  readonly #literals = new Map<string, PathTree<T>>();
  readonly #templates = new Map<string, { readonly parts: SegmentTemplate; readonly tree: PathTree<T> }>();

  add(path: readonly SegmentTemplate[], value: T): void {
    path.reduce((tree: PathTree<T>, parts) => tree.#branch(parts), this).#values.push(value);
  }

  /** The values for the segments from `start` on. */
  find(segments: readonly string[], start: number): T[] {
    let trees: PathTree<T>[] = [this];
    for (let index = start; index < segments.length && trees.length > 0; index++) {
      const segment = segments[index] as string;
      const next: PathTree<T>[] = [];
      for (const tree of trees) {
        const literal = tree.#literals.get(segment);
        if (literal) next.push(literal);
        for (const branch of tree.#templates.values()) if (fits(segment, branch.parts)) next.push(branch.tree);
      }
      trees = next;
    }
    const values: T[] = [];
    for (const tree of trees) values.push(...tree.#values);
    return values;
  }

  #branch(parts: SegmentTemplate): PathTree<T> {
    const key = parts.join("{}");
    const known = parts.length === 1 ? this.#literals.get(key) : this.#templates.get(key)?.tree;
    if (known) return known;
    const tree = new PathTree<T>();
    if (parts.length === 1) this.#literals.set(key, tree);
    else this.#templates.set(key, { parts, tree });
    return tree;
  }
}
