import type { Node, PartsNode, Rule } from "../../compiler/model.js";
import { applicableTo, schemaOfElement } from "../schema/applicable.js";
import type { Schema } from "../schema/schema.js";
import { countLeaf, TYPES, UNIQUE_ITEMS, withRule } from "./leaves.js";
import { checkNode, type Lowering } from "./state.js";

type Elements = readonly unknown[];

/** The nodes for an array. The first one checks that the value is one. */
export function arrayNodes(lowering: Lowering): Node[] {
  const { schema, syntax, lower, accepts } = lowering;
  const { prefixItems = [], items, itemCount, hasUniqueItems, contains, unevaluatedItems } = schema;
  const parts = (subschema: Schema, keysOf: (array: Elements) => number[]): PartsNode => ({
    kind: "parts",
    syntax,
    keysOf,
    inner: lower(subschema),
  });

  const isList = items !== undefined && prefixItems.length === 0;
  const nodes = [isList ? eachNode(lower(items), lowering) : checkNode(TYPES.array, syntax)];
  for (const [index, element] of prefixItems.entries())
    nodes.push(parts(element, ({ length }) => (index < length ? [index] : [])));
  if (items && !isList) nodes.push(parts(items, (array) => [...array.keys()].slice(prefixItems.length)));
  if (unevaluatedItems)
    nodes.push({ ...parts(unevaluatedItems, (array) => unevaluatedIndexes(array, lowering)), readsValues: true });
  if (hasUniqueItems) nodes.push(checkNode(UNIQUE_ITEMS, syntax));
  if (itemCount) {
    const lengthOf = ({ length }: Elements): number => length;
    nodes.push(checkNode(countLeaf(itemCount, "element", lengthOf), syntax));
  }
  if (contains) {
    const countOf = (array: Elements): number => array.filter((element) => accepts(contains.schema, element)).length;
    const rule: Rule = { kind: "contains", least: contains.least, element: () => lower(contains.schema) };
    nodes.push(checkNode(withRule(rule, countLeaf(contains, "matching element", countOf)), syntax));
  }
  return nodes;
}

function eachNode(inner: Node, { syntax }: Lowering): Node {
  return { kind: "each", syntax, inner, allowsEmpty: true, takesBytes: false, demands: false, collects: false };
}

function unevaluatedIndexes(array: Elements, { schema, accepts }: Lowering): number[] {
  const applicable = applicableTo(array, [schema], accepts);
  if (applicable.some((part) => part !== schema && part.unevaluatedItems)) return [];
  const evaluates = (part: Schema, index: number): boolean =>
    schemaOfElement(part, index) !== undefined ||
    (part.contains !== undefined &&
      part.place.dialect.containsEvaluates &&
      accepts(part.contains.schema, array[index]));
  return [...array.keys()].filter((index) => !applicable.some((part) => evaluates(part, index)));
}
