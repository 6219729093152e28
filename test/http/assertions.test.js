import { Context, MatchError, match, path, RequestError, Response } from "restest";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { failureOf, firstFrame, headline } from "./support/outcomes.js";
import { answering, closedPort, echo, serve } from "./support/servers.js";

describe("expect", () => {
  test("gives the bindings, of a status pattern too", async () => {
    const api = await answering('{"id":7,"name":"Ada"}');
    expect(await api.get("").expect(200, match`{ id, .. }`)).toEqual({ id: 7 });
    expect(await api.get("").expect(match`code @ 200..300`, match`{ id, .. }`)).toEqual({ code: 200, id: 7 });
    expect(await api.get("").expect(200)).toEqual({});
  });

  test("a wrong body is a MatchError with the response", async () => {
    const error = await failureOf((await answering('{"id":7}')).get("").expect(200, match`{ id: 8 }`));
    expect(error).toBeInstanceOf(MatchError);
    expect(error.mismatches).toEqual([{ path: ["id"], expected: "8", actual: 7 }]);
    expect(error.response).toBeInstanceOf(Response);
  });

  test("a run and its errors share one Response", async () => {
    const run = (await answering("{}")).get("");
    expect((await failureOf(run.expect(201))).response).toBe(await run);
  });

  test("a wrong status fails though the body matches", async () => {
    const run = (await answering("{}", undefined, 500)).get("");
    expect((await failureOf(run.expect(200, match`{}`))).mismatches).toEqual([
      { path: ["status"], expected: "200", actual: 500 },
    ]);
    expect(headline(await failureOf(run.expect(match`200..300`)))).toMatch(/expected status 200\.\.300$/);
    await expect(run.expectStatus(200)).rejects.toThrow(MatchError);
  });

  test("empty, null, {} and text stay distinct", async () => {
    const cases = [
      ["", match`absent`],
      ["null", match`null`],
      ["{}", match`{}`],
      ['""', match`""`],
    ];
    for (const [body, own] of cases) {
      const run = (await answering(body)).get("");
      for (const [, pattern] of cases) expect((await run.ensure(200, pattern)).ok).toBe(pattern === own);
    }
    await (await answering("null", { "content-type": "text/plain" })).get("").expect(200, match`"null"`);
  });

  test("a malformed body is ignored with no pattern, and fails even `_`", async () => {
    const run = (await answering('{"a":')).get("");
    await run.expect(200);
    expect((await failureOf(run.expect(200, match`_`))).code).toBe("BAD_BODY");
    expect((await failureOf(run.expectStatus(200))).code).toBe("BAD_BODY");
  });

  test("an integer past 2^53 survives the response, the binding, the path and the next body", async () => {
    const source = await answering('{"id":9007199254740993}');
    const { id } = await source.get("").expect(200, match`{ id @ 9007199254740993 }`);
    expect((await source.get("").ensure(200, match`{ id: 9007199254740992 }`)).ok).toBe(false);
    const { url, body } = await (await serve(echo)).put(path`things/${id}`, { id }).expectStatus(200);
    expect([url, body]).toEqual(["/things/9007199254740993", '{"id":9007199254740993}']);
  });

  test("what is not a status, a pattern or a schema is a TypeError", async () => {
    const run = (await answering("{}")).get("");
    for (const misuse of [
      () => run.expect(200, undefined),
      () => run.ensure(200, undefined),
      () => run.expect(200, {}),
      () => run.expect(200, "{}"),
      () => run.expect(200, match`_`, match`_`),
      () => run.expect(undefined),
      () => run.expect(99),
      () => run.expect(1000),
      () => run.expect("200"),
      () => run.expectStatus(200, undefined),
      () => run.ensureStatus(200, {}),
      () => run.expectResponse(),
    ]) {
      expect(misuse).toThrow(TypeError);
    }
  });
});

