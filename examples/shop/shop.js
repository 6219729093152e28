// A shop that charges for each order through a payment provider, and then tells a warehouse by a signed webhook.
import { createHmac, randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const { PORT, PAYMENTS_URL, PAYMENTS_API_KEY, WAREHOUSE_URL, WEBHOOK_SECRET } = process.env;
const UNIT_PRICE = 600;
const MOST_TRIES = 3;

/** Gives the provider's answer, or `undefined` if it is down. Every try has the same key, so nobody pays twice. */
async function charge(amount, key) {
  const request = {
    method: "POST",
    headers: {
      authorization: `Bearer ${PAYMENTS_API_KEY}`,
      "content-type": "application/json",
      "idempotency-key": key,
    },
    body: JSON.stringify({ amount, currency: "eur" }),
  };
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const response = await fetch(`${PAYMENTS_URL}/charges`, request).catch(() => undefined);
    if (response && response.status !== 503) return response;
  }
  return undefined;
}

async function notifyWarehouse(order) {
  const body = JSON.stringify({ type: "order.paid", order });
  const signature = createHmac("sha256", WEBHOOK_SECRET).update(body).digest("hex");
  const headers = { "content-type": "application/json", "x-signature": `sha256=${signature}` };
  await fetch(`${WAREHOUSE_URL}/events`, { method: "POST", headers, body });
}

async function placeOrder({ quantity }) {
  const id = randomUUID();
  const payment = await charge(quantity * UNIT_PRICE, id);
  if (!payment) return [502, { error: "payments are down" }];
  if (!payment.ok) return [402, { error: "the card was declined" }];
  const order = { id, quantity, charge: (await payment.json()).id };
  notifyWarehouse(order).catch(console.error);
  return [201, order];
}

createServer(async (request, response) => {
  const isOrder = request.method === "POST" && request.url === "/orders";
  const [status, body] = isOrder ? await placeOrder(await json(request)) : [404, { error: "no such route" }];
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}).listen(PORT, "127.0.0.1");
