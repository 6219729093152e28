import { loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { documentOf, object, ref } from "./support/schemas.js";

const hidingKey = (name) => ({ allOf: [ref(name)], properties: { key: { writeOnly: true } } });

test("a schema may refer to itself with one of its required fields made writeOnly", () => {
  const User = { ...object({ id: { type: "integer" }, key: {}, friend: hidingKey("User") }), required: ["id", "key"] };
  const pattern = loadContract(documentOf({ User })).schemas.User;
  expect(pattern.test({ id: 1, key: "a", friend: { id: 2, friend: { id: 3 } } })).toBe(true);
  expect(pattern.test({ id: 1, friend: { id: 2 } })).toBe(false);
  expect(pattern.test({ id: 1, key: "a", friend: { id: 2, friend: { id: 3, key: "c" } } })).toBe(false);
  expect(pattern.ensure({ id: 1, key: "a", friend: { id: 2, friend: {} } }).error.mismatches).toMatchObject([
    { path: ["friend", "friend", "id"] },
  ]);
});

test("a writeOnly field is not required by dependentRequired behind a $ref", () => {
  const Login = { type: "object", properties: { name: {} }, dependentRequired: { name: ["key"] } };
  const { schemas } = loadContract(documentOf({ Login, Shown: hidingKey("Login") }, "3.1.0"));
  expect([schemas.Login.test({ name: "a" }), schemas.Shown.test({ name: "a" })]).toEqual([false, true]);
});
