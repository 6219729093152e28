// Works out which subschemas speak about a given value and its parts.
import { readField } from "../../compiler/runtime/fields.js";
import { hasFields } from "../../utils/values/kinds.js";
import { reachable, type Schema } from "./schema.js";

export type Accepts = (schema: Schema, value: unknown) => boolean;

/** The schemas, with those that hold for this value through `allOf`, a matching alternative or a condition. */
export function applicableTo(value: unknown, schemas: readonly Schema[], accepts: Accepts): Schema[] {
  const matching = (alternatives: readonly Schema[] = []): readonly Schema[] => {
    const matched = alternatives.filter((alternative) => accepts(alternative, value));
    // If none matches, the value fails anyway. Counting them all keeps its right fields out of the report.
    return matched.length > 0 ? matched : alternatives;
  };
  return reachable(schemas, ({ allOf = [], anyOf, oneOf, conditional, dependentSchemas = [] }) => {
    const next: (Schema | undefined)[] = [...allOf, ...matching(anyOf), ...matching(oneOf)];
    if (conditional) {
      const { condition, whenTrue, whenFalse } = conditional;
      next.push(...(accepts(condition, value) ? [condition, whenTrue] : [whenFalse]));
    }
    for (const [key, dependent] of dependentSchemas)
      if (hasFields(value) && readField(value, key) !== undefined) next.push(dependent);
    return next.filter((schema) => schema !== undefined);
  });
}

/** The schemas that `properties`, `patternProperties` and `additionalProperties` give a field. */
export function schemasOfField(schema: Schema, key: string): Schema[] {
  const { properties, patternProperties = [], additionalProperties } = schema;
  const found = patternProperties.filter(([regex]) => regex.test(key)).map(([, subschema]) => subschema);
  const own = properties?.get(key) ?? (found.length === 0 ? additionalProperties : undefined);
  return own ? [own, ...found] : found;
}

export function schemaOfElement({ prefixItems, items }: Schema, index: number): Schema | undefined {
  return prefixItems?.[index] ?? items;
}
