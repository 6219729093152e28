// FastAPI describes itself, so these tests hold it to the document that it serves.
import { randomUUID } from "node:crypto";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { loadContract } from "restest/openapi";
import { Context, match, path } from "restest/strict";

const uvicorn = ["-B", "-m", "uvicorn", "shop:app", "--host", "127.0.0.1", "--port", "{port}"];
const server = await Context.spawn("/usr/bin/python3", uvicorn, { cwd: fileURLToPath(new URL(".", import.meta.url)) });
after(() => server.close());

const document = await server.get("openapi.json").expectStatus(200);
const contract = loadContract(document, { strict: true });
const api = server.withContract(contract);

const byCard = { payment: { kind: "card", last_digits: "4242" } };

test("an order is placed, read and cancelled as documented", async () => {
  const { id } = await api.post("orders/", byCard).expect(201, contract.match`Order { id, note: absent, .. }`);
  await api
    .get(path`orders/${id}`)
    .expect(200, contract.match`Order { payment: Card { last_digits: "4242", .. }, .. }`);
  await api.delete(path`orders/${id}`).expect(204);
});

test("after the redirect for a missing slash, the last response is the one checked", async () => {
  await api.withRedirects().post("orders", byCard).expect(201);
});

test("a validation error is documented", async () => {
  await api
    .get("orders/seven")
    .expect(422, contract.match`HTTPValidationError { detail: [{ loc: ["path", "order_id"], .. }] }`);
});

test("a wrong field inside a union is one mismatch", async () => {
  const { error } = await api.get("orders/sample").ensure(200);
  match`[{ path: ["payment", "days"], actual: "30", .. }]`(error?.mismatches);
});

test("the 404 that a route raises is missing from the document, and can be allowed", async () => {
  const unknown = path`orders/${randomUUID()}`;
  const { error } = await api.get(unknown).ensure(404);
  match`/the status 404 is not documented/`(error?.message);

  const allow = [match`{ kind: "status", status: 404 }`];
  const lenient = server.withContract(loadContract(document, { strict: true, allow }));
  await lenient.get(unknown).expect(404, match`{ detail: "no such order" }`);
});
