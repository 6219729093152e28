// Works out which subschemas speak about a given value and its parts.
import { readField } from "../../compiler/runtime/fields.js";
import { hasFields } from "../../utils/values/kinds.js";
import { CHOICES, reachable, type Schema, type Selection } from "./schema.js";

export type Accepts = (schema: Schema, value: unknown) => boolean;

/** The schemas, with those that hold for this value through `allOf`, a matching alternative or a condition. */
export function applicableTo(value: unknown, schemas: readonly Schema[], accepts: Accepts): Schema[] {
  const matching = (alternatives: readonly Schema[] = []): readonly Schema[] => {
    const matched = alternatives.filter((alternative) => accepts(alternative, value));
    // If none matches, the value fails anyway. Counting them all keeps its right fields out of the report.
    return matched.length > 0 ? matched : alternatives;
  };
  return reachable(schemas, (schema) => {
    const { allOf = [], selection, conditional, dependentSchemas = [] } = schema;
    const selected = selection ? selectedBy(selection, value) : [];
    const choices = CHOICES.filter((choice) => selected.length === 0 || choice !== selection?.keyword);
    const alternatives = [selected, ...choices.map((choice) => schema[choice])];
    const next: (Schema | undefined)[] = [...allOf, ...alternatives.flatMap((list) => matching(list))];
    if (conditional) {
      const { condition, whenTrue, whenFalse } = conditional;
      next.push(...(accepts(condition, value) ? [condition, whenTrue] : [whenFalse]));
    }
    for (const [key, dependent] of dependentSchemas)
      if (hasFields(value) && readField(value, key) !== undefined) next.push(dependent);
    return next.filter((schema) => schema !== undefined);
  });
}

function selectedBy({ key, cases, fallback }: Selection, value: unknown): Schema[] {
  if (!hasFields(value)) return [];
  const tag = readField(value, key);
  const selected = cases.filter(({ tags }) => tags.includes(tag)).map(({ schema }) => schema);
  return selected.length === 0 && fallback ? [fallback] : selected;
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
