// Writes one test suite for each library and runner: ten files of twenty tests, with an Express app in the process.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPacked, linkPackages, ROOT } from "../test/support/packed.js";

export const FILES = 10;
export const TESTS_IN_A_FILE = 20;

const APP = `const app = require("express")();
app.get("/users/:id", (request, response) => {
  const id = Number(request.params.id);
  response.json({ id, name: "User " + id, role: "member", tags: ["a", "b"], address: { city: "Bath" } });
});
module.exports = app;`;

/** Each test makes the same checks. Its id is in the pattern's text, so that every pattern is new. */
export const LIBRARIES = {
  restest: {
    imports: { "{ Context, match }": "restest" },
    setUp: "api = await Context.serve(app);",
    tearDown: "await api.close();",
    test: (id) =>
      `await api.get("users/${id}").expect(200, match\`{ id: ${id}, name: "User ${id}", tags: ["a", "b"], address: { city: String }, .. }\`);`,
  },
  supertest: {
    imports: { request: "supertest", assert: "node:assert/strict" },
    setUp: "",
    tearDown: "",
    test: (id) => `const { body } = await request(app).get("/users/${id}").expect(200);
      assert.deepEqual([body.id, body.name, body.tags.join(), typeof body.address.city], [${id}, "User ${id}", "a,b", "string"]);`,
  },
  PactumJS: {
    imports: { pactum: "pactum" },
    setUp: `await new Promise((resolve) => { api = app.listen(0, "127.0.0.1", resolve); });
      pactum.request.setBaseUrl("http://127.0.0.1:" + api.address().port);`,
    tearDown: "await new Promise((resolve) => api.close(resolve));",
    test: (id) => `await pactum.spec().get("/users/${id}").expectStatus(200)
      .expectJsonLike({ id: ${id}, name: "User ${id}", tags: ["a", "b"], address: { city: "typeof $V === 'string'" } });`,
  },
};

/** Each runner has its default settings. `passed` reads the number of passing tests from its output. */
export const RUNNERS = {
  Jest: {
    extension: "cjs",
    imports: {},
    command: [join(ROOT, "node_modules/jest/bin/jest.js")],
    passed: /Tests: +(\d+) passed/,
  },
  "node:test": {
    extension: "mjs",
    imports: { "{ test, before as beforeAll, after as afterAll }": "node:test" },
    command: ["--test"],
    passed: /pass (\d+)/,
  },
  Vitest: {
    extension: "mjs",
    imports: { "{ test, beforeAll, afterAll }": "vitest" },
    command: [join(ROOT, "node_modules/vitest/vitest.mjs"), "run"],
    passed: /Tests +(\d+) passed/,
  },
};

/** A project outside the checkout, with the packed package. */
export function createProject() {
  const project = installPacked();
  linkPackages(project, ["express", "supertest", "pactum", "vitest"]);
  return project;
}

/** Gives the folder to run the suite in. */
export function writeSuite(project, libraryName, runnerName) {
  const runner = RUNNERS[runnerName];
  const folder = join(project, `${libraryName}-${runnerName.replace(":", "-")}`);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "app.cjs"), APP);
  for (let file = 0; file < FILES; file++) {
    const text = testFile(LIBRARIES[libraryName], runner, file * TESTS_IN_A_FILE);
    writeFileSync(join(folder, `users-${file}.test.${runner.extension}`), text);
  }
  return folder;
}

function testFile(library, runner, firstId) {
  const imports = Object.entries({ ...runner.imports, ...library.imports, app: "./app.cjs" });
  const ids = Array.from({ length: TESTS_IN_A_FILE }, (_, index) => firstId + index);
  return [
    ...imports.map(([names, from]) =>
      runner.extension === "cjs" ? `const ${names} = require("${from}");` : `import ${names} from "${from}";`,
    ),
    "let api;",
    `beforeAll(async () => { ${library.setUp} });`,
    `afterAll(async () => { ${library.tearDown} });`,
    ...ids.map((id) => `test("user ${id}", async () => { ${library.test(id)} });`),
  ].join("\n");
}
