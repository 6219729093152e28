import { inspect } from "node:util";
import { Context, match, Request } from "restest";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { answering, closedPort, echo, serve } from "./support/servers.js";

afterEach(() => vi.unstubAllEnvs());

const everyView = (error) =>
  [error.stack, inspect(error, { depth: 9, showHidden: true, getters: false }), JSON.stringify(error)].join();

test("a wrong body names the request, and ends with a curl line", async () => {
  const api = await answering('{"last_name":"Hopper"}', undefined, 201);
  const request = Request.post("users").withBody({ first_name: "Grace" }).withBearer("t").withContext("create a user");
  const { message } = await failureOf(api.run(request).expect(201, match`{ last_name: "Lovelace" }`));
  const lines = message.split("\n");
  expect(lines[0]).toBe("POST /users (create a user) → 201 Created: the body does not match");
  expect(lines.slice(-3)).toEqual([
    '  $.last_name: expected "Lovelace", got "Hopper"',
    "",
    `  curl -X POST '${api.baseUrl}/users' -H 'accept: */*' -H 'authorization: Bearer [redacted]' --json '{"first_name":"Grace"}'`,
  ]);
});

test("a wrong status shows the body", async () => {
  const api = await answering("no such\x1b[2J user\n", { "content-type": "text/plain" }, 404);
  expect((await failureOf(api.get("users/7").expect(200))).message.split("\n")).toEqual([
    "GET /users/7 → 404 Not Found: expected status 200 OK",
    "  Body (text/plain, 17 bytes):",
    "    no such\\u001b[2J user",
    "",
    `  curl '${api.baseUrl}/users/7'`,
  ]);
});

test("a long error page is shown as its text", async () => {
  const page = `<html><style>${"p { margin: 0 }\n".repeat(99)}</style><h1>Error</h1><pre>a &lt; b<br> &nbsp;at db.js</pre>`;
  const { message } = await failureOf(
    (await answering(page, { "content-type": "text/html" }, 500)).get("").expect(200),
  );
  expect(message).toContain("without its markup:\n    Error\n    a < b\n    at db.js\n");
});

test("a wrong response lists only the parts and headers that are wrong", async () => {
  const api = await answering('{"n":1}', { "x-a": "1", "x-b": "2" });
  const { message } = await failureOf(api.get("").expectResponse(match`{ headers: { "X-A": "2" }, body: { n: 2 } }`));
  expect(message).toMatch(/!! +"x-a": "1".*!! +n: 1/s);
  expect(message).not.toMatch(/x-b|duration|text/);
});

test("a wrong response shows a body that cannot be decoded", async () => {
  const run = (await answering("upstream is down", undefined, 502)).get("");
  await expect(run.expectResponse(match`{ status: 200, body: { id } }`)).rejects.toThrow("upstream is down");
});

test("an undecodable body has a caret at the place", async () => {
  const { message } = await failureOf(
    (await answering('{\n "password": "hunter2", "名": tru }')).get("").expectStatus(200),
  );
  expect(message.split("\n").slice(0, 3)).toEqual([
    'GET / → 200 OK: the body is not valid JSON: expected a value, but found "t" at line 2, column 30',
    '     "password": "[redacted]", "名": tru }',
    `${" ".repeat(37)}^`,
  ]);
});

test.each([
  ["application/json", JSON.stringify(Array(500_000).fill({ a: "b" }))],
  ["application/json", `[${"1,".repeat(2_000_000)}`],
  ["text/html", "<p>x</p>\n".repeat(500_000)],
  ["image/png", Buffer.alloc(4_000_000)],
])("a huge %s exchange gives about a screen (%#)", async (type, body) => {
  const api = await answering(body, { "content-type": type }, 500);
  const { message } = await failureOf(api.post("", "x".repeat(100_000)).expect(200));
  expect(message.split("\n").length).toBeLessThan(30);
  expect(message.length).toBeLessThan(2500);
});