test("expectStatus gives the body, through a schema if there is one", async () => {
  const run = (await answering('{"n":"7"}')).get("");
  expect(await run.expectStatus(200)).toEqual({ n: "7" });
  expect(await run.expectStatus(200, z.object({ n: z.string().transform(async (n) => Number(n)) }))).toEqual({ n: 7 });
  const error = await failureOf(run.expectStatus(200, z.object({ n: z.number() })));
  expect(error.mismatches[0].path).toEqual(["n"]);
});

describe("expectResponse", () => {
  const headers = { "Content-Type": "application/json", "X-Id": ["1", "2"], "Set-Cookie": ["a=1; Path=/", "b=x=y"] };

  test("sees every part, with `..` implied and header names in any case", async () => {
    const run = (await answering('{"n":1,"m":2}', headers)).get("here");
    const bindings = await run.expectResponse(match`{
      status: 200, headers: { "X-ID": id, "set-cookie": [_, _] }, cookies: { b },
      body: { n, .. }, text: /"m"/, url: /here$/, duration: 0..
    }`);
    expect(bindings).toEqual({ id: "1, 2", b: "x=y", n: 1 });
  });

  test("is still strict about the body and about what it names", async () => {
    const run = (await answering('{"n":1,"m":2}', headers)).get("");
    for (const pattern of [match`{ body: { n } }`, match`{ staus: _ }`, match`{ headers: { "X-Id": absent } }`]) {
      await expect(run.expectResponse(pattern)).rejects.toThrow(MatchError);
    }
  });

  test("an undecodable body matters only if the pattern looks at it", async () => {
    const run = (await answering("{", headers)).get("");
    await run.expectResponse(match`{ status: 200, text: "{" }`);
    expect((await failureOf(run.expectResponse(match`{ status: 201 }`))).mismatches[0].path).toEqual(["status"]);
    for (const pattern of [match`{ body: _ }`, match`{ body: !null }`, match`{ body: absent }`]) {
      expect((await run.ensureResponse(pattern)).error.code).toBe("BAD_BODY");
    }
  });
});

test("ensure gives results, for network errors too", async () => {
  const run = (await answering("[1]")).get("");
  expect(await run.ensure(200, match`[n]`)).toEqual({ ok: true, value: { n: 1 } });
  expect(await run.ensureStatus(200)).toEqual({ ok: true, value: [1] });
  expect((await run.ensureResponse(match`{ status: 201 }`)).error).toBeInstanceOf(MatchError);

  const refused = new Context().withPort(await closedPort()).get("");
  for (const result of await Promise.all([
    refused.ensure(200),
    refused.ensureStatus(200),
    refused.ensureResponse(match`_`),
  ])) {
    expect(result.ok).toBe(false);
    expect(result.error).toBeInstanceOf(RequestError);
  }
});

test("a run is sent at once, only once, and is a promise of the response", async () => {
  const seen = [];
  const api = await serve((request, response) => {
    seen.push(request.url);
    response.writeHead(503).end();
  });
  const run = api.get("a");
  await expect.poll(() => seen).toEqual(["/a"]);
  await run.expect(503);
  expect((await run.finally(() => seen.push("done"))).status).toBe(503);
  expect(await run).toBe(await run.catch(() => {}));
  expect(seen).toEqual(["/a", "done"]);
});

test("the first frame of every failure is the caller's", async () => {
  const api = await answering("{");
  const nobody = new Context().withPort(await closedPort());
  const response = await api.get("");
  const errors = await Promise.all([
    failureOf(api.get("").expect(201)),
    failureOf(api.get("").expectStatus(200)),
    api
      .get("")
      .ensureResponse(match`{ status: 1 }`)
      .then(({ error }) => error),
    failureOf(nobody.get("")),
    failureOf(nobody.get("").expect(200)),
    failureOf(nobody.poll("", { timeout: 20 }).expect(200)),
    failureOf(nobody.ready("", { timeout: 20 })),
    failureOf(nobody.events("")),
    failureOf(nobody.socket("")),
    failureOf(Context.serve(7)),
    failureOf((await api.lines("")).next()),
    failureOf((async () => response.body)()),
  ]);
  for (const error of errors) expect(firstFrame(error)).toContain("assertions.test.js");
});
