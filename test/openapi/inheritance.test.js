import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { documentOf, mismatches, object, ref } from "./support/schemas.js";

const [STRING, INTEGER] = [{ type: "string" }, { type: "integer" }];

describe.each([
  ["3.0.3", "oneOf", (parent, own) => ({ allOf: [ref(parent), own] })],
  ["3.1.0", "anyOf", (parent, own) => ({ ...ref(parent), ...own })],
])("in OpenAPI %s, a parent that is %s its heirs", (version, choice, heir) => {
  const document = documentOf(
    {
      Pet: object({ name: STRING }, { [choice]: [ref("Cat"), ref("Dog")] }),
      Dog: heir("Pet", object({ friend: { ...ref("Pet"), nullable: true } })),
      Cat: { ...heir("Pet", object({ lives: INTEGER })), [choice]: [ref("Lion"), ref("Tabby")] },
      Lion: heir("Cat", object({ mane: STRING })),
      Tabby: heir("Cat", object({ stripes: INTEGER })),
    },
    version,
  );
  const lion = { name: "Leo", lives: 1, mane: "long" };

  test.each(["Pet", "Cat", "Lion"])("holds a %s to every level, whichever is read first", (word) => {
    const pattern = loadContract(document).schemas[word];
    expect(mismatches(pattern, lion)).toEqual([]);
    expect(mismatches(pattern, { ...lion, name: 1 })).toEqual(["$.name: String"]);
    expect(mismatches(pattern, { ...lion, lives: "" })).toEqual(["$.lives: i64"]);
    expect(mismatches(pattern, { ...lion, mane: 1 })).toEqual(["$.mane: String"]);
  });

  test("keeps its choice wherever else it is used", () => {
    const { Dog } = loadContract(document).schemas;
    expect(Dog.test({ name: "Rex", friend: { name: "Fido", friend: lion } })).toBe(true);
    expect(Dog.test({ name: "Rex", friend: { name: "Nobody" } })).toBe(false);
  });

  test("documents the fields of all its levels", () => {
    const { Pet } = loadContract(document, { undocumented: { fields: "fail" } }).schemas;
    expect(mismatches(Pet, { ...lion, age: 3 })).toEqual(["$.age: absent"]);
  });
});

test.each([
  ["Order", "Order {"],
  ["Renamed", "Renamed {"],
  ["Described", "NewOrder {"],
  ["Extended", "order: {"],
])("a report on a field of NewOrder in %s is headed `%s`", (word, heading) => {
  const { match } = loadContract(
    documentOf({
      NewOrder: object({ quantity: INTEGER }),
      Order: { allOf: [ref("NewOrder"), object({ id: INTEGER })] },
      Renamed: { allOf: [ref("NewOrder")] },
      InOrder: object({ order: ref("Order") }),
      InRenamed: object({ order: ref("Renamed") }),
      InDescribed: object({ order: { allOf: [ref("NewOrder"), { description: "The last" }] } }),
      InExtended: object({ order: { allOf: [ref("NewOrder"), object({ id: INTEGER })] } }),
    }),
  );
  const { message } = match(`In${word}`).ensure({ order: { id: 1, quantity: "1" } }).error;
  expect(message).toContain(` ${heading}`);
});
