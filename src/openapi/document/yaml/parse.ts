import type * as JsYaml from "js-yaml";
import { library } from "../../../utils/lazy/library.js";
import { grouped } from "../../../utils/text/plural.js";
import { describeThrown } from "../../../utils/values/kinds.js";
import { DocumentError } from "../document-error.js";
import { hasOddLayout, oddSpaceHint, oddSpaceIn } from "./odd-spaces.js";
import { Scalar, yamlSchema } from "./scalars.js";
import { settleScalars } from "./settle.js";
import { structureOf } from "./structure.js";

const MOST_LEVELS = 500;
const MOST_EXPANDED_VALUES = 10_000_000;
const MOST_MERGED_KEYS = 1_000_000;

/** Reads YAML 1.2 as the JSON that it stands for, so a date stays a string. It also takes `<<` merges. */
export function parseYaml(text: string, name: string): unknown {
  const oddTexts = new Set<string>();
  const root = load(text, name, yamlSchema(oddTexts));
  if (root instanceof Scalar && oddTexts.has(root.text)) throw oddSpaceError(root.text, text, name);
  const containers = containersIn(root, name);
  const oddKey = oddTexts.size > 0 ? damagedKeyIn(root, oddTexts) : undefined;
  if (oddKey !== undefined) throw oddSpaceError(oddKey, text, name);
  settleScalars(root, containers);
  return root instanceof Scalar ? root.value : root;
}

/** It needs js-yaml 4. Version 5 refuses a bracket or a quoted line that is indented too little, which others read. */
function load(text: string, name: string, schema: JsYaml.Schema): unknown {
  const options = { schema, maxDepth: MOST_LEVELS, maxTotalMergeKeys: MOST_MERGED_KEYS };
  let documents: unknown[];
  try {
    documents = library("js-yaml").loadAll(text, null, options);
  } catch (error) {
    const { mark, reason = describeThrown(error) } = error as Partial<JsYaml.YAMLException>;
    const where = mark ? `${name}:${mark.line + 1}:${mark.column + 1}` : name;
    const cause = reason.replace("maxDepth", "the limit").replace("maxTotalMergeKeys", "the limit");
    throw new DocumentError(
      where,
      `The document cannot be read as YAML: ${cause}`,
      mark && oddSpaceHint(text, mark.line),
    );
  }
  // A stray `---` adds an empty document.
  const [document, ...others] = documents.filter((value) => value !== null);
  if (others.length > 0) throw new DocumentError(name, "The YAML holds several documents, with `---` between them");
  if (document === undefined) throw new DocumentError(name, "The document is empty");
  return document;
}

/** Such a key is most likely an indented line or a whole entry, which would be skipped as an unknown keyword. */
function damagedKeyIn(root: unknown, oddTexts: ReadonlySet<string>): string | undefined {
  const { withKeywords, withNames } = structureOf(root, { withExtensions: false });
  const keywords = [...withKeywords].flatMap(Object.keys);
  // A name may really end in such a space.
  const names = [...withNames].flatMap(Object.keys).filter(hasOddLayout);
  return [...keywords, ...names].find((key) => oddTexts.has(key));
}

function oddSpaceError(oddText: string, text: string, name: string): DocumentError {
  // A scalar of several lines has spaces where the text has line breaks.
  const [start = ""] = text.includes(oddText) ? [oddText] : oddText.split(" ");
  const line = text.slice(0, text.indexOf(start)).split(/\r\n?|\n/).length;
  const problem = `The document cannot be read as YAML: it has ${oddSpaceIn(oddText)} beside a key`;
  return new DocumentError(`${name}:${line}`, problem, "Write an ordinary space, or put the key in quotes.");
}

/** Each mapping and list, once. A few lines of aliases can stand for billions of values, which this refuses. */
function containersIn(document: unknown, name: string): Record<string, unknown>[] {
  const sizes = new Map<object, number>();
  const sizeOf = (value: unknown, level: number): number => {
    if (typeof value !== "object" || value === null || value instanceof Scalar) return 1;
    if (level > MOST_LEVELS) {
      const problem = `The document's YAML aliases go past the nesting limit of ${MOST_LEVELS} levels`;
      throw new DocumentError(name, problem, "Is an alias inside its own anchor? Write `$ref` for recursion.");
    }
    const size =
      sizes.get(value) ?? Object.values(value).reduce<number>((sum, part) => sum + sizeOf(part, level + 1), 1);
    sizes.set(value, size);
    return size;
  };
  if (sizeOf(document, 0) > MOST_EXPANDED_VALUES) {
    const problem = `The document's YAML aliases expand past the limit of ${grouped(MOST_EXPANDED_VALUES)} values`;
    throw new DocumentError(name, problem, "Write `$ref` for the parts that repeat.");
  }
  return [...sizes.keys()] as Record<string, unknown>[];
}
