import { jsonSchema } from "restest/openapi";
import { expect, test } from "vitest";
import { ajvFor, seededRandom } from "./support/oracle.js";
import { mismatches } from "./support/schemas.js";

const KEYS = ["a", "b", "c", "x-1"];
const SCALARS = [null, true, false, 0, 1, 2, -3, 1.5, 6, "", "a", "ab", "x-1", "😀"];
const TYPES = ["string", "integer", "number", "boolean", "array", "object", "null"];
const URIS = {
  "draft-07": "http://json-schema.org/draft-07/schema#",
  "2019-09": "https://json-schema.org/draft/2019-09/schema",
  "2020-12": "https://json-schema.org/draft/2020-12/schema",
};

function generator(draft, seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const some = (list) => list.filter(() => random() < 0.4);
  const times = (count, make) => Array.from({ length: count }, make);
  const byKey = (keys, make) => Object.fromEntries(keys.map((key) => [key, make()]));

  const value = (depth = 2) => {
    const kind = depth === 0 ? 0 : below(4);
    if (kind < 2) return pick(SCALARS);
    return kind === 2 ? times(below(4), () => value(depth - 1)) : byKey(some(KEYS), () => value(depth - 1));
  };

  const schema = (depth) => {
    if (random() < 0.1) return random() < 0.7;
    const same = () => schema(depth - 1);
    const part = () => (random() < 0.1 ? { $ref: "#/definitions/root" } : same());
    const flat = [
      () => ({ type: pick(TYPES) }),
      () => ({ type: [...new Set([pick(TYPES), pick(TYPES)])] }),
      () => ({ enum: [pick(SCALARS), [value(0)], { a: value(0) }] }),
      () => ({ const: value(1) }),
      () => ({ [pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: below(3) }),
      () => ({ multipleOf: pick([2, 3, 0.5]) }),
      () => ({ [pick(["min", "max"]) + pick(["Length", "Items", "Properties"])]: below(3) }),
      () => ({ pattern: pick(["^a", "b$", "^.$"]) }),
      () => ({ uniqueItems: true }),
      () => ({ required: some(KEYS) }),
      () => ({ [draft === "draft-07" ? "dependencies" : "dependentRequired"]: { a: some(KEYS) } }),
    ];
    const tuple = () => times(1 + below(2), part);
    const nested = [
      () => ({ properties: byKey(some(KEYS), part) }),
      () => ({ properties: byKey(some(KEYS), part), additionalProperties: part() }),
      () => ({ patternProperties: { "^[ax]": part() } }),
      () => ({ propertyNames: same() }),
      () => ({ items: part() }),
      () =>
        draft === "2020-12" ? { prefixItems: tuple(), items: part() } : { items: tuple(), additionalItems: part() },
      () => ({ [pick(["allOf", "anyOf", "oneOf"])]: times(1 + below(3), same) }),
      () => ({ not: same() }),
      () => byKey(["if", ...some(["then", "else"]), "else"], same),
      () => ({ [draft === "draft-07" ? "dependencies" : "dependentSchemas"]: { b: same() } }),
    ];
    return Object.assign({}, ...times(1 + below(2), () => pick(depth > 0 && random() < 0.7 ? nested : flat)()));
  };
  return { value, schema };
}

// `contains` and `unevaluated…` are left to the tables, because Ajv gets some of their combinations wrong.
test.each(Object.keys(URIS))("agrees with Ajv on random schemas and values of %s", (draft) => {
  const { schema, value } = generator(draft, Number(process.env.SEED ?? 13));
  const ajv = ajvFor(draft);
  // With this on, some of the code that Ajv generates throws a ReferenceError.
  ajv.opts.unevaluated = false;
  const verdicts = { true: 0, false: 0 };
  for (let round = 0; round < Number(process.env.ROUNDS ?? 150); round++) {
    const whole = { $schema: URIS[draft], allOf: [{ $ref: "#/definitions/root" }], definitions: { root: schema(3) } };
    const [pattern, oracle] = [jsonSchema(whole), ajv.compile(whole)];
    for (const candidate of Array.from({ length: 12 }, () => value())) {
      const wanted = oracle(candidate);
      verdicts[wanted]++;
      const got = [pattern.test(candidate), mismatches(pattern, candidate).length === 0];
      expect(got, JSON.stringify([whole, candidate])).toEqual([wanted, wanted]);
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(300);
});
