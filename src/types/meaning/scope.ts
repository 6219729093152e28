import type { Counter } from "../text/limits.js";

/** What a pattern's names and holes refer to. */
export interface Scope<
  Layers = unknown,
  Holes = unknown,
  Entered = unknown,
  IsPrivate = boolean,
  Depth extends Counter = Counter,
  IsOpen = boolean,
> {
  /** The objects given to `patterns` and `extend`, the latest first. */
  layers: Layers;
  holes: Holes;
  /** The names whose text is being read, so that recursion can be cut off. */
  entered: Entered;
  /** Whether a pattern in a hole keeps its bindings private, as it does under `as` and as a struct's name. */
  isPrivate: IsPrivate;
  depth: Depth;
  /** Whether it is inside `like`, where every object may have other fields. */
  isOpen: IsOpen;
}

export type Private<In extends Scope> = Scope<
  In["layers"],
  In["holes"],
  In["entered"],
  true,
  In["depth"],
  In["isOpen"]
>;

export type Open<In extends Scope> = Scope<
  In["layers"],
  In["holes"],
  In["entered"],
  In["isPrivate"],
  In["depth"],
  true
>;

/** The scope of a node's children. */
export type Deeper<In extends Scope> = In extends unknown
  ? Scope<In["layers"], In["holes"], In["entered"], In["isPrivate"], In["depth"]["decremented"], In["isOpen"]>
  : never;

/** A declared name, with the layers that its own text can see. */
export interface Declaration<Definition = unknown, Layers = unknown> {
  definition: Definition;
  layers: Layers;
}

export type Lookup<Word, Layers> = Layers extends readonly [infer Latest, ...infer Earlier]
  ? Word extends keyof Latest
    ? Declaration<Latest[Word], Layers>
    : Lookup<Word, Earlier>
  : false;

/**
 * Whether the types list every declared name. If they do not, any word might be a declared name rather than a binding.
 */
export type AreListed<Layers> = Layers extends readonly [infer Latest, ...infer Earlier]
  ? string extends keyof Latest
    ? false
    : object extends Required<Latest>
      ? Latest extends Record<string, never>
        ? AreListed<Earlier>
        : false
      : AreListed<Earlier>
  : Layers extends readonly []
    ? true
    : false;
