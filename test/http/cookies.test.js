import { afterEach, expect, test, vi } from "vitest";
import { serve } from "./support/servers.js";

afterEach(() => vi.useRealTimers());

/** Stores a cookie from `path`, and gives a function that tells which cookies go to another path. */
async function jarWith(setCookie, path = "") {
  let isFirst = true;
  const server = await serve((request, response) => {
    if (isFirst) response.setHeader("set-cookie", setCookie);
    isFirst = false;
    response.end(Buffer.from(JSON.stringify([request.headers.cookie ?? ""])));
  });
  const api = server.withCookies();
  await api.get(path);
  return async (target = "") => (await api.get(target)).body[0];
}

test.each([
  "Max-Age=1",
  "Max-Age=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT",
  "Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=1",
])("a cookie with %s expires while it is in use", async (attributes) => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const sentTo = await jarWith(`a=1; ${attributes}`);
  for (const expected of ["a=1", "a=1", ""]) {
    vi.advanceTimersByTime(400);
    expect(await sentTo()).toBe(expected);
  }
});

test.each([
  ["0", ""],
  ["-1", ""],
  ["soon", "a=1"],
  ["9".repeat(20), "a=1"],
  ["9".repeat(400), "a=1"],
])("Max-Age (%#)", async (age, expected) => {
  expect(await (await jarWith(`a=1; Max-Age=${age}`))()).toBe(expected);
});

test.each([
  ["/caf%C3%A9", "caf%C3%A9", "cafe"],
  ["/caf%c3%a9", "café/menu", "cafés"],
  ["/caf\xc3\xa9", "café", "caf"],
  ["/caf%C3%A9", "caf%C3%A9/%FF", "%FF"],
  ["/a%20b", "a b/c", "a+b"],
  ["/a b", "a%20b", "a"],
  ["/a%2Fb", "a%2fb/c", "a/b"],
  ["/100%25", "100%25/a", "100"],
  ["/%2541", "%2541", "A"],
  ["/%FF", "%FF/a", "%FE"],
])("a cookie with Path=%s goes to %s, and not to %s", async (path, inside, outside) => {
  const sentTo = await jarWith(`a=1; Path=${path}`);
  expect([await sentTo(inside), await sentTo(outside)]).toEqual(["a=1", ""]);
});

test("a cookie with no Path takes the encoded folder that set it", async () => {
  const sentTo = await jarWith("a=1", "café/%2541/login");
  expect([await sentTo("café/%2541/me"), await sentTo("café")]).toEqual(["a=1", ""]);
});

test("a value in UTF-8 keeps its last byte", async () => {
  const cookie = Buffer.from("a=voilà").toString("latin1");
  expect(await (await jarWith(`${cookie} ; Path=/`))()).toBe(cookie);
});
