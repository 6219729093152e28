import fc from "fast-check";
import { match, patterns } from "restest";
import { match as strict } from "restest/strict";
import { expect, test } from "vitest";
import { check } from "../support/arbitraries.js";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const order = { shop: { city: "London" }, items: [{ sku: "A-1" }, { sku: "B-2" }] };
const stored = {
  id: 7,
  shop: { id: 3, city: "London" },
  items: [
    { sku: "A-1", price: 5 },
    { sku: "B-2", price: 6 },
  ],
};

test("objects may have other fields, at every depth", () => {
  accepts(match`like(${order})`, stored);
  accepts(match("like($order)", { order }), stored);
  accepts(match`like(${order.items})`, stored.items);
  accepts(match`like({ id, shop: ${order.shop}, items: Vec<{ sku: String }> })`, stored, { id: 7 });
  rejects(match`like(${order})`, { ...stored, shop: {} }, null, [stored]);
});

test("arrays keep their length and order", () => {
  const { items } = stored;
  rejects(match`like(${order.items})`, items.toReversed(), items.slice(1), [...items, items[0]]);
});

test("it agrees with toMatchObject", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(1, null), fc.array(tie("value"), { maxLength: 2 }), tie("object")),
    // Vitest lets `{}` match any value, which a pattern must not.
    object: fc.dictionary(fc.constantFrom("a", "b"), tie("value"), { minKeys: 1, noNullPrototype: true }),
  }));
  const property = fc.property(value, value, (actual, wanted) => {
    let isMatch = true;
    try {
      expect({ actual }).toMatchObject({ actual: wanted });
    } catch {
      isMatch = false;
    }
    expect(match`like(${wanted})`.test(actual)).toBe(isMatch);
  });
  check(property, 500);
});

test("a report marks the one field that differs", () => {
  const moved = { ...stored, shop: { id: 3, city: "Leeds" } };
  expect(pathsOf(match`like(${order})`, moved)).toEqual([["shop", "city"]]);
  expect(reportOf(match`like(${order})`, moved)).toContain('$.shop.city: expected "London", got "Leeds"');
});

test("what is nested in the value keeps its meaning", () => {
  accepts(match`like(${{ shop: { city: /^L/ }, id: match`id @ u8` }})`, stored, { id: 7 });
  rejects(match`like(${{ shop: match`{ city: String }` }})`, stored);
  rejects(patterns({ Shop: "{ city: String }" })`like({ shop: Shop })`, stored);
});

test("it opens nothing outside itself", () => {
  rejects(match`[like(${order}), ${order}]`, [stored, stored]);
});

test("it prints as a pattern with the same meaning", () => {
  accepts(match(String(match`like(${order})`)), stored);
});

test("under `!`, the value still has to be of the same kind", () => {
  accepts(match`!like(${order})`, { id: 7 });
  rejects(match`!like(${order})`, stored, null, "error", []);
  rejects(match`!like(${order.items})`, stored.items, null, {});
  accepts(match`!like({ id: 1 } | { id: 2 })`, { id: 3 });
  rejects(match`!like({ id: 1 } | { id: 2 })`, { id: 2, name: "Ada" }, null, "error");
  rejects(match`!like({ id: 1 } & { name: "Ada" })`, null);
  expect(() => strict`!like({ id: 7 })`).toThrow("also holds if a key is misspelt");
});

test("a forgotten hole and a forgotten value are errors", () => {
  expect(() => match`like(order)`).toThrow(/would match any value.*like\(\$\{order\}\)/s);
  expect(() => match`like(${undefined})`).toThrow("This hole is `undefined`");
  expect(() => match`like(${{ id: undefined }})`).toThrow("`undefined` at $.id");
  expect(() => match`like()`).toThrow("takes one pattern");
  accepts(match`like`, 1, { like: 1 });
});
