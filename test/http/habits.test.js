// What someone who knows supertest writes first either works, or fails and says what to write.
import assert from "node:assert/strict";
import { assertBodyMatches, Context, ensureBodyMatches, match, Request } from "restest";
import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { failureOf, firstFrame } from "./support/outcomes.js";
import { answering, echo, serve } from "./support/servers.js";

describe("the result of an expect with no pattern", () => {
  test.each(["body", "status", "statusCode", "headers", "text", "cookies"])("has no %s to read", async (name) => {
    const api = await answering('{"password":"hunter2"}');
    const results = [
      await api.get("").expect(200),
      await api.get("").expect(match`200..300`),
      await api.poll("").expect(200),
      (await api.get("").ensure(200)).value,
    ];
    for (const result of results) expect(() => result[name]).toThrow(/not the response.*await the request without/);
  });

  test("is still an empty object, or the bindings of the status", async () => {
    const api = await answering("{}");
    const result = await api.get("").expect(200);
    expect(result).toStrictEqual({});
    assert.deepStrictEqual(result, {});
    expect([JSON.stringify(result), { ...result }]).toEqual(["{}", {}]);
    expect(Object.assign(result, { body: 1 })).toEqual({ body: 1 });
    expect(await api.get("").expect(match`status @ 200..300`)).toEqual({ status: 200 });
  });

  test("can be printed by a runner, in a snapshot and in a failure", async () => {
    const api = await answering("{}");
    const ensured = await api.get("").ensure(200);
    expect(Reflect.ownKeys(ensured.value)).toEqual([]);
    expect(ensured.value).toMatchInlineSnapshot(`{}`);
    expect(() => expect(ensured).toEqual({ ok: false })).toThrow("expected { ok: true, value: {} } to deeply equal");
    await expect(expect(api.get("").expect(200)).rejects.toThrow()).rejects.toThrow('resolved "{}" instead');
  });
});

describe("an argument too many", () => {
  function methodsOf(instance) {
    const prototype = Object.getPrototypeOf(instance);
    if (prototype === Object.prototype) return [];
    const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
    return [
      ...own.filter(([, { value }]) => typeof value === "function").map(([name]) => name),
      ...methodsOf(prototype),
    ];
  }

  test("is refused by every method of a context, a request and a run", async () => {
    const api = await serve(echo);
    const exempt = /^(?:constructor|close|withSecrets|withSettings|ensureExpectation|then|catch|finally)$/;
    for (const make of [() => api, () => Request.get(""), () => api.get("")]) {
      const names = methodsOf(make()).filter((name) => !exempt.test(name));
      expect(names).toContain("withHeader");
      for (const name of names) expect(() => make()[name]("a", "b", {}), name).toThrow(/takes (no|two) /);
    }
  });

  test.each([
    [() => new Context("http://localhost", { timeout: 5 }), "Settings are methods of the context"],
    [() => new Request("POST", "users", { name: "Ada" }), "Use withBody()"],
    [() => new Context().withHost("localhost", 8080), "For the port, add withPort(port)"],
    [() => new Context().get("me", 200), "get() takes no further argument, but got 200"],
    [() => loadContract("examples/users/openapi.yaml").request("createUser", {}, { a: 1 }), "One object holds all"],
    [() => assertBodyMatches(1, match`1`, match`2`), "takes one pattern"],
    [() => ensureBodyMatches(1, match`1`, match`2`), "takes one pattern"],
    [() => Context.fromEnv("API_URL"), "It reads RESTEST_BASE_URL"],
    [() => Context.serve(echo, 3000), "It picks a free port"],
    [() => new Context().poll("").expectResponse(match`_`, match`_`), "One pattern holds all"],
  ])("says what to write: %s", async (mistake, advice) => {
    const error = await failureOf((async () => mistake())());
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(advice);
    expect(firstFrame(error)).toContain("habits.test.js");
  });

  test("is refused by a stream", async () => {
    const log = await (await answering("1\n", { "content-type": "application/x-ndjson" })).lines("");
    expect(() => log.next(match`2`)).toThrow("To check the message, write expect(pattern)");
    expect(() => log.until(match`1`, { timeout: 5 })).toThrow("withTimeout");
  });

  test("keeps the run from leaving", async () => {
    const run = (await serve(echo)).delete("users");
    expect(() => run.withQuery({}, { id: 7 })).toThrow(TypeError);
    await expect(run).rejects.toThrow("withQuery() takes no further argument");
  });

  test("is no mistake of map or forEach", async () => {
    const api = await serve(echo);
    const runs = Array.from(["a", "b"], Request.get).map(api.run, api);
    expect((await Promise.all(runs)).map(({ body }) => body.url)).toEqual(["/a", "/b"]);
    const done = [];
    new Set([() => done.push(1)]).forEach(api.defer, api);
    await api.close();
    expect(done).toEqual([1]);
  });

  test("is no mistake of Array.from, however long the list", async () => {
    const api = await serve(echo);
    const [{ body }] = await Promise.all(Array.from(["a", "b"], api.get, api));
    expect(body.url).toBe("/a");
    expect(Array.from(Array(300).fill("token"), api.withBearer, api)).toHaveLength(300);
    expect(Array.from({ length: 2 }, api.withCookies, api)).toHaveLength(2);
    expect(() => api.withBearer("token", 3600)).toThrow("takes no further argument");
  });

  test("is no mistake of then, for a method that takes nothing", async () => {
    const log = await (await answering("1\n2\n{}\n", { "content-type": "application/x-ndjson" })).lines("");
    expect(await log.next().then(log.next.bind(log))).toBe(2);
    expect(() => log.expectEnd(1000)).toThrow("read closeCode");
    await log.next().then(log.expectEnd.bind(log));
  });

  test("is not undefined or null, nor what a subclass passes on", async () => {
    class Tenant extends Context {
      constructor(...given) {
        super(...given);
        this.tenant = given[1];
      }
    }
    const api = new Tenant((await serve(echo)).baseUrl, "acme");
    await api.get("", undefined).withHeader("x-tenant", api.tenant, null).expect(200);
    await api.close();
  });
});

