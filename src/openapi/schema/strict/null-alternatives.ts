// OpenAPI 3.0 has no type `null`, so authors write an alternative that is only `nullable`. To the letter, it takes any value.
import { CHOICES, conjunctsOf, type Schema } from "../schema.js";

/** What a schema has without demanding anything. */
const MARKS = new Set(["place", "subschemas", "isShared", "isNullable", "isReadOnly", "isWriteOnly"]);

/** Makes each such alternative take `null` alone. */
export function narrowNullAlternatives(schemas: readonly Schema[]): void {
  for (const schema of schemas) {
    for (const keyword of CHOICES) {
      const alternatives = schema[keyword];
      if (!alternatives?.some(isOnlyNullable)) continue;
      const narrowed = alternatives.map((one) => (isOnlyNullable(one) ? nullAt(one) : one));
      Object.assign(schema, { [keyword]: narrowed });
      // `null` is meant to pass where a second alternative of a `oneOf` takes it, but not against other keywords.
      if (saysOnly(schema, [keyword, "discriminator"])) Object.assign(schema, { isNullable: true });
    }
  }
}

function nullAt({ place }: Schema): Schema {
  return { place, subschemas: [], isShared: false, types: ["null"] };
}

function isOnlyNullable(alternative: Schema): boolean {
  const parts = conjunctsOf(alternative);
  return parts.some(({ isNullable }) => isNullable) && parts.every((part) => saysOnly(part, ["allOf"]));
}

function saysOnly(schema: Schema, keywords: readonly string[]): boolean {
  return Object.entries(schema).every(([name, value]) => !value || keywords.includes(name) || MARKS.has(name));
}
