import { readFileSync } from "node:fs";
import { Context, match, Response } from "restest";
import { expect, test } from "vitest";
import { failureOf, runModule } from "./support/outcomes.js";
import { answering, echo, serve } from "./support/servers.js";

const source = (file) => readFileSync(new URL(`../../src/${file}`, import.meta.url), "utf8");

test("Response, MatchedResponse, the list of fields and expectResponse have the same fields", async () => {
  const api = await answering("1", { location: "/a" });
  const response = await api.get("");
  const getters = Object.entries(Object.getOwnPropertyDescriptors(Response.prototype)).filter(([, { get }]) => get);
  const fields = [...Object.keys(response), ...getters.map(([name]) => name)].sort();
  const listed = /RESPONSE_FIELDS = \[(.*?)\]/s.exec(source("http/model/response-fields.ts"))[1].match(/\w+/g);
  const declared = /interface MatchedResponse \{(.*?)^\}/ms.exec(source("report/match-error.ts"))[1];
  expect(listed.sort()).toEqual(fields);
  expect(declared.match(/(?<=^ {2}readonly )\w+/gm).sort()).toEqual(fields);
  const run = api.get("");
  const bound = await run.expectResponse(match(`{ ${fields} }`));
  for (const field of fields) expect(bound[field], field).toEqual((await run)[field]);
});

test("location is absolute, so it leads to the right place under a base path", async () => {
  const { baseUrl } = await serve((request, response) => {
    if (request.method === "DELETE") return echo(request, response);
    response.writeHead(201, request.headers.to ? { location: request.headers.to } : {}).end();
  });
  const api = new Context(`${baseUrl}/dav`);
  const locationFor = async (to) => (await api.put("dir/doc").withHeader("to", to)).location;
  await api.delete(await locationFor("/dav/doc.txt")).expect(200, match`{ url: "/dav/doc.txt", .. }`);
  expect(await locationFor("../caf\xc3\xa9?a#b")).toBe(`${baseUrl}/dav/caf%C3%A9?a#b`);
  expect([await locationFor(undefined), await locationFor("http://[")]).toEqual([undefined, undefined]);
  await api.put("").expectResponse(match`{ location: absent }`);
});

test("a location header that is no URL fails only a pattern that reads it", async () => {
  const run = (await answering("", { location: "http://[?token=SECRET" })).get("");
  await run.expectResponse(match`{ status: 200, rest @ .. }`);
  for (const pattern of [match`{ location: absent }`, match`{ location }`]) {
    const { message } = await failureOf(run.expectResponse(pattern));
    expect(message).toContain("the location header is not a URL\n  It is http://[?token=[redacted]");
  }
});

test("a 404 says when the base URL's path was sent twice", async () => {
  const { baseUrl } = await serve((_request, response) => response.writeHead(404).end());
  const reportOf = async (path) => (await failureOf(new Context(`${baseUrl}/dav`).delete(path).expect(204))).message;
  expect(await reportOf("/dav/doc.txt")).toMatch(/sent twice.*response\.location/);
  for (const path of ["doc.txt", "/david", `${baseUrl}/dav/doc.txt`]) expect(await reportOf(path)).not.toMatch("twice");
});

test.each(["sid", "path", "type", "__Host-1", "setCookies"])(
  "a report hides only the value of the cookie %s",
  async (name) => {
    const api = await answering("", { "set-cookie": `${name}=zq7; Path=/app; Domain=example.com` });
    const { message } = await failureOf(
      api.get("").expectResponse(match`{ setCookies: { ${name}: { secure: true } } }`),
    );
    expect(message).toContain('path: "/app"');
    expect(message).toContain("value: [redacted]");
    expect(message).not.toContain("zq7");
  },
);

test("a form that was sent can be matched, and its credentials stay hidden", async () => {
  const run = (await answering("")).post("", new URLSearchParams({ user: "ada", password: "SECRET-1" }));
  await run.expectResponse(match`{ request: { body: form({ user: "ada", .. }) } }`);
  for (const body of ['form({ user: "eve" })', "form({ password: 1, .. })", 'lines(["x"])']) {
    const { message } = await failureOf(run.expectResponse(match(`{ request: { body: ${body} } }`)));
    expect(message, body).not.toContain("SECRET");
  }
});