describe("credentials", () => {
  const request = Request.post("login?access_token=SECRET%2F1&page=2")
    .withHeader("x-api-key", "SECRET-2")
    .withHeader("cookie", "sid=SECRET-3")
    .withHeader("x-tenant", "SECRET-4")
    .withBody({ user: { password: "SECRET-5" }, credentials: { pin: "SECRET-6" } });
  const guarded = ({ baseUrl }) => new Context(baseUrl.replace("//", "//ada:SECRET-7@")).withSecrets("x-tenant");
  const leaky = (incoming, response) => {
    const { url, headers } = incoming;
    response.writeHead(401, { "set-cookie": "sid=SECRET-8", location: "/?token=SECRET-9" });
    const said = `${url} ${headers["x-api-key"]} ${headers.cookie} ${headers["x-tenant"]} SECRET-5 SECRET-7 SECRET-8`;
    response.end(JSON.stringify({ refresh_token: "SECRET-10", said }));
  };

  test("appear in no report, even where the server echoes them", async () => {
    const api = guarded(await serve(leaky));
    const errors = await Promise.all([
      failureOf(api.run(request).expect(200)),
      failureOf(api.run(request).expect(401, match`{ said: "", .. }`)),
      failureOf(api.run(request).expectResponse(match`{ status: 200, url: "", text: "", cookies: { sid: "" } }`)),
      failureOf(api.run(request).expectResponse(match`{ headers: { "set-cookie": [], location: "" } }`)),
      failureOf(api.run(request).expectResponse(match`{ body: { said: "", .. }, text: "" }`)),
      failureOf(api.run(request).expectResponse(match`{ body: { said: "", .. }, text: _ }`)),
      failureOf(api.run(request).expectResponse(match`{ status: 200 } | { status: 201 }`)),
      failureOf(api.run(request).expectResponse(match`[]`)),
      failureOf(api.lines(request)),
      failureOf(api.withPort(await closedPort()).run(request)),
    ]);
    for (const error of errors) expect(everyView(error)).not.toContain("SECRET");
    expect(headline(errors[0])).toContain("/login?access_token=[redacted]&page=2");
  });

  test("appear in no inspection", async () => {
    const api = guarded(await serve(leaky))
      .withBearer("SECRET-0")
      .withQuery({ api_key: "SECRET" });
    const sent = api.withBearer(undefined).run(request.withBasicAuth("ada", "SECRET-7"));
    const proxied = api.withConnection({ proxy: "http://ada:SECRET@localhost:1" });
    for (const value of [proxied, request.withHeader("x-tenant", undefined), sent, await sent, api.poll(request)]) {
      expect(inspect(value, { depth: 9, showHidden: true }) + JSON.stringify(value)).not.toContain("SECRET");
    }
  });

  test("a short one is hidden by its name, in a form too", async () => {
    const api = await answering("", {}, 401);
    const { message } = await failureOf(
      api.post("?token=a1", new URLSearchParams("user%5Bpassword%5D=b2&n=c3")).expect(200),
    );
    expect(message).toContain("'user%5Bpassword%5D=[redacted]&n=c3'");
    expect(message).not.toContain("=a1");
  });

  test.each([
    ["a form, with an apostrophe", "token=it's-SECRET&page=2", "token=[redacted]&page=2"],
    ["JSON", '{"tokens":["SECRET",{"a":"SECRET"}],"n":"1"}', '{"tokens":["[redacted]",{"a":"[redacted]"}],"n":"1"}'],
    ["JSON that is cut off", '{"secret":{"a":"SECRET', '{"secret":{"a":"[redacted]'],
    ["XML", '<a:password id="1">SECRET</a:password><n>1</n>', '<a:password id="1">[redacted]</a:password><n>1</n>'],
    ["GraphQL", '{ login(user: "a", password: "my SECRET") }', '{ login(user: "a", password: "[redacted]") }'],
  ])("are hidden in text that is %s", async (_format, text, shown) => {
    const [sent, answered] = [await answering(""), await answering(text, { "content-type": "text/html" })];
    expect((await failureOf(sent.post("", text).expect(201))).message).toContain(`--data-raw '${shown}'`);
    expect((await failureOf(answered.get("").expect(201))).message).not.toContain("SECRET");
    expect((await failureOf(answered.get("").expect(200, match`[]`))).message).not.toContain("SECRET");
  });

  test("are hidden inside the strings of a body or a message", async () => {
    const api = await answering('{"link":"/reset?token=SECRET","db":"pg://ada:SECRET@db","n":1}');
    const errors = await Promise.all([
      failureOf(api.get("").expect(201)),
      failureOf(api.get("").expect(200, match`{ link, db, n: 2 }`)),
      failureOf(api.get("").expectResponse(match`{ body: { link, db, n: 2 } }`)),
      failureOf((await api.lines("")).until(match`[]`)),
    ]);
    for (const error of errors) expect(everyView(error)).not.toContain("SECRET");
    expect(inspect(await api.get(""))).toContain("/reset?token=[redacted]");
    await expect(api.get("").expect(200, match`{ link: "/reset?token=other", .. }`)).rejects.toThrow(
      'expected "/reset?token=other", got "/reset?token=SECRET"',
    );
  });

  test("a body field that is the mismatch is shown", async () => {
    const api = await answering('{"token":"too-short"}');
    await expect(api.get("").expect(200, match`{ token: len(32) }`)).rejects.toThrow("too-short");
  });

  test("are shown with RESTEST_REVEAL=1", async () => {
    vi.stubEnv("RESTEST_REVEAL", "1");
    const { message } = await failureOf((await serve(echo)).run(request).expect(201));
    expect(message).not.toContain("[redacted]");
    expect(message).toContain("-H 'x-api-key: SECRET-2'");
  });
});

describe("inspection", () => {
  test("a response is its status line, main headers and body", async () => {
    const api = await answering('{"id":7}', { "content-type": "application/json", "x-other": "1" }, 201);
    const response = await api.get("a");
    expect(
      inspect(response)
        .replace(/[\d,]+ ms/, "1 ms")
        .split("\n"),
    ).toEqual([`201 Created (GET ${api.baseUrl}/a, 1 ms)`, "content-type: application/json", "", "{ id: 7 }"]);
    expect(inspect(response, { colors: true }).split("\n").at(-1)).toContain("\x1b[");
    expect(inspect(await (await answering("{oops")).get(""))).toContain("{oops");
  });

  test("a request and a context show what they would send", () => {
    expect(inspect(Request.post("users").withBearer("t").withBody({ a: 1 }))).toBe(
      'Request POST users {\n  authorization: Bearer [redacted]\n  body: {"a":1}\n}',
    );
    expect(inspect(new Context().withPort(81).withCookies())).toBe("Context http://localhost:81 {\n  keeps cookies\n}");
  });
});
