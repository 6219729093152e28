import type * as JsYaml from "js-yaml";
import { library } from "../../utils/lazy/library.js";
import { grouped } from "../../utils/text/plural.js";
import { describeThrown } from "../../utils/values/kinds.js";
import { DocumentError } from "./document-error.js";

const MOST_LEVELS = 500;
const MOST_EXPANDED_VALUES = 10_000_000;
const MOST_MERGED_KEYS = 1_000_000;
const LONG_INTEGER = /^[-+]?\d{16,1000}$/;

/** Reads YAML 1.2 as the JSON that it stands for, so a date stays a string. It also takes `<<` merges. */
export function parseYaml(text: string, name: string): unknown {
  const yaml = library("js-yaml");
  let value: unknown;
  try {
    const schema = yaml.CORE_SCHEMA.withTags(yaml.mergeTag, exactIntegerTag(yaml));
    value = yaml.load(text, { schema, maxDepth: MOST_LEVELS, maxTotalMergeKeys: MOST_MERGED_KEYS, maxAliases: -1 });
  } catch (error) {
    const { mark, reason = describeThrown(error) } = error as Partial<JsYaml.YAMLException>;
    const where = mark ? `${name}:${mark.line + 1}:${mark.column + 1}` : name;
    const cause = reason.replace("maxDepth", "the limit").replace("maxTotalMergeKeys", "the limit");
    throw new DocumentError(where, `The document cannot be read as YAML: ${cause}`);
  }
  refuseRunawayAliases(value, name);
  return value;
}

function exactIntegerTag({
  defineScalarTag,
  intCoreTag,
}: Pick<typeof JsYaml, "defineScalarTag" | "intCoreTag">): JsYaml.ScalarTagDefinition {
  return defineScalarTag<unknown>(intCoreTag.tagName, {
    ...intCoreTag,
    resolve: (source, isExplicit, tagName) =>
      LONG_INTEGER.test(source) && !Number.isSafeInteger(Number(source))
        ? BigInt(source)
        : intCoreTag.resolve(source, isExplicit, tagName),
  });
}

/** A few lines of aliases can stand for billions of values. This counts them without writing them out. */
function refuseRunawayAliases(document: unknown, name: string): void {
  const sizes = new Map<object, number>();
  const sizeOf = (value: unknown, level: number): number => {
    if (typeof value !== "object" || value === null) return 1;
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
}
