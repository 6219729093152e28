import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { match } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf } from "./support/outcomes.js";
import { answering, serve } from "./support/servers.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const labelled = (bytes, type) => answering(bytes, type ? { "content-type": type } : {});
const xml = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;

describe("a document's own encoding", () => {
  test.each([
    ["application/xml", xml("windows-1252")],
    ["text/xml", "<?xml version='1.0'\n encoding = 'ISO-8859-1' ?>"],
    ["image/svg+xml", xml("cp1252")],
    ["text/plain", xml("windows-1252")],
    [undefined, xml("windows-1252")],
    [undefined, "<html><meta charset=windows-1252>"],
    ["text/html", '<!DOCTYPE html><META CHARSET="Windows-1252">'],
    ["text/html", "<meta charset=windows-1252 />"],
    ["text/html", '<meta content="text/html; charset=windows-1252" http-equiv="Content-Type">'],
    ["text/html", '<!-- <meta charset="koi8-r"> --><a title="<meta charset=koi8-r>"><meta charset="latin1">'],
    ["text/html", '<meta name="a" content="charset=koi8-r"><meta charset="klingon"><meta charset="latin1">'],
    ["text/css", '@charset "windows-1252";'],
    ["application/xml; charset=windows-1252", xml("koi8-r")],
  ])("%s %s", async (type, start) => {
    const { body, text } = await (await labelled(latin1(`${start}\x80\x93\xe9\x94\x9f`), type)).get("");
    expect([body, text]).toEqual([`${start}€“é”Ÿ`, `${start}€“é”Ÿ`]);
  });

  test.each([
    ["a byte-order mark", "application/xml; charset=koi8-r", `\ufeff${xml("windows-1252")}`],
    ["the header", "application/xml; charset=utf-8", xml("windows-1252")],
    ["the bytes, if it says UTF-16", "application/xml", xml("utf-16")],
    ["UTF-8, if it is unknown", "application/xml", xml("klingon")],
    ["UTF-8, in plain text", "text/plain", xml("windows-1252")],
    ["UTF-8, if it is not at the start", "application/xml", `<a>${xml("windows-1252")}`],
    ["UTF-8, for a meta element in XML", "application/xml", '<meta charset="latin1"/>'],
  ])("gives way to %s", async (_name, type, start) => {
    expect((await (await labelled(`${start}é€`, type)).get("")).body).toMatch(/>é€$/);
  });
});

describe("the encoding of a stream", () => {
  test.each(["iso-8859-1", "utf-16", "klingon"])("is UTF-8 for events, even labelled %s", async (charset) => {
    const api = await labelled("\ufeffdata: é€\n\n", `text/event-stream; charset=${charset}`);
    expect((await (await api.events("")).next()).data).toBe("é€");
    expect((await api.get("")).body).toBe("data: é€\n\n");
  });

  test.each([
    ["; charset=windows-1252", latin1('"\xe9\x80"\n')],
    ["; charset=windows-1252", Buffer.from('\ufeff"é€"\n')],
    ["", Buffer.from('\ufeff"é€"\n', "utf16le")],
  ])("follows the mark and then the header for lines (%#)", async (parameter, bytes) => {
    const api = await serve(async (_request, response) => {
      response.writeHead(200, { "content-type": `application/x-ndjson${parameter}` });
      for (const byte of bytes) await sleep(2, response.write(Buffer.of(byte)));
      response.end();
    });
    expect(await (await api.lines("")).next()).toBe("é€");
  });
});

describe("an unfamiliar type", () => {
  test.each(["x-amz-json-1.0", "x-amz-json-1.1", "x-json", "json-rpc", "jsonrequest", "csp-report"])(
    "application/%s is JSON",
    async (subtype) => {
      expect((await (await labelled('{"a":1}', `application/${subtype}`)).get("")).body).toEqual({ a: 1 });
    },
  );

  test("Amazon's JSON has to be valid", async () => {
    const api = await labelled('{"a":', "application/x-amz-json-1.1");
    expect((await failureOf(api.get("").expect(200, match`_`))).code).toBe("BAD_BODY");
  });

  test.each([
    ["application/json5", "{a:1}"],
    ["application/x-json-stream", "{}"],
    ["application/vnd.acme", "{}"],
  ])("%s %s stays bytes", async (type, text) => {
    expect((await (await labelled(text, type)).get("")).body).toEqual(Buffer.from(text));
  });

  test("is shown as text where it is text, without its credentials", async () => {
    const api = await labelled("no such café\npassword=hunter2", "application/vnd.acme");
    const shown = [
      (await failureOf(api.get("").expect(201))).message,
      (await failureOf(api.get("").expect(200, match`{ a: 1 }`))).message,
      inspect(await api.get("")),
    ];
    for (const text of shown) expect(text).toMatch(/no such café\n *password=\[redacted\]/);
    expect(shown[1]).toContain("matched as bytes. To match its text, write expectResponse(match`{ text: … }`).");
  });

  test("is shown in hex where it is not", async () => {
    const api = await labelled(Buffer.from([0x61, 0, 0xff]), "application/vnd.acme");
    await expect(api.get("").expect(201)).rejects.toThrow("61 00 ff");
  });
});
