// `npm run test:explore` plants every fault with the default options, and tries 20 seeds. These are a few quick ones.
import { describe, expect, test } from "vitest";
import { FAULTS } from "./shop/faults.js";
import { shop, TOKEN } from "./shop/service.js";
import { changedRows, exploreShop, passesOnFreshShop } from "./support.js";

describe("the sound shop", async () => {
  const app = shop();
  const result = await exploreShop(app, { requests: 25 });

  test("has no findings", () => {
    expect(result.error).toBeUndefined();
    expect(result.findings).toEqual([]);
  });

  test("is reached everywhere but in its settings, which were there before", () => {
    expect(result.operations).toEqual({ total: 32, reached: 31 });
    expect(result.notes).toContainEqual({ operation: "PUT /settings", message: expect.stringMatching(/^Not sent/) });
  });

  test("keeps the data from before the run", () => {
    expect(changedRows(app)).toEqual([]);
  });

  test("is left with nothing new that it would let go", () => {
    expect([...app.data.products.keys()]).toEqual([0, 1, 2, 3]);
    expect([...app.data.coupons.keys()]).toEqual(["WELCOME"]);
    const newOrders = [...app.data.orders.values()].slice(1);
    expect(newOrders.filter(({ state }) => state !== "shipped")).toEqual([]);
  });
});

const CUSTOMERS = [/\/customers/];
const REVIEWS = ["createCustomer", "createCategory", "createProduct", /Review$/];
const ORDERS = ["createCustomer", "createCategory", "createProduct", "createOrder", "listStores"];

test.each([
  ["descending birthdays", ["listCustomers"], 60],
  ["open list", ["listCustomers"], 10],
  ["email taken", CUSTOMERS, 10],
  ["monthly letter", ["subscribe"], 30],
  ["coupon not saved", [/coupons/], 10],
  ["gift card", ["createCategory", "createProduct"], 45],
  ["review not deleted", REVIEWS, 20],
  ["six stars", REVIEWS, 30],
  ["cancel shipped", [...ORDERS, "payOrder", "shipOrder", "cancelOrder"], 15],
])("the fault %j is found once, with a test that fails until it is mended", async (fault, only, requests) => {
  const { findings, error } = await exploreShop(shop(fault), { only, requests });
  const [kind, operation] = FAULTS[fault];
  expect(findings).toMatchObject([{ kind, operation }]);
  expect(await passesOnFreshShop(findings[0].test, fault)).toBe(false);
  expect(await passesOnFreshShop(findings[0].test)).toBe(true);
  expect(error.message).not.toContain(TOKEN);
});
