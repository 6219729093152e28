import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadContract } from "restest/openapi";
import { afterAll, expect, test } from "vitest";
import { node } from "../support/process.js";
import { documentOf, mismatches } from "./support/schemas.js";

const folder = mkdtempSync(join(tmpdir(), "restest-openapi-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const YAML = `openapi: 3.0
components:
  schemas:
    base: &base
      type: object
      required: [200]
    thing:
      <<: *base
      properties:
        200: { enum: [2026-01-31, no, é, 9007199254740993] }
`;
const JSON_TEXT = `{ "openapi": "3.0.3", "components": { "schemas": {
  "thing": { "required": ["200"], "properties": { "200": { "enum": ["2026-01-31", "no", "é", 9007199254740993] } } }
} } }`;
const ENCODINGS = {
  plain: (text) => text,
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
};

test.each(Object.keys(ENCODINGS))("reads JSON and YAML exactly: %s", (encoding) => {
  for (const [name, text] of Object.entries({ "a.yaml": YAML, "a.json": JSON_TEXT })) {
    const { Thing } = loadContract(file(name, ENCODINGS[encoding](text))).schemas;
    const values = ["2026-01-31", "no", "é", 9007199254740993n, 9007199254740992n, false, undefined];
    expect(values.map((value) => Thing.test({ 200: value }))).toEqual([true, true, true, true, false, false, false]);
  }
});

test("takes the text and the bytes of JSON and YAML", () => {
  const bytes = new TextEncoder().encode(YAML);
  const inLargerBuffer = Buffer.from(`[[${YAML}`).subarray(2);
  const oneLine = "{openapi: 3.0.0, components: {schemas: {thing: {required: [200]}}}}";
  const texts = [YAML, JSON_TEXT, `\ufeff${JSON_TEXT.replaceAll("\n", "")}`, oneLine];
  for (const source of [...texts, bytes, bytes.buffer, inLargerBuffer, ENCODINGS["UTF-16LE"](YAML)]) {
    const { Thing } = loadContract(source).schemas;
    expect([Thing.test({ 200: "é" }), Thing.test({})]).toEqual([true, false]);
  }
});

test.each(["https://example.com/api", "/api"])("resolves a $ref against a $self under %s", (root) => {
  const inFile = (path, schemas) => ({ ...documentOf(schemas, "3.2.0"), $self: `${root}/${path}` });
  const shared = {
    Name: { type: "string" },
    Back: { $ref: "../openapi#/components/schemas/Id" },
  };
  const properties = {
    own: { $ref: `${root}/openapi#/components/schemas/Id` },
    byId: { $ref: `${root}/schemas/id` },
    relative: { $ref: "shared/names#/components/schemas/Name" },
    absolute: { $ref: `${root}/shared/names#/components/schemas/Back` },
  };
  const entry = inFile("openapi", { Id: { $id: "schemas/id", type: "integer" }, All: { properties } });
  file("self/shared/names.yaml", JSON.stringify(inFile("shared/names", shared)));
  const { All } = loadContract(file("self/main.json", JSON.stringify(entry))).schemas;
  expect(mismatches(All, { own: 1, byId: 1, relative: "a", absolute: 1 })).toEqual([]);
  expect(mismatches(All, { own: "a", byId: "a", relative: 1, absolute: "a" })).toHaveLength(4);
});

test("takes a file: URL, as an object or as text", () => {
  const url = pathToFileURL(file("a b#.yaml", YAML));
  for (const source of [url, url.href]) expect(Object.keys(loadContract(source).schemas)).toEqual(["Base", "Thing"]);
});

test("follows $ref through files and in circles, and reads a file only when it is needed", () => {
  file(
    "parts/my team.yaml",
    "properties:\n  name: { type: string }\n  lead: { $ref: '../api.json#/components/schemas/user' }",
  );
  const user = { properties: { team: { $ref: "parts/my%20team.yaml" } } };
  const { match } = loadContract(file("api.json", JSON.stringify(documentOf({ user, lost: { $ref: "lost.yaml" } }))));
  expect(mismatches(match`User`, { team: { lead: { team: { name: 1 } } } })).toEqual(["$.team.lead.team.name: String"]);
  expect(() => match`Lost`).toThrow(
    /lost\.yaml does not exist\n {2}at: .*api\.json#\/components\/schemas\/lost\/\$ref/,
  );
});

test("finds the schemas where a whole section is a $ref", () => {
  file("index.yaml", "id: { type: integer }\nids: { items: { $ref: 'split.yaml#/components/schemas/id' } }");
  const { match } = loadContract(file("split.yaml", "openapi: 3.0.3\ncomponents: { schemas: { $ref: index.yaml } }"));
  expect(mismatches(match`Ids`, [1, "2"])).toEqual(["$.1: i64"]);
  const looped = loadContract(documentOf({ a: { $ref: "#/components/schemas/a/b" } }));
  expect(() => looped.match`A`).toThrow("points to nothing");
});

test("an object never makes it read a file", () => {
  const { match } = loadContract(documentOf({ a: { $ref: pathToFileURL(file("b.json", "{}")).href } }));
  expect(() => match`A`).toThrow("never fetches");
});

test.each([
  ["bad.json", '{\n  "openapi": "3.0.0",\n}', /cannot be read: .*\n {2}at: .*bad\.json:\d:\d+/],
  ["comment.json", "// Ours\n{}", /cannot be read: .*\n {2}at: .*comment\.json:1:1/],
  ["bad.yaml", "openapi: 3.0.0\na: 1\na: 2\n", /duplicated mapping key\n {2}at: .*bad\.yaml:3:1/],
  ["empty.yaml", " \n", "The document is empty"],
  ["page.yaml", "<html>", "not an OpenAPI document: it is a string"],
  ["schema.json", '{ "type": "object" }', "use jsonSchema(schema)"],
  ["new.yaml", 'openapi: "4.0\\e[2J"', 'The version "4.0\\u001b[2J" is not supported'],
  ["self.yaml", "openapi: 3.0.0\na: &a [*a]", /alias/],
])("refuses %s", (name, content, words) => {
  expect(() => loadContract(file(name, content))).toThrow(words);
});

test.each([
  [join(folder, "none.yaml"), "none.yaml does not exist"],
  [folder, "is a folder"],
  ["http://localhost/openapi.json", "never uses the network"],
  ["openapi: 3.0.0\n  a: 1\n", "at: (the document's text):2:4"],
  ["<html>Sign in</html>", "It looks like HTML"],
  [new Uint8Array(), "The document is empty"],
  [undefined, "but got undefined"],
  [Promise.resolve({}), "Put `await` before it"],
])("refuses the source %j", (source, words) => {
  expect(() => loadContract(source)).toThrow(words);
});

const aliases = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`);

test.concurrent.each([
  ["aliases.yaml", () => `a0: &a0 [1]\n${aliases.join("\n")}`, "limit of 10,000,000 values"],
  ["deep.yaml", () => `a: ${"[".repeat(100_000)}`, "the limit (500)"],
  ["many.yaml", () => "- 1\n".repeat(1_100_000), "limit of 1,500,000 values"],
  ["many.json", () => "[".repeat(15_000_000), "limit of 2,000,000 values"],
  ["large.yaml", () => "#".repeat(16_000_001), "size limit of 16 MB for YAML"],
  ["large.json", () => "", "size limit of 100 MB"],
])("under a 512 MB heap, %s is refused", async (name, content, words) => {
  const path = file(name, content());
  if (name === "large.json") truncateSync(path, 101e6);
  const program = `try { require("restest/openapi").loadContract(process.argv[1]); } catch (error) { console.log(error.message); }`;
  const { stdout } = await node(["--max-old-space-size=512", "--input-type=commonjs", "--eval", program, path]);
  expect(stdout).toContain(words);
});

test("`restest` loads none of this, and a JSON document loads no YAML reader", async () => {
  const program = `const { readFileSync } = require("node:fs");
    const files = () => Object.keys(require.cache);
    require("restest");
    console.log(files().some((path) => readFileSync(path, "utf8").includes("unevaluatedProperties")));
    for (const path of process.argv.slice(1)) {
      require("restest/openapi").loadContract(path);
      console.log(files().some((path) => path.includes("js-yaml")));
    }`;
  const paths = [file("lazy.json", JSON_TEXT), file("lazy.yaml", YAML)];
  const { stdout } = await node(["--input-type=commonjs", "--eval", program, ...paths]);
  expect(stdout).toBe("false\nfalse\ntrue\n");
});

test("finds a long integer in JSON wherever it stands", () => {
  for (let shift = 0; shift < 16; shift++) {
    const text = `{"openapi":"3.1.0","x":1,${" ".repeat(shift)}"components":{"schemas":{"a":{"const":-9007199254740993}}}}`;
    expect(loadContract(file("long.json", text)).schemas.A.test(-9007199254740993n)).toBe(true);
  }
});
