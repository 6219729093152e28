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
      // `null` is meant to pass, also where a second alternative of a `oneOf` takes it.
      Object.assign(schema, { [keyword]: narrowed, isNullable: true });
    }
  }
}

function nullAt({ place }: Schema): Schema {
  return { place, subschemas: [], isShared: false, types: ["null"] };
}

function isOnlyNullable(alternative: Schema): boolean {
  const parts = conjunctsOf(alternative);
  const saysMore = (part: Schema): boolean =>
    Object.entries(part).some(([name, value]) => value && name !== "allOf" && !MARKS.has(name));
  return parts.some(({ isNullable }) => isNullable) && !parts.some(saysMore);
}
