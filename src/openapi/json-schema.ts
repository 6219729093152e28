import { isStandardSchema } from "../compiler/checks/user-code.js";
import { badArgument } from "../http/caller/arguments.js";
import { createPattern } from "../pattern/create.js";
import { blameCaller } from "../utils/errors/stack.js";
import { isPlainObject } from "../utils/values/kinds.js";
import { openSchema } from "./document/open.js";
import { isOpenApi } from "./document/place.js";
import { SchemaCompiler } from "./lowering/compiler.js";
import type { SchemaPattern } from "./name-types.js";
import { type JsonSchemaOptions, jsonSchemaSettings } from "./options.js";

/**
 * Makes the pattern for a JSON Schema, from draft 4 to 2020-12. It throws for a schema that it cannot check in full.
 *
 * @example
 * const user = jsonSchema({ type: "object", required: ["id"], properties: { id: { type: "integer" } } });
 * await api.get("users/1").expect(200, user);
 */
export function jsonSchema<Value = unknown>(
  schema: object | boolean,
  options: JsonSchemaOptions = {},
): SchemaPattern<Value> {
  try {
    const { formats } = jsonSchemaSettings(options);
    if (typeof schema !== "boolean" && !isPlainObject(schema))
      throw badArgument("The schema of jsonSchema()", "a plain object or a boolean", schema);
    const document = openSchema(schema);
    // Either of these would be read as a schema with no keywords, which any value matches.
    if (isOpenApi(document.top) && document.top.get("$ref") === undefined)
      throw new TypeError("jsonSchema() got a whole OpenAPI document. Give it to loadContract().");
    if (isStandardSchema(schema) && Object.keys(schema).includes("~standard"))
      throw new TypeError("jsonSchema() got a validator, not a JSON Schema. Put it in a hole: match`${schema}`.");
    const compiler = new SchemaCompiler(document, { formats, refusesUndocumentedFields: false });
    return createPattern(compiler.matcherAt(document.top)) as SchemaPattern<Value>;
  } catch (error) {
    throw error instanceof Error ? blameCaller(error, jsonSchema) : error;
  }
}
