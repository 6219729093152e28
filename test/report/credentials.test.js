import { inspect } from "node:util";
import fc from "fast-check";
import { Context, match, patternOf, Request } from "restest";
import { matchers } from "restest/matchers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf } from "../http/support/outcomes.js";
import { answering, serve } from "../http/support/servers.js";

const TOKEN = "tk9Zq41xLm07Pw";
const JSON_TYPE = { "content-type": "application/json" };
const messageOf = async (run) => (await failureOf(run)).message;
const answeringJson = (body, headers = {}) => answering(JSON.stringify(body), { ...JSON_TYPE, ...headers });
const headerReport = async (headers, pattern) =>
  messageOf((await answering("", headers)).get("").expectResponse(match`{ headers: ${pattern} }`));

/** The body as a wrong status, `console.log`, a table and raw text show it. */
async function viewsOf(body) {
  const api = await answeringJson(body);
  const asText = await answering(`# ${JSON.stringify(body)}`, { "content-type": "text/plain" });
  return [
    await messageOf(api.get("").expect(201)),
    inspect(await api.get("")),
    matchers.toMatchPattern(body, match`_`).message(),
    await messageOf(asText.get("").expect(201)),
  ];
}

describe("a header shows all but its credential", () => {
  const cookie = { "set-cookie": `sid=${TOKEN}; Path=/; SameSite=Lax` };
  test.each([
    [cookie, match`{ "set-cookie": contains(/HttpOnly/) }`, ["/HttpOnly/", "sid=[redacted]; Path=/; SameSite=Lax"]],
    [cookie, match`{ "set-cookie": [contains("SameSite=Strict")] }`, ['contains("SameSite=Strict")']],
    [cookie, match`{ "set-cookie": [${(line) => line.includes("Secure")}] }`, ['"Secure"']],
    [cookie, match`{ "set-cookie": [/token=\w+/] }`, ["/token=\\w+/"]],
    [cookie, match`{ "set-cookie": [${`sid=${TOKEN}; Path=/a`}] }`, ["Path=/a"]],
    [{ "set-cookie": `a=1; Path=/, b=${TOKEN}` }, match`{ "set-cookie": [] }`, ["Path=/, b=[redacted]"]],
    [{ authorization: `Basic ${TOKEN}` }, match`{ authorization: contains("Bearer ") }`, ['"Bearer "', '"Basic [']],
    [{ "x-token": TOKEN }, match`{ "x-token": len(32) }`, ["len(32)", "a string of 14 characters"]],
    [{ "set-cookie": `domain=${TOKEN}; Secure` }, match`{ "set-cookie": [] }`, ["domain=[redacted]; Secure"]],
    [{ "x-token": TOKEN }, match`{ "x-token": Uuid }`, ["expected Uuid"]],
    [{ "x-token": TOKEN }, match`{ "x-token": ${`${TOKEN}!`} }`, ["(15 characters)", "(14 characters)"]],
    [{ "x-token": TOKEN }, match`{ "x-token": ${TOKEN.replace("9", "8")} }`, ["from character 3"]],
    [
      { "access-control-allow-credentials": "false" },
      match`{ "access-control-allow-credentials": "true" }`,
      ['expected "true", got "false"'],
    ],
  ])("%j (%#)", async (headers, pattern, shown) => {
    const report = await headerReport(headers, pattern);
    for (const text of shown) expect(report).toContain(text);
    expect(report).not.toContain(TOKEN.slice(3));
  });

  test("in console.log", async () => {
    const api = new Context().withBearer(TOKEN).withHeader("cookie", `a=${TOKEN}; b=1`);
    expect(inspect(api)).toContain("authorization: Bearer [redacted]\n  cookie: a=[redacted]; b=[redacted]");
    expect(inspect(await (await answering("", cookie)).get(""))).toContain("sid=[redacted]; Path=/; SameSite=Lax");
    expect(inspect(Request.get("").withHeader("authorization", "Bearer undefined"))).toContain("Bearer undefined");
  });
});

