import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { Context, freePort, MatchError, match, RequestError, stub } from "restest";
import { describe, expect, onTestFinished, test } from "vitest";
import { IMPORTS, projectWith } from "../update/support/project.js";
import { failureOf, firstFrame, headline, run, runModule } from "./support/outcomes.js";

const ANY = match`_`;

/** A stub and a context that calls it. The test fails if it leaves the stub with something to report. */
async function started(options) {
  const service = await stub(options);
  const caller = new Context(service.url);
  onTestFinished(() => Promise.all([caller.close(), service.close()]));
  return { service, caller };
}

function socketTo(service) {
  return connect(new URL(service.url).port, "127.0.0.1");
}

describe("a request", () => {
  test("is decoded as a response is", async () => {
    const { service, caller } = await started();
    service.on(ANY);
    const json = '{"id": 9007199254740993}';
    await caller
      .post("a%20b?tag=x&tag=y+z&__proto__=1", gzipSync(json))
      .withHeaders({ "Content-Type": "application/json", "content-encoding": "gzip", "X-Seen": ["1", "2"] });

    expect(await service.next()).toEqual({
      method: "POST",
      path: "/a%20b",
      query: { tag: ["x", "y z"], ["__proto__"]: "1" },
      headers: expect.objectContaining({ "x-seen": "1, 2" }),
      body: { id: 9007199254740993n },
      text: json,
      bytes: Buffer.from(json),
    });
  });

  test("needs `..` in the body only", async () => {
    const { service, caller } = await started();
    service.on(ANY);
    await caller.post("?a=1&b=2", { x: 1, y: 2 }).withHeader("x-id", "7");

    const fits = (pattern) => pattern.test(service.requests[0]);
    expect(fits(match`{ query: { a: "1" }, headers: { "X-Id": "7" }, body: { x: 1, .. } }`)).toBe(true);
    expect(fits(match`{ body: { x: 1 } }`)).toBe(false);
    expect(fits(match`{ query: {} }`)).toBe(false);
  });

  test.each([match`{ bdy: 1 }`, match`{ bdy: absent }`, match`{ path: "/" } | { bdy: 1 }`, match`!{ bdy: 1, .. }`])(
    "has no other field, as in %s",
    async (pattern) => {
      const { service } = await started();
      for (const method of ["on", "expect", "until"]) {
        expect(() => service[method](pattern)).toThrow(
          new TypeError("A request has no field `bdy`. Did you mean `body`?"),
        );
      }
    },
  );

  test.each([
    ["is not JSON", { "content-type": "application/json" }, "is not valid JSON"],
    ["is not gzip", { "content-encoding": "gzip" }, "is not valid gzip"],
  ])("whose body %s fits no pattern that reads the body", async (_, headers, reason) => {
    const { service, caller } = await started();
    service.on(match`{ path: "/blind" }`).on(match`{ path: "/reads", body: !{ a: 1, .. } }`);
    await caller.post("blind", "{oops").withHeaders(headers).expect(200);
    await caller.post("reads", "{oops").withHeaders(headers).expect(501);

    expect(() => service.requests[0].body).toThrow(reason);
    await expect(service.expect(match`{ body: !null }`)).rejects.toThrow(reason);
    await expect(service.expect(match`{ body }`)).rejects.toThrow(reason);
    await expect(service.close()).rejects.toThrow(reason);
  });
});

