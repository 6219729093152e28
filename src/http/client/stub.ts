import { CallSite } from "../caller/call-site.js";
import type { Stub, StubOptions } from "../stubs/types.js";
import { loadStub } from "./on-demand.js";

/**
 * Starts a server on 127.0.0.1 that stands in for a service which the one under test calls, or that receives its webhooks.
 *
 * @example
 * await using payments = await stub();
 * payments.on(match`{ method: "POST", path: "/charges" }`, { status: 201, body: { id: "ch_1" } });
 * const api = await Context.spawn("node", ["shop.js"], { env: { PAYMENTS_URL: payments.url } });
 * await api.post("orders", { quantity: 2 }).expect(201);
 * await payments.expect(match`{ body: { amount: 1200, .. } }`);
 */
export async function stub(options: StubOptions = {}): Promise<Stub> {
  const site = new CallSite(stub);
  const { startStub } = await loadStub();
  return startStub(options, site);
}