test.each([
  [{ password_required: "yes" }, "yes"],
  [{ has_password: "no" }, '"no"'],
  [{ token_expires_in: 3600 }, "3600"],
  [{ passwordChangedAt: "2024-01-02" }, "2024-01-02"],
  [{ token: { type: "refresh", value: TOKEN } }, "refresh"],
  [{ errors: { password: ["is too short"] } }, "is too short"],
  [{ errors: { password: "est trop court" } }, "est trop court"],
  [{ fieldErrors: { password: ["Required"] } }, "Required"],
  [{ password: { _errors: ["Needs a digit"] } }, "Needs a digit"],
  [{ errors: { password: { msg: "Not strong", value: TOKEN } } }, "Not strong"],
  [{ errors: { password: ["passwordsDoNotMatch"] } }, "passwordsDoNotMatch"],
  [{ errors: { cookie: "must be under 4096 bytes" } }, "under 4096 bytes"],
  [{ errors: { authorization: "needs the role admin2" } }, "the role admin2"],
  [{ password: "********" }, "********"],
  [{ token: "undefined" }, "undefined"],
  [{ error: "Unexpected token: '<'" }, "'<'"],
  [{ error: "password: cannot be blank" }, "cannot be blank"],
  [{ plan: "Basic Tier2024" }, "Tier2024"],
  [{ url: "https://example.com/captain-hook-size-10" }, "captain-hook-size-10"],
  [{ detail: [{ loc: ["body", "password"], msg: "Field required" }] }, "Field required"],
])("%j shows %s", async (body, shown) => {
  for (const view of await viewsOf(body)) {
    expect(view).toContain(shown);
    expect(view).not.toContain(TOKEN);
  }
});

describe("text under a credential's name", () => {
  const viewsAt = async (status, body, sent) => {
    const api = await answering(JSON.stringify(body), JSON_TYPE, status);
    return [
      await messageOf(api.post("", sent).expect(201)),
      await messageOf(api.post("", sent).expect(status, match`{ id: 1, .. }`)),
      await messageOf(api.post("", sent).expectResponse(match`{ body: { id: 1, .. } }`)),
      inspect(await api.post("", sent)),
    ];
  };

  test.each(["This field is required.", "zu kurz", "短すぎます", "too_short"])(
    "%s is a message in a 4xx",
    async (text) => {
      for (const view of await viewsAt(422, { password: [text] })) expect(view).toContain(text);
    },
  );

  test.each([200, 500])("is a credential in a %i, whatever its words", async (status) => {
    for (const view of await viewsAt(status, { password: `cats do have ${status}` }))
      expect(view).not.toContain("cats");
  });

  test("is a credential in a 4xx if it was sent, or looks generated", async () => {
    const body = { errors: { password: "it must be winter" }, token: "x81Lq0Zt" };
    for (const view of await viewsAt(422, body, { password: "it must be winter" })) {
      expect(view).not.toMatch(/winter|x81Lq0Zt/);
    }
  });

  test("is never a message in a header or in the request", async () => {
    const api = await answering("{}", { ...JSON_TYPE, "x-token": "pelican" }, 401);
    const run = api.post("?token=walrus", { password: "a b" });
    const report = await messageOf(run.expectResponse(match`{ headers: { "x-token": "ostrich" } }`));
    expect(report).not.toMatch(/pelican|walrus|ostrich|a b/);
  });
});

describe("the memory of credentials", () => {
  const reportOf = (value) => match`{ id: 1, .. }`.ensure(value).error.message;

  test("outlasts other requests, and has a limit", async () => {
    const api = await answeringJson({});
    await api.get("").withBearer("first-0f3a9c");
    for (let sent = 0; sent < 50; sent++) await api.get("");
    expect(reportOf({ seen: "first-0f3a9c" })).toContain('seen: "[redacted]"');

    for (let index = 0; index < 1000; index++) match`{ token }`({ token: `later-${index}-x` });
    expect(reportOf({ seen: "first-0f3a9c" })).toContain("first-0f3a9c");
  });

  test("knows a word from the environment, unless that is no secret", () => {
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("POSTGRES_PASSWORD", "postgres");
    vi.stubEnv("DATABASE_URL", "mysql://shop_admin:tortoise@db");
    expect(reportOf({ a: "postgres", b: "shop_admin", c: "tortoise" })).toMatch(/"postgres".*"shop_admin".*redacted/s);
  });

  test("takes no short word, no message and nothing that only stands beside a credential", async () => {
    const api = await answeringJson({ errors: { password: "is not allowed" } });
    await api.post("", { credentials: { email: "ada@example.com", password: "admin" } }).withBearer("expired");
    await (await answeringJson({ api_key: { owner_id: "usr_1234567890" }, password: "undefined" })).get("");
    expect(reportOf({ id: "usr_1234567890", error: "x is undefined" })).not.toContain("redacted");
    const harmless = { email: "ada@example.com", role: "admin", state: "expired", note: "is not allowed" };
    for (const value of Object.values(harmless)) expect(reportOf({ value })).toContain(value);
  });
});

