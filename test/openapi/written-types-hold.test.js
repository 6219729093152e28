import { loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { compile, sourceOf } from "../support/compile.js";
import { scratchFolder } from "../support/packed.js";
import { seededRandom } from "./support/oracle.js";
import { documentOf, ref } from "./support/schemas.js";
import { typesOf } from "./support/written-types.js";

const COUNT = Number(process.env.ROUNDS ?? 300);
const KEYS = ["a", "b", "x-1"];
const SCALARS = [null, true, 0, -3, 1.5, 2n ** 60n, "", "a"];
const TYPES = ["string", "integer", "number", "boolean", "array", "object", "null"];

const random = seededRandom(Number(process.env.SEED ?? 13));
const below = (limit) => Math.floor(random() * limit);
const pick = (list) => list[below(list.length)];
const times = (count, make) => Array.from({ length: count }, make);
const someKeys = () => KEYS.filter(() => random() < 0.5);
const fields = (make) => Object.fromEntries(someKeys().map((key) => [key, make()]));

function value(depth = 2) {
  const inner = () => value(depth - 1);
  return depth === 0 || random() < 0.3 ? pick(SCALARS) : random() < 0.3 ? times(below(4), inner) : fields(inner);
}

/** In place it refers only to earlier schemas. It states a `type` beside fields and items, where the types assume one. */
function schema(index, depth) {
  if (random() < 0.1) return random() < 0.8;
  const same = () => (index > 0 && random() < 0.3 ? ref(`S${below(index)}`) : schema(index, depth - 1));
  const part = () => pick([same, same, same, () => ref(`S${index}`), () => ({ writeOnly: true })])();
  const typed = (type, keywords) => ({ type: pick([type, type, [type, pick(TYPES)]]), ...keywords });
  const flat = [
    () => ({ type: times(1 + below(3), () => pick(TYPES)) }),
    () => ({ enum: [null, "a", -3, [0], { a: "" }].filter(() => random() < 0.6) }),
    () => ({ nullable: true }),
    () => pick([{ minimum: -5 }, { maximum: 5 }, { minimum: -5, maximum: 5 }, { format: "int32" }]),
    () => typed("object", { required: someKeys() }),
  ];
  const others = () => ({ [pick(["additionalProperties", "unevaluatedProperties"])]: part() });
  const nested = [
    () => typed("object", { properties: fields(part), required: someKeys() }),
    () => typed("object", { properties: fields(part), ...others() }),
    () => typed("object", { patternProperties: { "^[ax]": part() }, ...others() }),
    () => typed("array", { prefixItems: times(below(3), part), [pick(["items", "unevaluatedItems"])]: part() }),
    () => typed("array", { prefixItems: times(2, part), [pick(["minItems", "maxItems"])]: below(4) }),
    ...["allOf", "anyOf", "oneOf"].map((keyword) => () => ({ [keyword]: times(1 + below(2), same) })),
    () => Object.fromEntries(["if", "then", "else"].map((keyword) => [keyword, same()])),
  ];
  return Object.assign({}, ...times(1 + below(2), () => pick(depth > 0 && random() < 0.8 ? nested : flat)()));
}

/** The source of a value is also its most exact type, once the keys have lost their brackets. */
const typeOfValue = (candidate) => sourceOf(candidate).replace(/\[("[^"]*")\]:/g, "$1:");

test("every value that a contract accepts has the type that was written for it", async () => {
  const schemas = Object.fromEntries(times(COUNT, (_, index) => [`S${index}`, schema(index, 2)]));
  const document = documentOf(schemas, "3.1.0");
  const claims = Object.entries(loadContract(document).schemas).flatMap(([name, pattern]) => {
    const accepted = new Set(
      times(60, () => value())
        .filter((candidate) => pattern.test(candidate))
        .map(typeOfValue),
    );
    return Array.from(accepted, (type) => `holds<T.${name}, ${type}>();`).slice(0, 12);
  });
  expect(claims.length).toBeGreaterThan(COUNT * 4);

  const folder = scratchFolder();
  const { stdout, stderr } = await typesOf(folder, { "api.json": document });
  expect(stderr).toBe("");
  // TypeScript refuses a value that has none of a type's optional fields, unless the type has an index signature.
  const types = stdout.replaceAll("{\n", "{ [key: symbol]: unknown;\n");
  const lines = [
    'import type * as T from "./api.mjs";',
    "declare function holds<Type, _ extends Type>(): void;",
    ...claims,
  ];
  const errors = compile(folder, "typescript-7", { "api.mts": types, "claims.mts": lines.join("\n") }, { types: [] });
  expect(errors.map((error) => ({ ...error, source: lines[error.line - 1] }))).toEqual([]);
});
