import type { DocumentError } from "../document/document-error.js";
import { inPlaceSubschemas, type Schema } from "./schema.js";

/** Marks a schema in every cycle among newly read ones, and refuses a cycle that would never end. */
export function markRecursion(schemas: readonly Schema[], refuse: (flaw: DocumentError, schema: Schema) => void): void {
  const starts = cycleStarts(schemas, ({ subschemas }) => subschemas);
  if (starts.length === 0) return;
  for (const endless of new Set(cycleStarts(schemas, inPlaceSubschemas))) {
    const fix = "A `$ref` can lead back only from inside a property or an element.";
    refuse(endless.place.error("This schema refers to itself without going into the value", fix), endless);
  }
  const recursion = schemas.some(branches) ? "branching" : "simple";
  for (const schema of starts) schema.recursion = recursion;
}

/** Whether two of its subschemas might look into the same part of a value. */
function branches(schema: Schema): boolean {
  const inPlace = inPlaceSubschemas(schema).length;
  const hasOverlap = Boolean(schema.patternProperties ?? schema.contains ?? schema.selection);
  return hasOverlap || (inPlace > 0 && schema.subschemas.length > 1);
}

/** The schemas to which a depth-first search comes back while it is still inside them. */
function cycleStarts(schemas: readonly Schema[], next: (schema: Schema) => readonly Schema[]): Schema[] {
  const unvisited = new Set(schemas);
  const open = new Set<Schema>();
  const starts: Schema[] = [];
  const stack: { schema?: Schema; rest: Iterator<Schema, undefined> }[] = [{ rest: schemas.values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const schema = top.rest.next().value;
    if (!schema) {
      if (top.schema) open.delete(top.schema);
      stack.pop();
    } else if (open.has(schema)) {
      starts.push(schema);
    } else if (unvisited.delete(schema)) {
      open.add(schema);
      stack.push({ schema, rest: next(schema).values() });
    }
  }
  return starts;
}
