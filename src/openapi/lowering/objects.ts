import type { FieldNode, Node, PartsNode } from "../../compiler/model.js";
import { presentKeys, readField } from "../../compiler/runtime/fields.js";
import { printKey } from "../../parser/print.js";
import type { Fields } from "../../utils/values/kinds.js";
import { applicableTo, schemasOfField } from "../schema/applicable.js";
import { isOmitted } from "../schema/one-way.js";
import type { Schema } from "../schema/schema.js";
import { descriptionAt } from "./description.js";
import { countLeaf, leaf, never, withRule } from "./leaves.js";
import { checkNode, type Lowering, onlyIf } from "./state.js";

/** The nodes for an object. The first one checks that the value is one. */
export function objectNodes(lowering: Lowering): Node[] {
  const { schema, syntax, lower, lowerInPlace } = lowering;
  const { properties, required = [], dependentRequired = [], dependentSchemas = [], propertyNames } = schema;
  const ifPresent = (key: string, node: Node): Node => {
    const hasKey = leaf((object: Fields) => readField(object, key) !== undefined);
    return onlyIf(checkNode(withRule({ kind: "field", key }, hasKey), syntax), node, syntax);
  };

  const nodes = [
    structNode([...(properties?.keys() ?? [])], required, lowering),
    ...otherFieldNodes(lowering),
    ...dependentRequired.map(([key, others]) => ifPresent(key, dependentsNode(key, others, lowering))),
    ...dependentSchemas.map(([key, dependent]) => ifPresent(key, lowerInPlace(dependent))),
  ];
  if (propertyNames) {
    const inner: Node = { kind: "any", syntax: descriptionAt(schema.place, () => "_") };
    nodes.push({ kind: "map", syntax, key: lower(propertyNames), inner, demands: false, collects: false });
  }
  if (schema.propertyCount) {
    const countOf = (object: Fields): number => presentKeys(object).length;
    nodes.push(checkNode(countLeaf(schema.propertyCount, "field", countOf), syntax));
  }
  return nodes;
}

function structNode(listed: readonly string[], required: readonly string[], lowering: Lowering): Node {
  const needed = new Set(required.filter((key) => !lowering.omittedKeys.has(key)));
  const fields = Array.from(
    new Set([...listed, ...needed]),
    (key): FieldNode => ({
      key,
      pattern: fieldPattern(key, lowering),
      presence: needed.has(key) ? "required" : "optional",
    }),
  );
  return openStruct(fields, lowering);
}

export function openStruct(fields: readonly FieldNode[], { syntax }: Lowering): Node {
  const keys = new Set(fields.map(({ key }) => String(key)));
  return { kind: "struct", syntax, fields, keys, rest: { kind: "any", syntax } };
}

function fieldPattern(key: string, { schema, options, lower }: Lowering): Node {
  const property = schema.properties?.get(key);
  if (!property) return { kind: "any", syntax: descriptionAt(schema.place.at("required"), () => "_") };
  if (options.direction !== "response" || !isOmitted(property, "response")) return lower(property);
  const syntax = descriptionAt(property.place, () => "absent");
  return checkNode(never("it is `writeOnly`, so a response must not have it"), syntax);
}

function dependentsNode(key: string, others: readonly string[], lowering: Lowering): Node {
  const syntax = descriptionAt(lowering.schema.place, () => `_, since there is ${printKey(key)}`);
  const needed = new Set(others.filter((other) => !lowering.omittedKeys.has(other)));
  const pattern: Node = { kind: "any", syntax };
  return openStruct(
    Array.from(needed, (other) => ({ key: other, pattern, presence: "required" })),
    lowering,
  );
}

/** The nodes for the fields that `properties` does not name. */
function otherFieldNodes(lowering: Lowering): Node[] {
  const { schema, syntax, lower } = lowering;
  const { properties, patternProperties = [], additionalProperties, unevaluatedProperties } = schema;
  const parts = (subschema: Schema, keysOf: (object: Fields) => string[]): PartsNode => ({
    kind: "parts",
    syntax,
    keysOf,
    inner: lower(subschema),
    reason: subschema.isNever ? { kind: "extra", note: () => "the schema allows no other fields" } : undefined,
  });

  const nodes = patternProperties.map(
    ([regex, subschema]): PartsNode => ({
      ...parts(subschema, (object) => presentKeys(object).filter((key) => regex.test(key))),
      keyPattern: regex.regex,
    }),
  );
  if (additionalProperties) {
    const named = new Set(properties?.keys());
    const isAdditional = (key: string): boolean =>
      !named.has(key) && !patternProperties.some(([regex]) => regex.test(key));
    const node = parts(additionalProperties, (object) => presentKeys(object).filter(isAdditional));
    nodes.push(patternProperties.length === 0 ? { ...node, allBut: named } : node);
  } else if (unevaluatedProperties) {
    nodes.push({ ...parts(unevaluatedProperties, (object) => unevaluatedKeys(object, lowering)), readsValues: true });
  }
  return nodes.filter(({ inner }) => inner.kind !== "any");
}

function unevaluatedKeys(object: Fields, { schema, accepts }: Lowering): string[] {
  const applicable = applicableTo(object, [schema], accepts);
  if (applicable.some((part) => part !== schema && part.unevaluatedProperties)) return [];
  return presentKeys(object).filter((key) => applicable.every((part) => schemasOfField(part, key).length === 0));
}
