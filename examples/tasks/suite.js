// A whole service under test: it is started, used with a token and with a cookie, and cleaned up.
// Run it with `node --test examples/tasks/suite.js`.
import { after, test } from "node:test";
import { Context, match, path, Request } from "restest/strict";

const api = await Context.spawn(process.execPath, ["service.js"], {
  cwd: new URL(".", import.meta.url),
  ready: "health",
});
after(() => api.close());

/** Registers an account, which is removed when `api` is closed. Gives a context that carries its token. */
async function register(account) {
  await api.post("accounts", account).expect(201, match`{ email: ${account.email} }`);
  const { token } = await api.post("tokens", account).expect(201, match`{ token @ Uuid }`);
  const user = api.withBearer(token);
  user.defer(Request.delete("me"));
  return user;
}

test("a form login sets a cookie that later requests carry", async () => {
  const account = { email: "ada@example.com", password: "analytical engine" };
  await register(account);

  const browser = api.withCookies().withRedirects();
  await browser.get("me").expect(401);
  await browser
    .post("login", new URLSearchParams(account))
    .expectResponse(match`{ status: 200, url: /\/me$/, body: { email: ${account.email}, .. } }`);
  await browser.get("me").expect(200, match`{ email: ${account.email}, tasks: 0 }`);
});

test("a task runs to its end, and says so", async () => {
  const user = await register({ email: "grace@example.com", password: "nanosecond wire" });
  const events = await user.events("events");

  const { id } = await user
    .post("tasks", { text: "count these four words" })
    .expect(202, match`Task { id @ Uuid, .. }`);
  user.defer(Request.delete(path`tasks/${id}`));

  await user.poll(Request.get(path`tasks/${id}`)).expect(200, match`Task { state: "done", words: 4, .. }`);

  // The events arrived while the test was polling, and have waited for it.
  await events.expect(match`{ event: "task", data: Task { id: ${id}, state: "queued" } }`);
  await events.until(match`{ event: "task", data: Task { id: ${id}, state: "done", .. } }`);
});