test.each([
  [{ password: "correct horse battery" }, "horse"],
  [{ passwords: ["correct horse battery"] }, "horse"],
  [{ password: "yes" }, "yes"],
  [{ errors: { password: TOKEN } }, TOKEN],
  [{ token_valid: TOKEN }, TOKEN],
  [{ password_update: TOKEN }, TOKEN],
  [{ tokens_by_type: { access: TOKEN } }, TOKEN],
  [{ cookies: { type: TOKEN } }, TOKEN],
  [{ DB_PASS: "otter" }, "otter"],
  [{ adminPwd: "otter" }, "otter"],
  [{ deploy_key: "otter" }, "otter"],
  [{ sent: `Basic ${btoa("ada:otter")}` }, "b3R0ZXI"],
  [{ cookie: "c2VjcmV0MQ==" }, "c2Vj"],
  [{ password_reset_url: `/reset/${TOKEN}` }, TOKEN],
  [{ next: `/login?to=/a?token=${TOKEN}` }, TOKEN],
  [{ next: `/login?to=%2Fa%3Fsig%3D${TOKEN}` }, TOKEN],
])("%j hides %s", async (body, hidden) => {
  for (const view of [...(await viewsOf(body)), patternOf(body)]) expect(view).not.toContain(hidden);
});

test.each([
  "password: SECRET\n",
  "password = SECRET",
  "GET / HTTP/1.1\r\nAuthorization: Token SECRET\r\n",
  "GET / HTTP/1.1\r\nCookie: a=1; b=SECRET\r\n",
  "{'password': 'SECRET'}",
  "['password' => 'SECRET']",
  'sent {"body":"{\\"password\\":\\"SECRET\\"}"}',
  '<input type="hidden" name="csrf_token" value="SECRET">',
  "<password><![CDATA[SECRET]]></password>",
  "postgres://ada:p@SECRET@db/shop",
])("the text %j hides its credential", (form) => {
  const { message } = match`1`.ensure(form.replace("SECRET", "wombat-71")).error;
  expect(message).toContain("[redacted]");
  expect(message).not.toContain("wombat");
});

test.each([
  ["an unexpected field", match`{ id: 1 }`, { id: 1, sessionId: "wombat" }],
  ["a repeated field", match`unique("token")`, [{ token: "wombat" }, { token: "wombat" }]],
  ["a JSON Patch", match`[]`, [{ op: "add", path: "/password", value: "wombat" }]],
])("%s hides its credential", (_, pattern, value) => {
  const { message } = pattern.ensure(value).error;
  expect(message).toContain("[redacted]");
  expect(message).not.toContain("wombat");
});

test("a stream's report hides what an earlier message held as a credential", async () => {
  const api = await answering('{"token":"numbat-5"}\n{"seen":"numbat-5"}\n', {
    "content-type": "application/x-ndjson",
  });
  const report = await messageOf((await api.lines("")).until(match`{ id: 1, .. }`));
  expect(report).toContain('seen: "[redacted]"');
  expect(report).not.toContain("numbat");
});

describe("a password that is an ordinary word", () => {
  test("leaves the server's error code alone", async () => {
    const api = await answering('{"error":"expired"}', JSON_TYPE, 401);
    expect(await messageOf(api.get("").withBearer("expired").expect(200))).toContain('error: "expired"');
  });

  const login = async (body, password = "postgres") => (await answeringJson(body)).post("postgres/login", { password });

  test("leaves the same word alone elsewhere", async () => {
    const api = await answeringJson({ db: "postgres", note: "postgres is down" });
    const run = () => api.post("postgres/login", { password: "postgres" });
    const report = await messageOf(run().expect(200, match`{ db: "mysql", .. }`));
    for (const text of ['got "postgres"', "POST /postgres/login", "postgres is down", '"password":"[redacted]"']) {
      expect(report).toContain(text);
    }
    expect(await messageOf(run().expect(201))).toContain('db: "postgres"');
  });

  test.each([
    [{ input: "swordfish" }, "swordfish"],
    [{ sent: "swordfish" }, "swordfish"],
    [{ message: "wrong password 'swordfish'" }, "swordfish"],
    [{ input: "q7z" }, "q7z"],
  ])("is hidden where %j echoes it", async (body, password) => {
    expect(inspect(await login(body, password))).not.toContain(password);
  });
});

