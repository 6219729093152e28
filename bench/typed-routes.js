// Source files that call a document's routes, for the benchmark of types.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../test/support/packed.js";

/**
 * Writes the document's types as api.mts, and gives the same calls three times: with those types, without them, and with
 * them imported but not used. Each call is to another route, and binds a field of its response.
 */
export function typedRoutes(folder, documentPath, count) {
  const types = execFileSync(process.execPath, [join(ROOT, "bin/restest.js"), "types", documentPath], {
    maxBuffer: 2 ** 28,
  });
  writeFileSync(join(folder, "api.mts"), types);
  const calls = callsIn(JSON.parse(readFileSync(documentPath, "utf8"))).slice(0, count);
  if (calls.length < count) throw new Error(`The document has only ${calls.length} routes to call`);

  const source = (typeArgument, bindingType) => [
    'import { Context, match } from "restest";',
    'import { loadContract } from "restest/openapi";',
    `const contract = loadContract${typeArgument}("openapi.json");`,
    "const api = new Context();",
    ...calls.map((call, n) => `export const value${n}: ${bindingType} = ${call};`),
  ];
  const importOfTypes = 'import type { Api } from "./api.mjs";';
  return {
    // This compiles only if each binding was inferred.
    typed: [importOfTypes, ...source("<Api>", "string")].join("\n"),
    typesOnly: [importOfTypes, ...source("", "unknown")].join("\n"),
    untyped: source("", "unknown").join("\n"),
  };
}

function callsIn(document) {
  const resolve = (part) => {
    if (!part?.$ref) return part;
    const steps = part.$ref.split("/").slice(1);
    return resolve(steps.reduce((owner, step) => owner[step], document));
  };
  return Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).flatMap(
      ([method, operation]) => callOf(`${method.toUpperCase()} ${path}`, operation, resolve) ?? [],
    ),
  );
}

/** A call, if the operation needs only path parameters and answers with an object or a list that has a string field. */
function callOf(route, { parameters = [], requestBody, responses }, resolve) {
  const required = parameters.map(resolve).filter((parameter) => parameter.required);
  if (resolve(requestBody)?.required || required.some((parameter) => parameter.in !== "path")) return undefined;
  const contents = Object.entries(resolve(responses?.[200])?.content ?? {});
  if (contents.length !== 1 || contents[0][0] !== "application/json") return undefined;

  const body = resolve(contents[0][1].schema);
  const record = body?.type === "array" ? resolve(body.items) : body;
  const isText = (schema) => schema?.type === "string" && !schema.nullable;
  const field = record?.required?.find((key) => /^\w+$/.test(key) && isText(resolve(record.properties?.[key])));
  if (field === undefined) return undefined;

  const values = required.map(({ name, schema }) => [name, exampleOf(resolve(schema))]);
  const parts = values.length > 0 ? { path: Object.fromEntries(values) } : {};
  const request = `contract.request(${JSON.stringify(route)}, ${JSON.stringify(parts)})`;
  const fields = `{ ${field}: found, .. }`;
  const pattern = body.type === "array" ? `[${fields}, ..]` : fields;
  return `(await api.run(${request}).expect(200, match("${pattern}"))).found`;
}

function exampleOf(schema) {
  return schema.enum?.[0] ?? (schema.type === "string" ? "text" : 7);
}
