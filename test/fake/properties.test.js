import fc from "fast-check";
import { match, PatternError, patterns, variants } from "restest";
import { arbitrary, fake } from "restest/fake";
import { jsonSchema } from "restest/openapi";
import { expect, test, vi } from "vitest";
import { FORMS } from "../../src/compiler/forms/table.ts";
import { GENERATORS } from "../../src/fake/forms.ts";
import { ajvFor } from "../openapi/support/oracle.js";
import { check, patternText } from "../support/arbitraries.js";
import { FORM_EXAMPLES } from "../support/form-examples.js";
import { HOLES, NAMES } from "../support/given.js";

// A value for `seconds_ago` has to match when it is checked, too.
vi.useFakeTimers({ toFake: ["Date"] });

const declared = patterns({ ...NAMES, E: variants(), T: variants({ tag: "a" }) });
const holes = { ...HOLES, inner: match`{ a: inner } | [inner]` };

function unlessRefused(make) {
  try {
    return make();
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/** A value from `fake`, one from `arbitrary`, and those that fast-check tries as it shrinks that one. */
function valuesOf(pattern, seed) {
  const values = [];
  const failsEveryOtherTime = (value) => values.push(value) > 12 || values.length % 2 === 0;
  fc.check(fc.property(arbitrary(pattern), failsEveryOtherTime), { seed });
  return [fake(pattern, { seed }), ...values];
}

test("each built-in form has a generator, or says that it only filters", () => {
  expect(Object.keys(GENERATORS).sort()).toEqual(Object.keys(FORMS).sort());
  for (const [word, { text }] of Object.entries(FORM_EXAMPLES)) {
    if (GENERATORS[word] === "only filters") continue;
    const pattern = match(text);
    expect(valuesOf(pattern, 1).every(pattern.test), text).toBe(true);
  }
});

test("every value of a random pattern matches, also while it shrinks", () => {
  let made = 0;
  const property = fc.property(patternText, fc.nat(), (text, seed) => {
    const pattern = unlessRefused(() => declared(text, holes));
    const values = (pattern && unlessRefused(() => valuesOf(pattern, seed))) ?? [];
    for (const value of values) pattern(value);
    made += Math.sign(values.length);
  });
  check(property, 60);
  expect(made).toBeGreaterThan(25);
});

const some = (keywords) => fc.record(keywords, { requiredKeys: ["type"], noNullPrototype: true });
const count = fc.nat(3);
const { schema: randomSchema } = fc.letrec((tie) => {
  const inner = tie("schema");
  const few = fc.array(inner, { minLength: 1, maxLength: 3 });
  const bound = fc.integer({ min: -9, max: 9 });
  const properties = fc.dictionary(fc.constantFrom("a", "b", "c"), inner, { noNullPrototype: true });
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        some({
          type: fc.constantFrom("integer", "number"),
          minimum: bound,
          exclusiveMaximum: bound,
          multipleOf: fc.constantFrom(0.5, 3),
        }),
        some({
          type: fc.constant("string"),
          minLength: count,
          maxLength: fc.nat(9),
          pattern: fc.constantFrom("^a", "\\d{2}", "^(x|yz)+$"),
        }),
        fc.constantFrom({}, { type: ["boolean", "null"] }, { enum: [1, "a", null, [1]] }),
      ),
      some({ type: fc.constant("array"), items: inner, minItems: count, uniqueItems: fc.boolean(), contains: inner }),
      some({
        type: fc.constant("object"),
        properties,
        required: fc.subarray(["a", "b"]),
        additionalProperties: inner,
        minProperties: count,
      }),
      fc.tuple(fc.constantFrom("allOf", "anyOf", "oneOf"), few).map(([keyword, parts]) => ({ [keyword]: parts })),
      fc.record({ if: inner, else: inner, not: inner }, { requiredKeys: [], noNullPrototype: true }),
    ),
  };
});

test("Ajv accepts every value of a random schema, also while it shrinks", () => {
  const ajv = ajvFor("2020-12");
  let made = 0;
  const property = fc.property(randomSchema, fc.nat(), (schema, seed) => {
    const values = unlessRefused(() => valuesOf(jsonSchema(schema), seed)) ?? [];
    const accepts = ajv.compile(schema);
    expect(values.filter((value) => !accepts(value))).toEqual([]);
    made += Math.sign(values.length);
  });
  check(property, 50);
  expect(made).toBeGreaterThan(30);
});
