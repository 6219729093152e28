import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Context } from "restest/strict";
import { match } from "./patterns.js";
import { forum } from "./service.js";

const api = await Context.serve(forum);
after(() => api.close());

test("the first user is an admin, and no password leaks", async () => {
  const { joined } = await api.get("me").expect(200, match`User { role: Role::Admin, joined, password: absent, .. }`);
  assert.equal(joined.getUTCFullYear(), 2026);
});

test("joining is an event", async () => {
  await api.get("events").expect(200, match`contains(Event::UserJoined { user: User { name: "Ada", .. } })`);
});