test.each(["sig", "Signature", "X-Amz-Signature", "X-Goog-Signature", "oauth_signature"])(
  "the %s of a signed URL is hidden",
  async (key) => {
    const url = (id) => `/f?se=2030&${key}=${TOKEN}${id}&sp=r`;
    const api = await answering(JSON.stringify({ url: url(1) }), { ...JSON_TYPE, location: url(2) }, 302);
    const views = [
      await messageOf(api.get(url(3)).expect(200)),
      await messageOf(api.get("").expect(302, match`{ url: ${url(4)} }`)),
      await messageOf(api.get("").expectResponse(match`{ headers: { location: "/" } }`)),
      inspect(await api.get(url(3))),
      inspect(Request.get(url(3))),
    ];
    for (const view of views) expect(view).toContain(`${key}=[redacted]`);
    for (const view of [...views, patternOf({ url: url(1) })]) expect(view).not.toContain(TOKEN);
  },
);

test("a pattern's literals stay hidden inside a mismatch, and a list of cookies shows its names", () => {
  expect(match`{ user: { password: "hunter2" } }`.ensure({ user: 1 }).error.message).not.toContain("hunter2");
  const { message } = match`[]`.ensure({ cookies: [{ name: "sid", value: TOKEN }] }).error;
  expect(message).toContain('{ name: "sid", value: [redacted] }');
});

test("patternOf writes flags as they are, and credentials as types", () => {
  expect(patternOf({ token_expires_in: 3600, has_password: "no", token: TOKEN })).toBe(
    '{ token_expires_in: 3600, has_password: "no", token: String }',
  );
});

test("a report never reads the same on both sides, and never shows a credential that was sent", async () => {
  const api = await serve((incoming, response) => {
    const said = incoming.headers["x-api-key"];
    response.writeHead(200, { ...JSON_TYPE, "x-token": said, "set-cookie": `sid=${said}; Path=/`, "x-said": said });
    response.end(JSON.stringify({ token: said, said, link: `/a?sig=${said}` }));
  });
  const patterns = [
    (other) => match`{ headers: { "x-token": ${other} } }`,
    (other) => match`{ headers: { "x-said": ${other} } }`,
    (other) => match`{ headers: { "set-cookie": [${`sid=${other}; Path=/`}] } }`,
    (other) => match`{ cookies: { sid: ${other} } }`,
    (other) => match`{ body: { token: ${other}, .. } }`,
    (other) => match`{ body: { said: ${other}, .. } }`,
    (other) => match`{ body: { link: ${`/a?sig=${other}`}, .. } }`,
  ];
  const credential = fc.stringMatching(/^[A-Z]\d[\w.~-]{6,60}$/);
  const property = fc.asyncProperty(
    credential,
    credential,
    fc.boolean(),
    fc.constantFrom(...patterns),
    async (sent, random, isNear, patternFor) => {
      const other = isNear ? `${sent.slice(0, -1)}+` : random;
      fc.pre(other !== sent);
      const request = Request.post("").withBody({ password: other }).withHeader("x-api-key", sent);
      const report = await messageOf(api.run(request).expectResponse(patternFor(other)));
      const [, expected, got] = /expected (.*?)(?:,|\n) +got +(.*?)(?: \(they.*)?$/m.exec(
        report.slice(report.indexOf("  $.")),
      );
      expect(got).not.toBe(expected);
      const [, left, right] = /!! +(.*?) +│ +(.*)/.exec(report);
      expect(left).not.toBe(right);
      for (const secret of [sent, other]) expect(report).not.toContain(secret);
    },
  );
  await fc.assert(property, { seed: 10, numRuns: 150 });
});
