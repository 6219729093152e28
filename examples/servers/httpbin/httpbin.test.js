// httpbin echoes what it is sent, so these tests see both sides of each exchange.
import { after, test } from "node:test";
import { Context, match } from "restest/strict";

const api = await Context.spawn("/usr/bin/python3", ["-m", "httpbin.core", "--host", "127.0.0.1", "--port", "{port}"]);
after(() => api.close());

test("a query may hold lists and objects", async () => {
  await api
    .get("get")
    .withQuery({ tag: ["new", "sale"], filter: { role: "admin" }, page: 2, cursor: null })
    .expect(
      200,
      match`{
        args: { tag: ["new", "sale"], "filter[role]": "admin", page: numeric(2) },
        url: url({ origin: ${api.baseUrl}, path: "/get", query: { page: "2", .. }, fragment: null }),
        ..
      }`,
    );
});

test("a jar keeps a cookie until the server deletes it", async () => {
  const browser = api.withCookies();

  await browser
    .get("cookies/set?theme=dark")
    .expectResponse(match`{ status: 302, setCookies: { theme: { value: "dark", path: "/", expires: absent } } }`);
  await browser.get("cookies").expect(200, match`{ cookies: { theme: "dark" } }`);
  await api.get("cookies").expect(200, match`{ cookies: {} }`);

  await browser
    .get("cookies/delete?theme")
    .expectResponse(match`{ setCookies: { theme: { value: "", maxAge: 0, expires: seconds_ago(0..) } } }`);
  await browser.get("cookies").expect(200, match`{ cookies: {} }`);
});

test("a cookie's attributes are read", async () => {
  await api
    .get("response-headers")
    .withQuery({ "set-cookie": "session=s3cr3t; Max-Age=600; Secure; HttpOnly; SameSite=strict" })
    .expectResponse(match`{
      setCookies: { session: { value: != "", maxAge: 600, secure: true, httpOnly: true, sameSite: "Strict" } },
    }`);
});

test("redirects are followed by hand, or on request", async () => {
  const { location } = await api.get("relative-redirect/1").expectResponse(match`{ status: 302, location }`);
  await api.get(location).expect(200, match`{ url: url({ path: "/get", .. }), .. }`);

  await api.withRedirects().get("redirect/3").expectResponse(match`{ status: 200, url: ${location} }`);
});

test("a 307 keeps the method and the body, and a 303 drops them", async () => {
  const browser = api.withRedirects();

  await browser
    .post("redirect-to?url=/anything&status_code=307", { id: 7 })
    .expect(200, match`{ method: "POST", json: { id: 7 }, data: json({ id: 7 }), .. }`);
  await browser
    .post("redirect-to?url=/anything&status_code=303", { id: 7 })
    .expect(200, match`{ method: "GET", json: null, data: "", .. }`);
});

test("a link header leads to the next page", async () => {
  const { next } = await api
    .get("response-headers")
    .withQuery({ link: '</get?page=2>; rel="next", </get?page=9>; rel="last"' })
    .expectResponse(match`{ links: { next, last: url({ query: { page: numeric(9) }, .. }), prev: absent } }`);

  await api.get(next).expect(200, match`{ args: { page: "2" }, .. }`);
});

test("a form is read from its page and sent", async () => {
  const { action } = await api.get("forms/post").expect(
    200,
    match`css("form", [{ attributes: { method: "post", action }, .. }])
      & css("label", [{ text: "First name:", .. }, { text: "Last name:", .. }])`,
  );

  await api.post(action, new URLSearchParams({ firstname: "Zoë", lastname: "O'Neil & Co" })).expectResponse(match`{
    status: 200,
    request: { body: form({ firstname: "Zoë", lastname: "O'Neil & Co" }) },
    body: { form: { firstname: "Zoë", lastname: "O'Neil & Co" }, .. },
  }`);
});

test("a file is uploaded beside a field", async () => {
  const form = new FormData();
  form.append("title", "Prices");
  form.append("sheet", new Blob(["item,price\r\ntea,3\r\n"], { type: "text/csv" }), "prices.csv");

  await api
    .post("post", form)
    .expect(200, match`{ form: { title: "Prices" }, files: { sheet: lines(["item,price", "tea,3"]) }, .. }`);
});

test("XML is searched with XPath", async () => {
  await api.get("xml").expect(
    200,
    match`xpath("/slideshow/@author", ["Yours Truly"])
      & xpath("//slide/title", [/WonderWidgets/, "Overview"])
      & xpath("count(//slide[2]/item)", 3)`,
  );
});

test("HTML is searched with CSS selectors", async () => {
  await api.get("html").expect(200, match`css("h1", [{ text: /Moby-Dick$/, .. }]) & css("script", [])`);
  await api
    .get("links/4/0")
    .expect(200, match`css("a", len(3) & unique("attributes.href") & each({ text: numeric(1..=3), .. }))`);
});

test("Basic authentication takes only the right password", async () => {
  await api
    .get("basic-auth/ada/lovelace")
    .withBasicAuth("ada", "byron")
    .expectResponse(match`{ status: 401, headers: { "www-authenticate": /^Basic / } }`);
  await api
    .get("basic-auth/ada/lovelace")
    .withBasicAuth("ada", "lovelace")
    .expect(200, match`{ authenticated: true, user: "ada" }`);
});

test("a bearer token is fetched for each request", async () => {
  const client = api.withBearer(async () => {
    const { token } = await api.get("uuid").expect(200, match`{ uuid: token @ Uuid }`);
    return token;
  });

  const { first } = await client
    .get("headers")
    .expect(200, match`{ headers: { Authorization: first @ /^Bearer [-0-9a-f]{36}$/, .. } }`);
  await client.get("headers").expect(200, match`{ headers: { Authorization: /^Bearer / & != ${first}, .. } }`);
});

test("compressed bodies are decoded", async () => {
  await api.get("gzip").expectResponse(match`{ headers: { "content-encoding": "gzip" }, body: { gzipped: true, .. } }`);
  await api
    .get("deflate")
    .expectResponse(match`{ headers: { "content-encoding": "deflate" }, body: { deflated: true, .. } }`);
  await api.get("brotli").expectResponse(match`{ headers: { "content-encoding": "br" }, body: { brotli: true, .. } }`);
});

test("bytes are matched by their length and their content", async () => {
  await api.get("image/png").expect(200, match`[0x89, b'P', b'N', b'G', ..]`);

  const { bytes } = await api.get("bytes/64?seed=1").expect(200, match`bytes @ len(64)`);
  await api.get("bytes/64?seed=1").expect(200, match`${bytes}`);
  await api.get("bytes/64?seed=2").expect(200, match`len(64) & !${bytes}`);
});

test("a stream is read record by record", async () => {
  const records = await api.lines("stream/3");
  for (const id of [0, 1, 2]) await records.expect(match`{ id: ${id}, .. }`);
  await records.expectEnd();
});
