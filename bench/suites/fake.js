// `fake` beside json-schema-faker: how many of their values Ajv accepts, and how long they take. It uses the request
// bodies of the OpenAPI 3.0 document in JSON that GITHUB_OPENAPI names, or else a few made-up schemas.
import { readFileSync } from "node:fs";
import addFormats from "ajv-formats";
import { generateSync } from "json-schema-faker";
import { fake } from "restest/fake";
import { jsonSchema } from "restest/openapi";
import { ajvFor } from "../../test/openapi/support/oracle.js";
import { object } from "../../test/openapi/support/schemas.js";
import { inTurns, processorTime } from "../measure.js";
import { printTarget, printTimes } from "../print.js";

const file = process.env.GITHUB_OPENAPI;
const VALUES_OF_EACH = file ? 5 : 50;
const ROUNDS = 3;

function madeUpSchemas() {
  const text = (more) => ({ type: "string", ...more });
  const user = object({
    id: text({ format: "uuid" }),
    name: text({ minLength: 1, maxLength: 80 }),
    email: text({ format: "email" }),
    age: { type: "integer", minimum: 18, maximum: 120 },
    role: { enum: ["admin", "member"] },
  });
  const item = object({
    sku: text({ pattern: "^[A-Z]{3}-\\d+$", minLength: 6, maxLength: 8 }),
    price: { type: "number", exclusiveMinimum: 0, multipleOf: 0.25 },
  });
  const card = object({ kind: { const: "card" }, last4: text({ pattern: "^\\d{4}$" }) });
  const transfer = object({ kind: { const: "transfer" }, due: text({ format: "date" }) });
  const order = object({
    customer: user,
    items: { type: "array", items: item, minItems: 1, maxItems: 5, uniqueItems: true },
    payment: { oneOf: [card, transfer] },
  });
  const stamped = { allOf: [order, object({ created_at: text({ format: "date-time" }) })] };
  return Array.from({ length: 20 }, () => structuredClone([user, item, card, order, stamped])).flat();
}

/** Each request body by itself, with the schemas that it refers to written out, and in plain JSON Schema. */
function requestBodiesIn(file) {
  const document = JSON.parse(readFileSync(file, "utf8"));
  const target = (pointer) => pointer.split("/").reduce((part, key) => (key === "#" ? document : part[key]), undefined);
  const inlined = (value) =>
    JSON.parse(JSON.stringify(value), (_key, part) =>
      part?.$ref?.startsWith?.("#/") ? inlined(target(part.$ref)) : part,
    );
  const operations = Object.values(document.paths).flatMap(Object.values);
  const schemas = operations.flatMap(({ requestBody }) => requestBody?.content?.["application/json"]?.schema ?? []);
  // json-schema-faker does not know `nullable`, and leaving it out only makes a schema narrower.
  const plain = (schema) =>
    JSON.parse(
      JSON.stringify(schema, (key, part) => (key === "nullable" && typeof part === "boolean" ? undefined : part)),
    );
  return schemas.map(inlined).map(plain);
}

const schemas = file ? requestBodiesIn(file) : madeUpSchemas();

function orNothing(make) {
  try {
    return make();
  } catch {
    return undefined;
  }
}

/** Each takes a schema, and returns a function from a seed to a value. Both make only the required fields. */
const CONTENDERS = {
  restest(schema) {
    const pattern = orNothing(() => jsonSchema(schema));
    return (seed) => fake(pattern, { seed });
  },
  "json-schema-faker": (schema) => (seed) => generateSync(schema, { seed, optionalsProbability: 0 }),
};

const valuesFrom = (make, count) => Array.from({ length: count }, (_, seed) => orNothing(() => make(seed + 1)));

console.log(`\n${schemas.length} ${file ? "request bodies" : "made-up schemas, as GITHUB_OPENAPI is not set"}`);
const ajv = addFormats(ajvFor("2020-12", { formats: true }));
const judges = schemas.map((schema) => ajv.compile(schema));
const invalid = {};
for (const [name, prepare] of Object.entries(CONTENDERS)) {
  const verdicts = schemas.flatMap((schema, index) =>
    valuesFrom(prepare(schema), VALUES_OF_EACH).map((value) => value !== undefined && judges[index](value)),
  );
  invalid[name] = verdicts.filter((isValid) => !isValid).length;
  console.log(`  ${name.padEnd(24)}${verdicts.length - invalid[name]} of ${verdicts.length} values are valid`);
}
console.log(`  ${invalid.restest <= invalid["json-schema-faker"] ? "met   " : "MISSED"} at least as many valid values`);

const makeValues = (makers) => makers.map((make) => valuesFrom(make, VALUES_OF_EACH));
const prepared = Object.fromEntries(Object.entries(CONTENDERS).map(([name, prepare]) => [name, schemas.map(prepare)]));
const perValue = (makers) => processorTime(() => makeValues(makers)) / (schemas.length * VALUES_OF_EACH);
const times = await inTurns(prepared, perValue, ROUNDS);
printTimes("A value", times);
printTarget("time", times.restest / times["json-schema-faker"], 1);

const perSchema = (prepare) =>
  processorTime(() => schemas.map((schema) => valuesFrom(prepare(schema), 1))) / schemas.length;
printTimes(
  "The first value of a schema, which restest has to check and compile",
  await inTurns(CONTENDERS, perSchema, ROUNDS),
);