describe("a check of text", () => {
  const JSON_TYPE = { "content-type": "application/json" };
  const POINTER = "To match its text, write expectResponse(match`{ text: … }`)";

  test.each([
    ['{"a":1}', JSON_TYPE, match`${'{"a":1}'}`, "The body is JSON"],
    ['{"a":1}', { "content-type": "text/html" }, match`/"a"/`, "The body is JSON"],
    ["[1]", JSON_TYPE, match`${/1/}`, "The body is JSON"],
    ["300", JSON_TYPE, match`"300" | "301"`, "The body is JSON"],
    ["null", JSON_TYPE, match`"null"`, "The body is JSON"],
    ['"ada"', JSON_TYPE, match`${'"ada"'}`, "The body is JSON"],
    ['"ada"', JSON_TYPE, match`/^"ada/`, "The body is JSON"],
    ["", {}, match`""`, "The body is empty"],
    ["", JSON_TYPE, match`!/secret/`, "The body is empty"],
  ])("against the body %s points to `text`", async (body, headers, pattern, hint) => {
    const api = await answering(body, headers);
    for (const check of [api.get("").expect(200, pattern), api.get("").expectResponse(match`{ body: ${pattern} }`)].map(
      failureOf,
    )) {
      const { message } = await check;
      expect(message).toContain(hint);
      expect(message).toContain(POINTER);
    }
  });

  test.each([
    ['"ada"', match`"grace"`],
    ['{"a":1}', match`{ a: "1" }`],
    ['{"a":1}', match`[..]`],
    ["", match`{ .. }`],
  ])("is not suggested for another mismatch of %s", async (body, pattern) => {
    const { message } = await failureOf((await answering(body)).get("").expect(200, pattern));
    expect(message).not.toContain(POINTER);
  });

  test("that is no pattern points to `text`", async () => {
    const run = (await answering("ok")).get("");
    for (const given of [[200, "ok"], [200, /ok/], ["ok"], [/ok/]]) {
      expect(() => run.expect(...given)).toThrow("To check the body's text, write expectResponse");
    }
  });

  test.each(["/sid=/", '"sid=abc"', "!/admin/", 'includes("sid")'])(
    "%s against set-cookie points to its forms",
    async (text) => {
      const api = await answering("", { "set-cookie": "sid=abc" });
      for (const name of ["Set-Cookie", "set-cookie"]) {
        const { message } = await failureOf(api.get("").expectResponse(match(`{ headers: { "${name}": ${text} } }`)));
        expect(message).toMatch(/contains\(.*\n.*setCookies/);
      }
    },
  );
});
