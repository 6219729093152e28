// nginx reads its ports from a file, and answers in XML, HTML and headers more than in JSON.
import { createHash } from "node:crypto";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Context, freePort, match, Request } from "restest/strict";

const folder = await mkdtemp(join(tmpdir(), "restest-nginx-"));
const port = await freePort();
const http2Port = await freePort();

const template = await readFile(new URL("nginx.conf", import.meta.url), "utf8");
await writeFile(join(folder, "nginx.conf"), template.replace("{port}", port).replace("{http2Port}", http2Port));
await mkdir(join(folder, "files/dav"), { recursive: true });

const site = await Context.spawn("/usr/sbin/nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { port });
const api = new Context(`${site.baseUrl}/dav`);

after(async () => {
  await api.close();
  await site.close();
  await rm(folder, { recursive: true });
});

const poem = "Tyger Tyger, burning bright,\nIn the forests of the night;\n";
await api.put("library/tyger.txt", poem).expect(201);
await api.put("library/Q&A.txt", "Why?").expect(201);

test("a file is deleted at the location that its upload gave", async () => {
  const response = await api.put("doc.txt", "draft");
  match`{ status: 201, location: url({ path: "/dav/doc.txt", .. }), .. }`(response);
  await api.get("doc.txt").expect(200, match`"draft"`);

  await api.delete(response.location).expect(204);

  await api.get("doc.txt").expect(404, match`css("h1", [{ text: "404 Not Found", .. }])`);
});

test("a file moves into a new folder", async () => {
  const { location } = await api.put("letter.txt", "Dear Ada").expectResponse(match`{ status: 201, location }`);
  await api.run(new Request("MKCOL", "archive/")).expect(201);

  await api.run(new Request("MOVE", location)).withHeader("destination", "/dav/archive/letter.txt").expect(204);

  await api.get("archive/letter.txt").expect(200, match`"Dear Ada"`);
  await api.get(location).expect(404);
});

test("a folder is listed in XML", async () => {
  await site.get("xml/library/").expect(
    200,
    match`xpath("/list/file", ["Q&A.txt", "tyger.txt"])
      & xpath("//file[. = 'tyger.txt']/@size", [numeric(${poem.length})])
      & xpath("//file/@mtime", each(seconds_ago(-1..120)))
      & xpath("count(//directory)", 0)`,
  );
});

test("a folder is listed in JSON", async () => {
  await site
    .get("json/library/")
    .expect(200, match`len(2) & sorted("name") & each({ name: String, type: "file", mtime: HttpDate, size: 1.. })`);
});

test("a folder is listed in HTML, with links that work", async () => {
  const { href } = await site.get("html/library/").expect(
    200,
    match`css("title", [{ text: "Index of /html/library/", .. }])
      & css("pre a", [{ text: "../", .. }, { text: "Q&A.txt", attributes: { href } }, { text: "tyger.txt", .. }])`,
  );

  await site.get(`html/library/${href}`).expect(200, match`"Why?"`);
});

test("a folder without its slash redirects", async () => {
  await site.get("html/library").expectResponse(match`{ status: 301, location: "${site.baseUrl}/html/library/" }`);
});

test("text is compressed only for those who accept it", async () => {
  await api.get("library/tyger.txt").expectResponse(match`{ headers: { "content-encoding": "gzip" }, body: ${poem} }`);

  await api
    .get("library/tyger.txt")
    .withHeader("accept-encoding", "identity")
    .expectResponse(match`{
      headers: { "content-encoding": absent, "content-length": numeric(${poem.length}) },
      body: lines([/^Tyger/, /night;$/]),
    }`);
});

test("a range is served, unless it lies past the end", async () => {
  await api
    .get("library/tyger.txt")
    .withHeader("range", "bytes=13-19")
    .expectResponse(
      match`{ status: 206, headers: { "content-range": "bytes 13-19/${poem.length}" }, body: "burning" }`,
    );

  await api.get("library/tyger.txt").withHeader("range", "bytes=1000-").expect(416);
});

test("a file is sent again only when it has changed", async () => {
  await api.put("news.txt", "old").expect(201);
  const { etag, modified } = await api
    .get("news.txt")
    .expectResponse(match`{ status: 200, headers: { etag, "last-modified": modified @ HttpDate } }`);

  await api.get("news.txt").withHeaders({ "if-none-match": etag }).expect(304, match`absent`);
  await api.get("news.txt").withHeaders({ "if-modified-since": modified }).expect(304, match`absent`);

  await api.put("news.txt", "newer").expect(204);
  await api.get("news.txt").withHeaders({ "if-none-match": etag }).expect(200, match`"newer"`);
  await api.get("news.txt").withHeaders({ "if-match": etag }).expect(412);
});

test("a file may be cached for an hour", async () => {
  await api.head("library/tyger.txt").expectResponse(match`{
    status: 200,
    headers: { date: seconds_ago(-1..10), expires: seconds_ago(approx(-3600, 10)), "cache-control": "max-age=3600" },
  }`);
});

test("the second port speaks HTTP/2", async () => {
  const http2 = site.withPort(http2Port).withConnection({ http2: true });

  await site.get("protocol").expect(200, match`"HTTP/1.1"`);
  await http2.get("protocol").expect(200, match`"HTTP/2.0"`);
  await http2.put("dav/copy.txt", poem).expect(201);
  await http2.get("dav/copy.txt").expect(200, match`${poem}`);
});

test("a signature opens the path that it was made for, and no other", async () => {
  const signed = site.withMiddleware((request, next) => {
    const text = `${request.method} ${new URL(request.url).pathname} example-secret`;
    const signature = createHash("md5").update(text).digest("base64url");
    return next({ ...request, headers: { ...request.headers, "x-signature": signature } });
  });

  await site.get("signed/library/tyger.txt").expect(403);
  const { signature } = await signed
    .get("signed/library/tyger.txt")
    .expectResponse(match`{ status: 200, body: ${poem}, request: { headers: { "x-signature": signature @ String } } }`);
  await site.get("signed/library/Q&A.txt").withHeader("x-signature", signature).expect(403);
});
