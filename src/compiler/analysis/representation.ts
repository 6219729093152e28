import { lazyRegex } from "../../utils/lazy/once.js";

/** serde's rules for renaming variants. */
export type RenameRule =
  | "lowercase"
  | "UPPERCASE"
  | "PascalCase"
  | "camelCase"
  | "snake_case"
  | "SCREAMING_SNAKE_CASE"
  | "kebab-case"
  | "SCREAMING-KEBAB-CASE";

/** How an enum is written in JSON, in the terms of serde's attributes. With none, it is externally tagged. */
export interface Representation {
  /** The field that names the variant. */
  readonly tag?: string;
  /** With `tag`, the field that holds the variant's data. */
  readonly content?: string;
  /** Whether the data stands alone, with nothing that names the variant. */
  readonly untagged?: boolean;
  /** How a variant's name is spelt in JSON. */
  readonly renameAll?: RenameRule;
}

const INNER_CAPITAL = lazyRegex(String.raw`(?<!^)\p{Lu}`, "gu");

function separated(name: string, separator: string): string {
  return name.replace(INNER_CAPITAL(), (capital) => separator + capital);
}

/** @internal */
export const RENAME_RULES: Readonly<Record<RenameRule, (name: string) => string>> = {
  lowercase: (name) => name.toLowerCase(),
  UPPERCASE: (name) => name.toUpperCase(),
  PascalCase: (name) => name,
  camelCase: (name) => name.charAt(0).toLowerCase() + name.slice(1),
  snake_case: (name) => separated(name, "_").toLowerCase(),
  SCREAMING_SNAKE_CASE: (name) => separated(name, "_").toUpperCase(),
  "kebab-case": (name) => separated(name, "_").toLowerCase().replaceAll("_", "-"),
  "SCREAMING-KEBAB-CASE": (name) => separated(name, "_").toUpperCase().replaceAll("_", "-"),
};
