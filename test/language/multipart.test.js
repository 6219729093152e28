import fc from "fast-check";
import { Context, match } from "restest";
import { expect, test } from "vitest";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const crlf = (...lines) => lines.join("\r\n");
const withHead = (...headers) => crlf("--b", ...headers, "", "tea", "--b--");
const partsOf = (body) => match`multipart(parts @ _)`(body).parts;
const encoded = async (form) => Buffer.from(await new Response(form).arrayBuffer());

test("a response's parts are decoded as responses are", async () => {
  const form = new FormData();
  form.set("title", "Thé");
  form.set("note", "");
  form.set("facts", new Blob(['{"id":9007199254740993}'], { type: "application/json" }), "茶.json");
  form.set("photo", new Blob([new Uint8Array([0x89, 0, 0xff])], { type: "image/png" }), 'a "b".png');
  const api = await Context.serve({ fetch: () => new Response(form) });
  const parts = match`multipart([
    { name: "title", filename: null, body: "Thé", .. },
    { name: "note", body: absent, .. },
    { name: "facts", filename: "茶.json", headers: { "Content-Type": "application/json" }, body: { id } },
    { filename: 'a "b".png', body: [0x89, 0, 0xff], .. },
  ])`;
  expect(await api.get("").expect(200, parts)).toEqual({ id: 9007199254740993n });
  await api.close();
});

test("it reads back any form that the platform writes", async () => {
  const file = fc.record({ name: fc.stringMatching(/^[\w "é;=]{1,8}$/), bytes: fc.uint8Array({ minLength: 1 }) });
  const property = fc.asyncProperty(fc.array(file, { maxLength: 3 }), async (files) => {
    const form = new FormData();
    for (const { name, bytes } of files) form.append(name, new Blob([bytes]), name);
    const wanted = files.map(({ name, bytes }) => ({ name, filename: name, body: Buffer.from(bytes) }));
    expect(partsOf(await encoded(form))).toMatchObject(wanted);
  });
  await fc.assert(property, { seed: 20261220, numRuns: 60 });
});

test.each([
  ["a preamble and an epilogue", crlf("Hello", "--b", "a: 1", "", "tea", "--b--", "Bye"), [{ body: "tea" }]],
  ["a part without headers", crlf("--b", "", "a: 1", "", "--b--"), [{ name: null, headers: {}, body: "a: 1\r\n" }]],
  ["a part without content", crlf("--b", "a: 1", "", "--b", "", "x", "--b--"), [{ body: undefined }, { body: "x" }]],
  ["spaces after a boundary", crlf("--b \t", "", "tea", "--b-- "), [{ body: "tea" }]],
  ["a boundary inside a line", crlf("--b", "", "a --b", "--b--"), [{ body: "a --b" }]],
  ["a boundary that ends in dashes", crlf("--b--", "", "tea", "--b----"), [{ body: "tea" }]],
  ["a folded header", withHead("a: 1;", " b=2"), [{ headers: { a: "1; b=2" } }]],
  ["a repeated header", withHead("A: 1", "a: 2"), [{ headers: { a: "1, 2" } }]],
  ["an empty header", withHead("a:", "b: 2"), [{ headers: { a: "", b: "2" } }]],
  ["an escaped quote", withHead('content-disposition: inline; filename="a\\"b"'), [{ name: null, filename: 'a"b' }]],
  ["filename*", withHead("content-disposition: inline; filename=e; filename*=UTF-8''%C3%A9"), [{ filename: "é" }]],
  [
    "filename* with a language",
    withHead("content-disposition: inline; filename*=UTF-8'fr'%C3%A9"),
    [{ filename: "é" }],
  ],
  [
    "a part's charset",
    Buffer.from(crlf("--b", "content-type: text/plain; charset=latin1", "", "é", "--b--"), "latin1"),
    [{ body: "é" }],
  ],
])("it reads %s", (_, body, parts) => {
  expect(partsOf(body)).toMatchObject(parts);
});

test("a part may be multipart itself", () => {
  const body = crlf("--a", "content-type: multipart/mixed; boundary=b", "", withHead(), "--a--");
  accepts(match`multipart([{ body: multipart([{ body, .. }]), .. }])`, body, { body: "tea" });
});

test.each([
  ["", "no boundary line"],
  ['{"error":"denied"}', "no boundary line"],
  ["-- maintenance --", "cut off in part 1"],
  [crlf("--b", "", "tea"), "cut off in part 1"],
  [crlf("--b", "", "tea", "--b"), "cut off in part 2"],
  [crlf("--b", "", "tea", "--bc", "", "x", "--b--"), "a boundary has text after it"],
  [crlf("--b", "", "tea", "--b--x"), "a boundary has text after it"],
  ["--b\n\ntea\n--b--\n", "LF, not CRLF"],
  [crlf("--b", "a: 1", "--b--"), "no blank line after its headers"],
  [withHead("no colon"), "part 1 has a header that is not valid"],
  [withHead("a: 1", "--part--"), "part 1 has a header that is not valid"],
  [withHead("content-disposition: form-data"), "has no name"],
  [withHead('content-disposition: form-data; name="a'), "`content-disposition` that is not valid"],
  [withHead("content-disposition: inline; filename*=UTF-8''%E9"), "`filename*` that is not UTF-8"],
  [withHead("content-disposition: inline; filename*=UTF-8'fr'%E9"), "`filename*` that is not UTF-8"],
  [withHead("content-disposition: inline; filename*=tea.txt"), "`filename*` that names no charset"],
  [withHead("content-type: application/json"), "part 1 is not what its `content-type` says"],
  [withHead(`a: ${"x".repeat(16_000)}`), "16,000 bytes of headers"],
  [withHead(...Array(101).fill("a: 1")), "limit of 100 headers"],
  [`${"--b\r\n\r\n".repeat(10_001)}--b--`, "limit of 10,000 parts"],
  [{ a: 1 }, "be a string or bytes"],
])("body %# fails, also under `!`", (body, cause) => {
  for (const pattern of [match`multipart(_)`, match`!multipart([])`]) {
    rejects(pattern, body);
    expect(reportOf(pattern, body).replace(/\s+/g, " ")).toContain(cause);
  }
});

test("a header is found in any case, so `absent` cannot pass by its spelling", () => {
  rejects(match`multipart([{ headers: { ETag: absent }, .. }])`, withHead("etag: 1"));
  rejects(match`multipart([{ headers: {}, .. }])`, withHead("etag: 1"));
});

test("a report marks the field of the part, and a field that no part has is an error", () => {
  expect(pathsOf(match`multipart([{ body: "milk", .. }])`, withHead())).toEqual([[0, "body"]]);
  expect(() => match`multipart([{ fileName: absent, .. }])`).toThrow("Did you mean `filename`?");
});

test("a report hides the body of a part that is named like a credential", () => {
  const upload = crlf("--b", 'content-disposition: form-data; name="password"', "", "plum-7-orchard", "--b--");
  const report = reportOf(match`{ upload: multipart([{ name: "pin", .. }]) }`, { upload });
  expect(report).toContain("[redacted]");
  expect(report).not.toContain("plum");
});
