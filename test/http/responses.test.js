import zlib from "node:zlib";
import { match, Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { answering, flood, rawServer, serve } from "./support/servers.js";

const TEXT = '{"name":"Zoë €"}';
const VALUE = { name: "Zoë €" };
const JSON_TYPE = { "content-type": "application/json" };

const encoded = (coding) => ({ ...JSON_TYPE, "content-encoding": coding });
const utf16 = (text) => Buffer.from(text, "utf16le");
const bodyOf = async (bytes, type) =>
  (await (await answering(bytes, type ? { "Content-TYPE": type } : {})).get("")).body;

describe("content codings", () => {
  test.each([
    ["gzip", zlib.gzipSync(TEXT)],
    ["X-GZIP", zlib.gzipSync(TEXT)],
    ["deflate", zlib.deflateSync(TEXT)],
    ["deflate", zlib.deflateRawSync(TEXT)],
    ["br", zlib.brotliCompressSync(TEXT)],
    ["deflate, identity,gzip, br", zlib.brotliCompressSync(zlib.gzipSync(zlib.deflateRawSync(TEXT)))],
    ["identity", Buffer.from(TEXT)],
  ])("%s, on an error status, with the headers as they came", async (coding, bytes) => {
    const api = await answering(bytes, { ...encoded(coding), "content-length": bytes.length }, 500);
    const { body, text, headers } = await api.get("");
    expect([body, text, headers["content-encoding"], headers["content-length"]]).toEqual([
      VALUE,
      TEXT,
      coding,
      `${bytes.length}`,
    ]);
  });

  test("a large body through two codings", async () => {
    const numbers = Array.from({ length: 500_000 }, (_, index) => Math.imul(index, 2_654_435_761));
    const bytes = zlib.gzipSync(zlib.deflateSync(JSON.stringify(numbers), { level: 1 }), { level: 1 });
    const { text } = await (await answering(bytes, encoded("deflate, gzip"))).get("");
    expect(text === JSON.stringify(numbers)).toBe(true);
  });

  test("zstd is offered and read where the runtime has it, and named elsewhere", async () => {
    let offered;
    const api = await serve((request, response) => {
      offered = request.headers["accept-encoding"];
      response.writeHead(200, encoded("zstd")).end(zlib.zstdCompressSync?.(TEXT) ?? "anything");
    });
    const { value, error } = await api.get("").ensureStatus(200);
    expect(offered.includes("zstd")).toBe("zstdCompressSync" in zlib);
    if (zlib.zstdCompressSync) expect(value).toEqual(VALUE);
    else expect(headline(error)).toContain("compressed with zstd");
  });

  test("HEAD, 204, 304 and empty bodies are not decoded", async () => {
    const headers = { ...encoded("gzip"), "content-length": 2 ** 40 };
    await (await answering("", headers)).head("").expect(200, match`absent`);
    for (const status of [200, 204, 304]) {
      await (await answering("", encoded("gzip, unknown"), status)).get("").expect(status, match`absent`);
    }
  });

  test("a 304 may give the length of the body that it stands for", async () => {
    await (await answering("", { "content-length": 120 }, 304)).get("").expect(304, match`absent`);
  });

  test.each([
    ["gzip", TEXT, "it is not valid gzip: incorrect header check"],
    ["gzip", zlib.gzipSync(TEXT).subarray(0, -4), "it is not valid gzip: unexpected end of file"],
    ["br", zlib.brotliCompressSync(TEXT).subarray(0, -2), "it is not valid br"],
    ["compress", TEXT, 'its content-encoding "compress" is unknown'],
    ["gzip,gzip,gzip,gzip,gzip,gzip", TEXT, "more than 5 content codings"],
  ])("bad %s hides neither the status nor the headers", async (coding, bytes, reason) => {
    const run = (await answering(bytes, encoded(coding))).get("");
    await run.expectResponse(match`{ status: 200, headers: { "content-encoding": ${coding} } }`);
    const response = await run;
    for (const form of ["body", "text", "bytes"]) expect(() => response[form]).toThrow(reason);
    expect((await failureOf(run.expect(200, match`absent`))).code).toBe("BAD_BODY");
    expect((await failureOf(run.expectResponse(match`{ text: "" }`))).code).toBe("BAD_BODY");
  });
});

describe("media types and charsets", () => {
  test.each([
    ["application/json", `\ufeff${TEXT}`],
    ["application/json", utf16(`\ufeff${TEXT}`)],
    ["application/json", utf16(`\ufeff${TEXT}`).swap16()],
    ["application/json", utf16(TEXT)],
    ["application/json; charset=utf-16", utf16(TEXT).swap16()],
    ["application/json; charset=iso-8859-1", `\ufeff${TEXT}`],
    ['APPLICATION/JSON; Charset="Windows-1252"', Buffer.from('{"name":"Zo\xeb \x80"}', "latin1")],
    ["application/json; charset=iso-8859-15", Buffer.from('{"name":"Zo\xeb \xa4"}', "latin1")],
    ["application/problem+json", TEXT],
    ["text/plain", ` \n${TEXT}`],
    ["text/html; charset=utf-8", TEXT],
    [undefined, TEXT],
    [undefined, utf16(`\ufeff${TEXT}`)],
  ])("JSON as %s (%#)", async (type, bytes) => {
    expect(await bodyOf(bytes, type)).toEqual(VALUE);
  });

  test.each([
    ["text/plain", "42", "42"],
    ["text/plain", "[not json]", "[not json]"],
    ["application/xml", "<a/>", "<a/>"],
    ["text/plain; charset=shift_jis", Buffer.from([0x93, 0xfa, 0x96, 0x7b]), "日本"],
    ["text/plain", Buffer.from("caf\xe9", "latin1"), "caf\ufffd"],
    [undefined, "plain", "plain"],
    ["application/x-ndjson", '{"a":1}\r\n\n2\n', [{ a: 1 }, 2]],
    ["application/octet-stream", "{}", Buffer.from("{}")],
    ["image/png; charset=utf-8", Buffer.from([0x89, 0x50]), Buffer.from([0x89, 0x50])],
    [undefined, Buffer.from([0, 1, 2, 255]), Buffer.from([0, 1, 2, 255])],
  ])("%s %j", async (type, bytes, expected) => {
    expect(await bodyOf(bytes, type)).toEqual(expected);
  });

  test.each([
    ["application/json", '{"a": [1, 2', 'expected "," or "]", but the text ends at line 1, column 12'],
    ["application/json", Buffer.from('"\xff"', "latin1"), "a byte is not valid UTF-8 at line 1, column 2"],
    ["application/json; charset=klingon", '"é"', 'the charset "klingon" is unknown'],
    ["application/json", "<html><title>502 Bad Gateway</title>", 'is an HTML page titled "502 Bad Gateway"'],
    ["application/x-ndjson", "1\n{,}\n", "at line 2, column 2"],
  ])("a bad %s body says where and why (%#)", async (type, bytes, reason) => {
    await expect(bodyOf(bytes, type)).rejects.toMatchObject({
      code: "BAD_BODY",
      message: expect.stringContaining(reason),
    });
  });

  test.each([
    ["text/html", "<!DOCTYPE html><title>Log in</title>", 'not JSON, but an HTML page titled "Log in"'],
    ["text/plain", '{"a": 1', "is matched as text because it is not JSON"],
    ["application/octet-stream", "{}", "is matched as bytes"],
  ])("a mismatch says why a %s body is no object", async (type, body, note) => {
    const api = await answering(body, { "content-type": type });
    await expect(api.get("").expect(200, match`{ .. }`)).rejects.toThrow(note);
  });

  test.each([
    ["text/html", "<!DOCTYPE html><h1>Log in</h1>", 'css("h1", [{ text: "Home", .. }])', "$[0].text"],
    ["application/octet-stream", "ab", "[b'a', b'c']", "$[1]"],
  ])("a mismatch inside a %s body does not suppose that JSON was meant", async (type, body, pattern, place) => {
    const api = await answering(body, { "content-type": type });
    const { message } = await api
      .get("")
      .expect(200, match(pattern))
      .catch((error) => error);
    expect(message).toContain(`${place}: expected`);
    expect(message).not.toContain("The body is");
  });
});

test("headers and cookies", async () => {
  const lines = [
    "X-A: 1  ",
    "x-a: 2",
    "Set-Cookie: s=1; HttpOnly",
    "__proto__: p",
    "Constructor: c",
    "Content-Length: 0",
  ];
  const early = "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n";
  const api = await rawServer((socket) => socket.write(`${early}HTTP/1.1 200 OK\r\n${lines.join("\r\n")}\r\n\r\n`));
  const { headers, rawHeaders, cookies, url } = await api.get("a");
  expect(Object.entries(headers)).toEqual([
    ["x-a", "1, 2"],
    ["set-cookie", ["s=1; HttpOnly"]],
    ["__proto__", "p"],
    ["constructor", "c"],
    ["content-length", "0"],
  ]);
  expect(rawHeaders.slice(0, 4)).toEqual(["X-A", "1", "x-a", "2"]);
  expect([cookies, url]).toEqual([{ s: "1" }, `${api.baseUrl}/a`]);
});

describe("the body limit", () => {
  test("allows exactly that many bytes", async () => {
    const api = await answering("12345");
    await api.withBodyLimit(5).get("").expect(200, match`12345`);
    expect((await failureOf(api.withBodyLimit(4).get(""))).code).toBe("BODY_LIMIT");
  });

  test("a body that comes byte by byte is whole", async () => {
    const text = "0123456789".repeat(500);
    const chunks = text.replace(/./g, "1\r\n$&\r\n");
    const api = await rawServer((socket) =>
      socket.write(`HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n${chunks}0\r\n\r\n`),
    );
    expect((await api.get("")).text).toBe(text);
  });

  test("refuses an announced length without waiting for it", async () => {
    const api = await serve((_request, response) => response.writeHead(200, { "content-length": 2 ** 40 }).write("x"));
    expect(headline(await failureOf(api.get("")))).toBe("GET / → 200 OK: the body is larger than the limit of 128 MiB");
  });

  test.each([
    ["identity", Buffer.alloc(65_536)],
    ["gzip", zlib.gzipSync(Buffer.alloc(8 << 20))],
  ])("stops an endless %s body, and hangs up", async (coding, chunk) => {
    let isClosed = false;
    const api = await serve((_request, response) => {
      flood(response.writeHead(200, encoded(coding)), chunk);
      response.on("close", () => {
        isClosed = true;
      });
    });
    expect((await failureOf(api.withBodyLimit(1 << 20).run(Request.get("")))).code).toBe("BODY_LIMIT");
    await expect.poll(() => isClosed).toBe(true);
  });
});