describe("rules", () => {
  test("the newest that matches wins, as often as it may", async () => {
    const { service, caller } = await started();
    service.on(ANY).on(match`{ path: "/a" }`, { status: 201 });
    service.on(match`{ path: "/a" }`, { status: 503 }, { times: 2 });

    const statuses = [];
    for (const path of ["a", "b", "a", "a"]) statuses.push((await caller.get(path)).status);
    expect(statuses).toEqual([503, 200, 503, 201]);
  });

  test.each([
    [{}, match`{ status: 200, body: absent }`],
    [{ body: { n: 2n ** 60n } }, match`{ headers: { "content-type": "application/json" }, body: { n: ${2n ** 60n} } }`],
    [{ body: "né" }, match`{ headers: { "content-type": "text/plain; charset=utf-8" }, body: "né" }`],
    [{ body: Uint8Array.of(0, 255) }, match`{ bytes: [0, 255] }`],
    [{ headers: { "Content-Type": "text/xml" }, body: "<a/>" }, match`{ headers: { "content-type": "text/xml" } }`],
    [{ headers: { "set-cookie": ["a=1", "b=2"] } }, match`{ cookies: { a: "1", b: "2" } }`],
    [{ delay: 30 }, match`{ duration: 25.. }`],
    [async ({ id }, { method }) => ({ body: [id, method] }), match`{ body: ["7", "GET"] }`],
  ])("reply %#", async (reply, response) => {
    const { service, caller } = await started();
    service.on(match`{ query: { id } }`, reply);
    await caller.get("?id=7").expectResponse(response);
  });

  test("a reply function cannot change what the test sees of the request", async () => {
    const { service, caller } = await started();
    service.on(match`{ body }`, ({ body }, { headers, bytes }) => {
      headers["x-id"] = "7";
      bytes.fill(0);
      return { body: Object.assign(body, { id: 1 }) };
    });
    await caller.post("", { amount: 5 }).expect(200, match`{ amount: 5, id: 1 }`);
    await service.expect(match`{ headers: { "x-id": absent }, body: { amount: 5 }, text: ${'{"amount":5}'} }`);
  });

  test.each([["hang-up"], [() => "hang-up"]])("hang up (%#)", async (reply) => {
    const { service, caller } = await started();
    service.on(ANY, reply);
    expect(await failureOf(caller.post("", {}))).toBeInstanceOf(RequestError);
    expect(service.requests).toHaveLength(1);
  });

  test.each([
    [[{ path: "/" }], "needs a pattern"],
    [[ANY, 201], "A reply must be"],
    [[ANY, { id: 1 }], "write { body: { … } }"],
    [[ANY, { stauts: 1 }], "Did you mean `status`?"],
    [[ANY, { status: 100 }], "from 200 to 999"],
    [[ANY, { delay: -1 }], "0 or more"],
    [[ANY, { headers: { a: "b\r\nc: d" } }], "line break"],
    [[ANY, { body: new FormData() }], "A reply's body must be"],
    [[ANY, {}, { times: 0 }], "1 or more"],
    [[ANY, {}, { time: 1 }], "Did you mean `times`?"],
  ])("are refused at once when they are wrong (%#)", async (args, words) => {
    const { service } = await started();
    expect(() => service.on(...args)).toThrow(words);
  });
});

describe("waiting", () => {
  test("reads the requests in order, and lists them all", async () => {
    const { service, caller } = await started();
    service.on(ANY);
    const third = service.until(match`{ path: "/c", body }`);
    for (const path of ["a", "b", "c", "d"]) await caller.post(path, [path]);

    expect(await third).toEqual({ body: ["c"] });
    expect(await service.expect(match`{ path }`)).toEqual({ path: "/d" });
    expect(service.requests.map(({ path }) => path)).toEqual(["/a", "/b", "/c", "/d"]);
  });

  test("a mismatch shows the wrong part, at the test's line", async () => {
    const { service, caller } = await started();
    service.on(ANY);
    await caller.post("charges", { amount: 5 });

    const error = await failureOf(service.expect(match`{ method: "POST", body: { amount: 6 } }`));
    expect(error).toBeInstanceOf(MatchError);
    expect(error.mismatches).toEqual([{ path: ["body", "amount"], expected: "6", actual: 5 }]);
    expect(headline(error)).toBe(`The stub at ${service.url}: request 1, POST /charges, does not match`);
    expect(error.message).not.toMatch(/bytes|headers/);
    expect(firstFrame(error)).toContain("stub.test.js");
  });

  test("a timeout lists what did arrive", async () => {
    const { service, caller } = await started({ timeout: 20 });
    service.on(ANY);
    await caller.post("a?b=1", { c: 2 });

    const error = await failureOf(service.until(match`{ path: "/z" }`));
    expect(error.code).toBe("TIMEOUT");
    expect(error.message).toContain("1 request arrived:\n    1  POST /a?b=1 { c: 2 }");
  });

  test("ends when the stub is closed", async () => {
    const { service } = await started();
    const waiting = failureOf(service.next());
    await service[Symbol.asyncDispose]();
    expect((await waiting).message).toContain("it was closed while the test waited for a request");
  });
});

