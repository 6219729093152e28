// `undocumented: { fields: "fail" }`. It is a second pass over the value, because closing each object on the way would
// refuse the fields of a sibling in `allOf`, and would change what `oneOf`, `not` and `if` decide.

import {
  containerFailure,
  type Failure,
  type Key,
  MOST_MISMATCHES,
  outrightFailure,
  type Reason,
} from "../../compiler/failure.js";
import type { Leaf } from "../../compiler/model.js";
import { presentKeys } from "../../compiler/runtime/fields.js";
import { hasFields } from "../../utils/values/kinds.js";
import { type Accepts, applicableTo, schemaOfElement, schemasOfField } from "../schema/applicable.js";
import type { Schema } from "../schema/schema.js";
import { descriptionAt } from "./description.js";

const UNDOCUMENTED: Reason = {
  kind: "extra",
  note: () => 'the document does not list it, and `undocumented.fields` is "fail"',
};

export function documentedFieldsLeaf(schema: Schema, accepts: Accepts): Leaf {
  const explain = (value: unknown): Failure | undefined => undocumentedIn(value, [schema], accepts);
  return { kind: "leaf", test: (value) => explain(value) === undefined, explain };
}

function undocumentedIn(value: unknown, schemas: readonly Schema[], accepts: Accepts): Failure | undefined {
  if (schemas.length === 0 || !(Array.isArray(value) || hasFields(value))) return undefined;
  const applicable = applicableTo(value, schemas, accepts);
  // An object of which no property is described is free-form, so all its fields are documented.
  const listing = applicable.find(({ properties, patternProperties }) => properties?.size || patternProperties?.length);
  const children = new Map<Key, Failure>();
  let count = 0;
  for (const key of Array.isArray(value) ? value.keys() : presentKeys(value)) {
    const part = (value as Record<Key, unknown>)[key];
    const subschemas = schemasOfPart(key, applicable);
    const isListed = typeof key === "number" || subschemas.length > 0 || applicable.some((by) => requires(by, key));
    const failure =
      listing && !isListed
        ? outrightFailure(part, descriptionAt(listing.place, () => "absent").text, UNDOCUMENTED)
        : undocumentedIn(part, subschemas, accepts);
    if (failure) children.set(key, failure);
    count += failure?.count ?? 0;
    if (count >= MOST_MISMATCHES) break;
  }
  return containerFailure(value, () => (Array.isArray(value) ? "[..]" : "{ .. }"), children);
}

function schemasOfPart(key: Key, applicable: readonly Schema[]): Schema[] {
  const isElement = typeof key === "number";
  const own = applicable.flatMap((schema) =>
    isElement ? (schemaOfElement(schema, key) ?? []) : schemasOfField(schema, key),
  );
  if (own.length > 0) return own;
  return applicable.flatMap((schema) => (isElement ? schema.unevaluatedItems : schema.unevaluatedProperties) ?? []);
}

function requires({ required }: Schema, key: string): boolean {
  return required?.includes(key) ?? false;
}
