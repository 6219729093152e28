// Finds the schemas that have an `$id` or an anchor. It reads a whole file, so it runs only when a `$ref` needs it.
import { isOpenApi, type Place } from "./place.js";

/** The name under which `$recursiveAnchor` counts as a dynamic anchor. No written anchor can be empty. */
export const RECURSIVE_ANCHOR = "";

const SCHEMA_MAPS = new Set([
  ...["properties", "patternProperties", "dependentSchemas", "dependencies"],
  ...["$defs", "definitions"],
]);
const SUBSCHEMAS = new Set([
  ...["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "contentSchema"],
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
]);

export class Identifiers {
  /** The schemas by their URI. That of an anchor ends in `#name`. */
  readonly byUri = new Map<string, Place>();
  /** For the URI of each resource, its dynamic anchors by name. */
  readonly dynamicAnchors = new Map<string, Map<string, Place>>();

  constructor(top: Place) {
    const seen = new Set<unknown>();
    const isNew = ({ value }: Place): boolean => {
      if (typeof value !== "object" || seen.has(value)) return false;
      seen.add(value);
      return true;
    };
    const schemas = isOpenApi(top) ? schemasIn(top, isNew) : [top];
    this.byUri.set(top.baseUri, top);
    for (const schema of schemas) {
      if (!isNew(schema)) continue;
      this.#add(schema);
      for (const child of schema.children()) {
        if (SCHEMA_MAPS.has(child.key) || (SUBSCHEMAS.has(child.key) && Array.isArray(child.value)))
          for (const subschema of child.children()) schemas.push(subschema);
        else if (SUBSCHEMAS.has(child.key)) schemas.push(child);
      }
    }
  }

  #add(schema: Place): void {
    const { baseUri, resource } = schema;
    if (resource === schema && !this.byUri.has(baseUri)) this.byUri.set(baseUri, schema);
    const dynamic = schema.get("$dynamicAnchor");
    for (const anchor of [schema.get("$anchor"), dynamic, schema.id?.split("#")[1]])
      if (typeof anchor === "string") this.byUri.set(`${baseUri}#${anchor}`, schema);
    const isRecursiveAnchor = resource === schema && schema.get("$recursiveAnchor") === true;
    const name = isRecursiveAnchor ? RECURSIVE_ANCHOR : dynamic;
    if (typeof name !== "string") return;
    const anchors = this.dynamicAnchors.get(baseUri) ?? new Map<string, Place>();
    this.dynamicAnchors.set(baseUri, anchors.set(name, schema));
  }
}

/** The outermost schemas of an OpenAPI document. */
function schemasIn(top: Place, isNew: (place: Place) => boolean): Place[] {
  const schemas: Place[] = [];
  const open = [top];
  for (const place of open) {
    const holdsSchemas = place.key === "schemas" && place.parent?.key === "components";
    for (const child of place.children()) {
      if (holdsSchemas || child.key === "schema" || child.key === "itemSchema") schemas.push(child);
      else if (child.key !== "example" && child.key !== "examples" && isNew(child)) open.push(child);
    }
  }
  return schemas;
}