describe("close rejects", () => {
  test("once, beside the closest rule, after a 501", async () => {
    const { service, caller } = await started();
    service.on(match`{ method: "POST", path: "/charges", body: { amount: u32, currency: "eur" } }`);
    service.on(match`{ path: "/refunds" }`);
    await caller.post("charges", { amount: "5", currency: "usd" }).expect(501);

    const error = await failureOf(service.close());
    expect(error).toBeInstanceOf(MatchError);
    expect(headline(error)).toContain(
      "got POST /charges → 501 Not Implemented: no rule matches; this is the closest of 2",
    );
    expect(error.message).toContain('$.body.amount: expected u32, got "5"');
    expect(firstFrame(error)).toContain("stub.test.js");
    await service.close();
  });

  test("beside the rule with the most similar path", async () => {
    const { service, caller } = await started();
    service.on(match`{ path: "/charges", body: { amount: u32 } }`).on(match`{ path: "/refunds" }`);
    await caller.post("charge", {}).expect(501);
    await expect(service.close()).rejects.toThrow('expected "/charges", got "/charge"');
  });

  test("beside a rule for the same method, if no path fits", async () => {
    const { service, caller } = await started();
    service.on(match`{ method: "GET", path: /^\/users\/\d+$/ }`).on(match`{ method: "POST", path: "/a" }`);
    await caller.get("users/x").expect(501);
    await expect(service.close()).rejects.toThrow("$.path: expected /^");
  });

  test("and shows the whole request, if the rule is not about its fields", async () => {
    const { service, caller } = await started();
    service.on(match`"/a"`);
    await caller.get("a").expect(501);
    await expect(service.close()).rejects.toThrow('path: "/a"');
  });

  test.each(["CONNECT example.com:443 HTTP/1.1", "PUT / HTTP/1.1\r\nexpect: more\r\nconnection: close"])(
    "for %j, which Node would turn away by itself",
    async (head) => {
      const { service } = await started();
      const socket = socketTo(service);
      socket.write(`${head}\r\n\r\n`);
      expect(await text(socket)).toMatch(/^HTTP\/1.1 501/);
      await expect(service.close()).rejects.toThrow(`got ${head.split(" ", 2).join(" ")} → 501`);
    },
  );

  test.each([0, 5])("for a reply that Node refuses to write, after %i ms", async (delay) => {
    const { service, caller } = await started();
    service.on(ANY, { status: 204, headers: { trailer: "x-sum" }, delay });
    await failureOf(caller.get(""));
    await expect(service.close()).rejects.toThrow("Trailers are invalid");
  });

  test("without a cause that would print the caller's credential", async () => {
    const { service } = await started();
    service.on(ANY, (_, { headers }) => Promise.reject(new Error(`unknown key ${headers["x-api-key"]}`)));
    await fetch(service.url, { headers: { "x-api-key": "puffin-44" } });
    const printed = inspect(await failureOf(service.close()));
    expect(printed).toContain("unknown key [redacted]");
    expect(printed).not.toContain("puffin");
  });

  test("for a rule that is used up, and counts what it does not list", async () => {
    const { service, caller } = await started();
    service.on(ANY, {}, { times: 1 });
    for (let sent = 0; sent < 6; sent++) await caller.get("");

    const { message } = await failureOf(service.close());
    expect(message).toContain("used up after 1 request");
    expect(message).toContain("… and 2 more requests");
  });

  test.each([
    [() => match`{ a: 1 }`({ a: 2 }), "$.a: expected 1, got 2"],
    [() => Promise.reject(new Error("no stock")), "Error: no stock"],
    [() => ({ id: 1 }), "A reply has no field `id`"],
    [() => undefined, "A reply must be"],
  ])("after a reply function's 500 (%#)", async (reply, words) => {
    const { service, caller } = await started();
    service.on(ANY, reply);
    await caller.get("").expect(500);

    const error = await failureOf(service.close());
    expect(error.message).toContain(words);
    expect(error.cause).toBeInstanceOf(Error);
  });

  test("for a reply function that throws while it is closing", async () => {
    const { service, caller } = await started();
    service.on(ANY, () => new Promise((_, reject) => setTimeout(reject, 20, new Error("late"))));
    const sent = caller.get("").ensure(500);
    await service.next();
    await expect(service.close()).rejects.toThrow("late");
    await sent;
  });

  test("for a body over the limit", async () => {
    const { service } = await started();
    service.on(ANY);
    const socket = socketTo(service);
    socket.write(`POST /upload HTTP/1.1\r\ncontent-length: ${2 ** 27 + 1}\r\n\r\n`);
    expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 413/);
    await expect(service.close()).rejects.toThrow("larger than the limit of 128 MiB");
  });
});