test.each([
  ['<?page=2>; rel="next", </p?a=1,2;3>; REL=Last', { next: "/dir/list?page=2", last: "/p?a=1,2;3" }],
  [['<a>; rel="next last"', "<b>; rel=next"], { next: "/dir/a", last: "/dir/a" }],
  ['</f>; crossorigin; rel=preload; nopush, </n>; title="a, <b>; rel=up"; rel=next', { preload: "/f", next: "/n" }],
  ['junk, <open; rel=up, </n> ; rel = "next", </x>, </y>; rel=, </z>; rel=up; anchor="/else"', { next: "/n" }],
  ['</a>; rel=up; anchor="/x"; anchor="", </b>; anchor=""; ANCHOR="/x"; rel=next; rel=last', { next: "/b" }],
  ["</p>; rel=__proto__", { ["__proto__"]: "/p" }],
  [[], {}],
])("links of %j", async (link, paths) => {
  const api = await answering("", { link });
  const urls = Object.fromEntries(Object.entries(paths).map(([relation, path]) => [relation, api.baseUrl + path]));
  expect((await api.get("dir/list")).links).toEqual(urls);
});

test("setCookies has each cookie's attributes", async () => {
  const full =
    "sid=a=b; Path=/x; Domain=.Example.com; Expires=Thu, 01 Jan 1970 00:00:01 GMT; Max-Age=0; secure; HttpOnly; SameSite=lax";
  const api = await answering("", { "set-cookie": ["bare=0", full, "bare=; Max-Age=soon; Expires=never", "junk"] });
  expect((await api.get("")).setCookies).toEqual({
    sid: {
      value: "a=b",
      path: "/x",
      domain: "example.com",
      expires: new Date(1000),
      maxAge: 0,
      secure: true,
      httpOnly: true,
      sameSite: "Lax",
    },
    bare: { value: "", secure: false, httpOnly: false },
  });
  await api.get("").expectResponse(match`{ setCookies: { sid: { httpOnly: true, sameSite: "Lax" } } }`);
  await api.get("").expectResponse(match`{ setCookies: { bare: { path: absent, domain: None }, other: absent } }`);
  const misspelt = api.get("").expectResponse(match`{ setCookies: { sid: { httponly: absent } } }`);
  await expect(misspelt).rejects.toThrow(/could never fail.*httpOnly/);
});

test("expectResponse matches the request and links, and its reports hide credentials", async () => {
  const headers = {
    "set-cookie": "sid=SECRET-1; Path=/app",
    location: "/a?sig=SECRET-2",
    link: "</a?token=SECRET-3>; rel=next",
  };
  const run = (await answering("", headers)).post("", { password: "SECRET-4" }).withBearer("SECRET-5");
  await run.expectResponse(match`{ request: { method: "POST", headers: { Accept: "*/*" } }, links: { prev: absent } }`);
  const reportOf = async (text) => (await failureOf(run.expectResponse(match(`{ ${text} }`)))).message;
  expect(await reportOf('setCookies: { sid: { path: "/" } }')).toContain('got "/app"');
  const wrong = [
    "setCookies: 1",
    "setCookies: { a }",
    "setCookies: { sid: { value: 1 } }",
    "location: 1",
    "links: { next: 1 }",
  ];
  wrong.push("links: { a }", "request: 1", "request: { headers: { authorization: 1 } }", "request: { body: 1 }");
  wrong.push("request: { body: json({ a }) }");
  for (const text of wrong) expect(await reportOf(text), text).not.toMatch(/SECRET|53 ?45 ?43 ?52|83, 69, 67/);
});

test("the libraries for links and cookies load only when they are needed", async () => {
  const api = await answering("", { link: "</a>; rel=next", "set-cookie": "a=1" });
  const script = `import { Context, match } from "restest"; import { createRequire } from "node:module";
    const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => /tough-cookie|http-link-header/.test(file));
    const run = new Context("${api.baseUrl}").get("");
    await run.expectResponse(match\`{ status: 200 }\`);
    console.log(isLoaded(), (await run).setCookies.a.value, isLoaded());`;
  expect(await runModule(script)).toBe("false 1 true");
});

test("`{}` means no cookies, links or trailers, and its report hides the cookie", async () => {
  const none = match`{ setCookies: {}, links: {}, trailers: {} }`;
  await (await answering("1", {})).get("").expectResponse(none);
  const api = await answering("1", { "set-cookie": "sid=s3cr3t-value", link: "</2>; rel=next" });
  const { error } = await api.get("").ensureResponse(none);
  expect(error.mismatches.map(({ path }) => path)).toEqual([
    ["setCookies", "sid"],
    ["links", "next"],
  ]);
  expect(error.message).not.toContain("s3cr3t");
});
