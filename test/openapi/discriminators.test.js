import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { documentOf, mismatches, object, ref } from "./support/schemas.js";

const [STRING, INTEGER] = [{ type: "string" }, { type: "integer" }];
const strictly = (schemas, options, version) =>
  loadContract(documentOf(schemas, version), { strict: true, ...options }).schemas;
const by = (mapping, more) => ({ discriminator: { propertyName: "kind", mapping, ...more } });
const having = (properties) => ({ type: "object", properties });

describe.each(["oneOf", "anyOf"])("under %s", (choice) => {
  const animals = { Cat: having({ lives: INTEGER }), Dog: having({ bark: STRING }) };
  const petOf = (more) => strictly({ ...animals, Pet: { [choice]: [ref("Cat"), ref("Dog")], ...more } }).Pet;

  test("the tag selects the alternative, by its name or by the mapping", () => {
    const Pet = petOf(by({ dog: "#/components/schemas/Dog", puppy: "Dog" }));
    for (const kind of ["Cat", "dog", "puppy"]) expect(mismatches(Pet, { kind })).toEqual([]);
    expect(mismatches(Pet, { kind: "Cat", lives: "9", bark: 1 })).toEqual(["$.lives: i64"]);
    expect(mismatches(Pet, { kind: "puppy", lives: "9", bark: 1 })).toEqual(["$.bark: String"]);
  });

  test("a tag that is unknown or missing is a mismatch", () => {
    const Pet = petOf(by());
    for (const value of [{ kind: "Cow" }, { kind: "constructor" }, { kind: null }, { kind: ["Cat"] }, {}])
      expect(mismatches(Pet, value)).toEqual(['$.kind: "Cat" | "Dog"']);
    expect(mismatches(Pet, "Cat")).toEqual(["$: Pet"]);
  });

  test("defaultMapping takes those", () => {
    const Pet = petOf(by({}, { defaultMapping: "Dog" }));
    for (const tagged of [{ kind: "Cow" }, {}]) {
      expect(mismatches(Pet, { ...tagged, lives: "" })).toEqual([]);
      expect(mismatches(Pet, { ...tagged, bark: 1 })).toEqual(["$.bark: String"]);
    }
  });

  test("without strict, the tag changes no verdict", () => {
    const document = documentOf({ ...animals, Pet: { [choice]: [ref("Cat"), ref("Dog")], ...by() } });
    expect(loadContract(document).schemas.Pet.test({ kind: "Cat", lives: "9" })).toBe(true);
  });
});

test("an alternative may list its own tags, which need not be strings", () => {
  const { Pet, Versioned } = strictly({
    CatDto: object({ kind: { enum: ["cat"] }, lives: INTEGER }),
    Pet: { oneOf: [ref("CatDto"), object({ kind: { enum: ["dog"] } }), STRING], ...by() },
    V1: object({ kind: INTEGER, name: STRING }),
    Versioned: { oneOf: [ref("V1"), ref("CatDto")], ...by({ 1: "V1" }) },
  });
  for (const value of [{ kind: "cat", lives: 9 }, { kind: "dog" }, "Rex"]) expect(mismatches(Pet, value)).toEqual([]);
  expect(mismatches(Pet, { kind: "CatDto" })).toEqual(['$.kind: "cat" | "dog"']);
  expect(mismatches(Versioned, { kind: 1 })).toEqual(["$.name: String"]);
});

test("a choice inside a choice selects again", () => {
  const { Pet } = strictly({
    Pet: { oneOf: [ref("Cat"), ref("Dog")], ...by() },
    Cat: { oneOf: [ref("Lion"), ref("Tabby")], ...by({ lion: "Lion" }) },
    Lion: having({ mane: STRING }),
    Tabby: having({}),
    Dog: having({}),
  });
  expect(mismatches(Pet, { kind: "Tabby", mane: 1 })).toEqual([]);
  expect(mismatches(Pet, { kind: "lion", mane: 1 })).toEqual(["$.mane: String"]);
});

