import type { Declared } from "../model.js";
import type { Representation } from "./representation.js";

/** A value that a name or a path stands for. */
export interface Constant {
  readonly value: unknown;
  readonly check: Declared;
}

export type Declaration =
  | ({ readonly kind: "pattern" } & Constant)
  | { readonly kind: "constants"; readonly members: ReadonlyMap<string, Constant>; readonly check: Declared }
  | { readonly kind: "variants"; readonly representation: Representation }
  /** A word that could mean several things. `fix` says what to write for each. */
  | { readonly kind: "ambiguous"; readonly fix: string };

/** The names that a `match` knows beyond the built-in ones. */
export interface Scope {
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** Whether a struct's or an enum's name has to be declared. */
  readonly requiresDeclarations: boolean;
}

export const PLAIN_SCOPE: Scope = { declarations: new Map(), requiresDeclarations: false };
