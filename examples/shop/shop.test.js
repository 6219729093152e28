// Tests a shop in another process, with stubs for the two services that it calls: `node --test examples/shop/shop.test.js`.
import { createHmac } from "node:crypto";
import { after, test } from "node:test";
import { Context, match, stub } from "restest/strict";

const WEBHOOK_SECRET = "example-secret";
const payments = await stub();
const warehouse = await stub();

const api = await Context.spawn(process.execPath, ["shop.js"], {
  cwd: new URL(".", import.meta.url),
  env: { PAYMENTS_URL: payments.url, PAYMENTS_API_KEY: "example-key", WAREHOUSE_URL: warehouse.url, WEBHOOK_SECRET },
});

// Closing a stub fails if the shop sent it something that no rule expected.
after(() => Promise.all([api.close(), payments.close(), warehouse.close()]));

const newCharge = match`{ method: "POST", path: "/charges", body: { amount @ u32, currency: "eur" } }`;
const chargeFor = (order) => match`{ headers: { "idempotency-key": ${order} } }`;

payments.on(newCharge, ({ amount }) => ({ status: 201, body: { id: `ch_${amount}` } }));
warehouse.on(match`{ method: "POST", path: "/events" }`, { status: 204 });

test("an order is charged for", async () => {
  const { id } = await api.post("orders", { quantity: 2 }).expect(201, match`{ id @ Uuid, charge: "ch_1200", .. }`);

  await payments.expect(match`{ headers: { authorization: "Bearer example-key" } } & ${chargeFor(id)}`);
});

test("a charge is tried again with the same key, after a 503 and after a hang-up", async () => {
  payments.on(newCharge, "hang-up", { times: 1 });
  payments.on(newCharge, { status: 503 }, { times: 1 });

  const { id } = await api.post("orders", { quantity: 1 }).expect(201, match`{ id @ Uuid, charge: "ch_600", .. }`);

  await payments.expect(chargeFor(id));
  await payments.expect(chargeFor(id));
  await payments.expect(chargeFor(id));
});

test("the shop gives up after three tries", async () => {
  payments.on(newCharge, { status: 503 }, { times: 3 });

  await api.post("orders", { quantity: 1 }).expect(502, match`{ error: "payments are down" }`);
});

test("the warehouse gets a signed webhook", async () => {
  const { id } = await api.post("orders", { quantity: 3 }).expect(201, match`{ id @ Uuid, .. }`);

  const { signature, bytes } = await warehouse.until(match`{
    headers: { "x-signature": signature @ String },
    body: { type: "order.paid", order: { id: ${id}, quantity: 3, charge: "ch_1800" } },
    bytes,
  }`);

  match`"sha256=${createHmac("sha256", WEBHOOK_SECRET).update(bytes).digest("hex")}"`(signature);
});