describe.each([
  ["a parent alone", {}],
  ["a parent that lists its children", { oneOf: [ref("Cat"), ref("Dog"), ref("Lion")] }],
])("from %s", (_, listing) => {
  const family = {
    Pet: { ...object({ kind: STRING, name: STRING }), ...by(), ...listing },
    Cat: { allOf: [ref("Pet"), object({ lives: INTEGER })] },
    Lion: { allOf: [ref("Cat"), object({ mane: STRING })] },
    Dog: { allOf: [ref("Pet"), having({ friend: { allOf: [ref("Pet")], nullable: true } })] },
  };
  const lion = { kind: "Lion", name: "Leo", lives: 1, mane: "long" };

  test.each(["Pet", "Cat", "Lion"])("a %s is held to the child that its tag names", (word) => {
    const pattern = strictly(family)[word];
    expect(mismatches(pattern, lion)).toEqual([]);
    expect(mismatches(pattern, { ...lion, name: 1 })).toEqual(["$.name: String"]);
    expect(mismatches(pattern, { ...lion, mane: 1 })).toEqual(["$.mane: String"]);
    expect(pattern.ensure({ ...lion, lives: "" }).error.message).toContain("Lion {");
    expect(pattern.test({ ...lion, kind: "Cow" })).toBe(false);
  });

  test("a child does not pass for its sibling", () => {
    expect(mismatches(strictly(family).Cat, { ...lion, kind: "Dog" })).toEqual(['$.kind: "Cat" | "Lion"']);
  });

  test("each level of a recursive value is selected anew, in linear time", () => {
    const { Pet } = strictly(family);
    const withFriends = (friend, count) =>
      count === 0 ? friend : withFriends({ kind: "Dog", name: "Rex", friend }, count - 1);
    expect([Pet.test(withFriends(lion, 60)), Pet.test(withFriends(null, 1))]).toEqual([true, true]);
    expect(mismatches(Pet, withFriends({ ...lion, mane: 1 }, 1))).toEqual(["$.friend.mane: String"]);
    expect(mismatches(Pet, withFriends({ ...lion, mane: 1 }, 60))).toHaveLength(1);
  });

  test("the child's fields are documented", () => {
    const { Pet } = strictly(family, { undocumented: { fields: "fail" } });
    expect(mismatches(Pet, { ...lion, friend: null })).toEqual(["$.friend: absent"]);
  });
});

test("a union's mapping holds for children whose parent has none, and a wrapper takes any child", () => {
  const base = { ...object({ kind: STRING }), ...by() };
  const Cat = { allOf: [ref("Base"), object({ lives: INTEGER })] };
  const { Pet } = strictly({ Base: base, Cat, Pet: { oneOf: [ref("Cat")], ...by({ cat: "Cat" }) } });
  expect(mismatches(Pet, { kind: "cat", lives: 9 })).toEqual([]);

  const Stored = { allOf: [ref("Base"), object({ id: INTEGER })] };
  const schemas = strictly({ Base: { ...base, ...by({ cat: "Cat" }) }, Cat, Stored });
  expect(mismatches(schemas.Stored, { kind: "cat", id: 1 })).toEqual(["$.lives: i64"]);
});

test("Swagger 2.0 names the key alone, and a child may state its tag", () => {
  const definitions = {
    Pet: { ...object({ kind: STRING }), discriminator: "kind" },
    Cat: { allOf: [{ $ref: "#/definitions/Pet" }, object({ lives: INTEGER })], "x-discriminator-value": "cat" },
  };
  const { Pet } = loadContract({ swagger: "2.0", definitions }, { strict: true }).schemas;
  expect(mismatches(Pet, { kind: "Pet" })).toEqual([]);
  expect(mismatches(Pet, { kind: "cat" })).toEqual(["$.lives: i64"]);
});

test("a mapping to nothing is a flaw, and a discriminator that leads nowhere selects nothing", () => {
  const { Lost, Alone } = strictly({ Lost: by({ cat: "Cat" }), Alone: { ...object({ kind: STRING }), ...by() } });
  expect(() => Lost.test({})).toThrow("The `discriminator` names `Cat`, which is no schema");
  expect(Alone.test({ kind: "any" })).toBe(true);
});

test.each(["oneOf", "anyOf"])("an alternative of %s that is only nullable means null", (choice) => {
  const schemas = {
    Null: { nullable: true },
    Owner: { [choice]: [object({ id: INTEGER }), { nullable: true, description: "Nobody" }] },
    Name: { [choice]: [{ ...STRING, nullable: true }, ref("Null")] },
  };
  const { Owner, Name, Null } = strictly(schemas);
  expect([{ id: 1 }, null, { id: "1" }, 1].map((value) => Owner.test(value))).toEqual([true, true, false, false]);
  expect(["Ada", null, 1].map((value) => Name.test(value))).toEqual([true, true, false]);
  expect(Null.test(1)).toBe(true);
  expect(loadContract(documentOf(schemas)).schemas.Owner.test(1)).toBe(true);
});

test("a nullable alternative does not overrule the keywords beside its choice", () => {
  const anyOf = [object({ id: INTEGER }), { nullable: true }];
  for (const beside of [{ type: "object" }, { not: { enum: [null] } }, { allOf: [having({})] }]) {
    const { Owner } = strictly({ Owner: { anyOf, ...beside } });
    expect([Owner.test({ id: 1 }), Owner.test(null)]).toEqual([true, false]);
  }
});

test("a mapping that names only its own schema still refuses other tags", () => {
  const { Cat, Pet } = strictly({ Cat: { ...having({}), ...by({ cat: "Cat" }) }, Pet: { ...having({}), ...by() } });
  expect(mismatches(Cat, { kind: "cat" })).toEqual([]);
  expect(mismatches(Cat, { kind: "dog" })).toEqual(['$.kind: "cat"']);
  expect(mismatches(Pet, { kind: "dog" })).toEqual([]);
});