test("reports and console.log hide the caller's credentials", async () => {
  const { service } = await started({ timeout: 20 });
  service.on(
    match`{ headers: { authorization: "Bearer other" }, query: { token: "other" }, body: { password: 1, .. } }`,
  );
  // `fetch` sends these, so that only the stub can have met them.
  await fetch(`${service.url}/in?token=walrus`, {
    method: "POST",
    headers: { authorization: "Bearer pelican-1", cookie: "sid=ostrich-2", "content-type": "application/json" },
    body: JSON.stringify({ password: "it must be a heron", note: "pelican-1" }),
  });

  const shown = [
    inspect(service.requests),
    (await failureOf(service.until(match`{ text: "", headers: { missing: _ } }`))).message,
    (await failureOf(service.close())).message,
  ];
  for (const view of shown) {
    expect(view).toContain("[redacted]");
    expect(view).not.toMatch(/walrus|pelican|ostrich|heron/);
  }
});

test("a report hides a password in a multipart body", async () => {
  const { service } = await started();
  service.on(ANY);
  const body = new FormData();
  body.set("password", "flamingo-3");
  await fetch(service.url, { method: "POST", body });
  await fetch(service.url, { method: "POST", body });

  for (const pattern of [match`{ text: "" }`, match`{ body: multipart([{ body: "", .. }]) }`]) {
    const { message } = await failureOf(service.expect(pattern));
    expect(message).toContain("[redacted]");
    expect(message).not.toContain("flamingo");
  }
});

test("a malformed request and a caller that hangs up harm nothing", async () => {
  const { service, caller } = await started({ timeout: 20 });
  service.on(match`{ path: "/slow" }`, { delay: 60_000 }).on(match`{ path: "/" }`);

  expect(await text(socketTo(service).end("not HTTP\r\n\r\n"))).toMatch(/^HTTP\/1.1 400/);
  await text(socketTo(service).end("POST / HTTP/1.1\r\ncontent-length: 10\r\n\r\nhalf"));
  await expect(service.next()).rejects.toThrow("2 connections sent something other than a whole HTTP/1 request");
  await failureOf(caller.get("slow").withTimeout(20));
  await caller.get("").expect(200);
});

test("it keeps the latest 10,000 requests, and its stream never skips one", async () => {
  const { service } = await started();
  service.on(ANY);
  const requests = Array.from({ length: 10_002 }, (_, index) => `GET /${index} HTTP/1.1\r\n`);
  const socket = socketTo(service);
  socket.write(`${requests.join("\r\n")}connection: close\r\n\r\n`);
  await text(socket);

  expect(service.requests).toHaveLength(10_000);
  expect(service.requests[0].path).toBe("/2");
  await service.expect(match`{ path: "/0" }`);
  await expect(service.until(match`{ path: "/10001" }`)).rejects.toThrow("more than that were unread");
}, 30_000);

test("it listens on the given port of 127.0.0.1, and says when that is taken", async () => {
  const port = await freePort();
  const { service } = await started({ port });
  expect(service.url).toBe(`http://127.0.0.1:${port}`);

  await expect(stub({ port })).rejects.toMatchObject({
    code: "EADDRINUSE",
    message: expect.stringContaining("in use"),
  });
  await expect(stub({ prot: 1 })).rejects.toThrow("Did you mean `port`?");
  await expect(stub({ timeout: 0 })).rejects.toThrow("positive number");
});

test("it keeps no process alive, even with a reply that is delayed", async () => {
  const printed = await runModule(`
    import { connect } from "node:net";
    import { match, stub } from "restest";
    const service = await stub();
    service.on(match("_"), { delay: 600_000 });
    connect(new URL(service.url).port, "127.0.0.1").unref().write("GET /a HTTP/1.1\\r\\n\\r\\n");
    console.log((await service.next()).path);
  `);
  expect(printed).toBe("/a");
});

test("restest update fills in a pattern for a request", async () => {
  const project = projectWith({
    "a.mjs": `${IMPORTS}import { stub } from "restest";
      const service = (await stub()).on(match\`_\`);
      await new Context(service.url).post("in", { user: "ada", password: "x" });
      await service.expect(match\`todo!()\`);`,
  });
  await project.update("a.mjs");
  expect(project.read("a.mjs").replace(/\s+/g, " ")).toMatch(
    /`{ method: "POST", path: "\/in", body: { user: "ada", password: String[^,}]*},? }`/,
  );
}, 30_000);

test("the shop example passes", async () => {
  const { stdout } = await run(process.execPath, ["--test-reporter=tap", "examples/shop/shop.test.js"]);
  expect(stdout).toContain("# pass 4\n# fail 0");
}, 30_000);
