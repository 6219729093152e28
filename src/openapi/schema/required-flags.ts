import { conjunctsOf, type Schema } from "./schema.js";

/** Adds each property that says `required: true`, as in draft 3, to the `required` of its object. */
export function applyRequiredFlags(schemas: readonly Schema[]): void {
  for (const schema of schemas) {
    const flagged: string[] = [];
    schema.properties?.forEach((property, key) => {
      if (conjunctsOf(property).some(({ isRequired }) => isRequired)) flagged.push(key);
    });
    if (flagged.length > 0) Object.assign(schema, { required: [...new Set([...(schema.required ?? []), ...flagged])] });
  }
}
