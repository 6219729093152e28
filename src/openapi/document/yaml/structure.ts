// Tells a document's own objects from the data in it. An example may have a field named `type`, and so may a schema.
import { isPlainObject } from "../../../utils/values/kinds.js";

export type Container = Record<string, unknown>;

/** The mappings and lists that are not data, by what their keys are. */
export interface Structure {
  readonly withKeywords: ReadonlySet<Container>;
  /** The keys of these are the author's names, or a list's indexes. */
  readonly withNames: ReadonlySet<Container>;
}

/** These hold values of the API, or text that is compared with them. */
export const DATA_KEYWORDS: readonly string[] = ["enum", "const", "default", "example", "examples", "pattern"];

const KEYWORDS_OVER_NAMES = new Set(
  `properties patternProperties dependentSchemas dependentRequired dependencies $defs definitions schemas mapping
  paths webhooks pathItems callbacks links parameters headers requestBodies responses encoding variables`.split(/\s+/),
);

export function structureOf(root: unknown, { withExtensions }: { readonly withExtensions: boolean }): Structure {
  const withKeywords = new Set<Container>();
  const withNames = new Set<Container>();
  const isSkipped = (key: string): boolean => DATA_KEYWORDS.includes(key) || (!withExtensions && key.startsWith("x-"));
  const visit = (value: unknown, isOverNames: boolean): void => {
    if (!isContainer(value)) return;
    const hasNames = isOverNames || Array.isArray(value);
    const found = hasNames ? withNames : withKeywords;
    if (found.has(value)) return;
    found.add(value);
    for (const key in value) {
      if (hasNames) visit(value[key], false);
      else if (!isSkipped(key)) visit(value[key], KEYWORDS_OVER_NAMES.has(key));
    }
  };
  visit(root, false);
  return { withKeywords, withNames };
}

function isContainer(value: unknown): value is Container {
  return Array.isArray(value) || isPlainObject(value);
}
