import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";
import { describe, expect, test } from "vitest";
import { patchPackage } from "../../scripts/inlined/apply-patch.js";
import { scratchFolder } from "../support/packed.js";

const WORDS = 'exports.first = "one";\nexports.second = "two";\n';
const FIRST_PART = `# Say it in French.
--- a/words.js
+++ b/words.js
@@ -1,2 +1,3 @@
-exports.first = "one";
+const french = "un";
+exports.first = french;
 exports.second = "two";
`;
const SECOND_PART = `# The second word
# must follow.
--- a/words.js
+++ b/words.js
@@ -2,2 +2,2 @@
 exports.first = french;
-exports.second = "two";
+exports.second = "deux";
`;

/** A project that bundles a package called `numbers` under a patch. */
function projectWith(patch) {
  const folder = scratchFolder();
  const inPackage = (name) => join(folder, "node_modules", "numbers", name);
  mkdirSync(inPackage(""), { recursive: true });
  writeFileSync(inPackage("index.js"), 'module.exports = require("./words.js");\n');
  writeFileSync(inPackage("words.js"), WORDS);
  writeFileSync(join(folder, "main.js"), 'globalThis.report(require("numbers"));\n');
  writeFileSync(join(folder, "numbers.patch"), patch);
  async function bundle() {
    const { output } = await build({
      input: join(folder, "main.js"),
      plugins: [patchPackage("numbers", join(folder, "numbers.patch"))],
      output: { format: "iife", name: "main", sourcemap: true },
      write: false,
    });
    let words;
    new Function("globalThis", output[0].code)({ report: (exported) => (words = exported) });
    return { words, sources: output[0].map.sourcesContent };
  }
  return { inPackage, bundle };
}

describe("a patch to an inlined package", () => {
  test.each(["\n", "\r\n"])("changes the bundle and its source map, never node_modules (line ends %j)", async (end) => {
    const { inPackage, bundle } = projectWith(`${FIRST_PART}\n${SECOND_PART}`.replaceAll("\n", end));
    const { words, sources } = await bundle();
    expect(words).toEqual({ first: "un", second: "deux" });
    expect(sources).toContain('const french = "un";\nexports.first = french;\nexports.second = "deux";\n');
    expect(readFileSync(inPackage("words.js"), "utf8")).toBe(WORDS);
  });

  test.each([
    ["a line that it changes", "one"],
    ["a line beside it", "two"],
  ])("fails the build when %s is different", async (_, word) => {
    const { inPackage, bundle } = projectWith(FIRST_PART);
    writeFileSync(inPackage("words.js"), WORDS.replace(word, "other"));
    await expect(bundle()).rejects.toThrow(
      "numbers/words.js no longer has the lines to change. The part says: Say it in French.",
    );
  });

  test("names the part that fails, of several", async () => {
    const { bundle } = projectWith(`${FIRST_PART}\n${SECOND_PART.replace('"two"', '"three"')}`);
    await expect(bundle()).rejects.toThrow("The part says: The second word must follow.");
  });

  test("fails the build when its file is renamed", async () => {
    const { inPackage, bundle } = projectWith(FIRST_PART);
    renameSync(inPackage("words.js"), inPackage("names.js"));
    writeFileSync(inPackage("index.js"), 'module.exports = require("./names.js");\n');
    await expect(bundle()).rejects.toThrow("numbers/words.js is not in the bundle. The part says: Say it in French.");
  });

  test("fails the build when its file is there but no longer bundled", async () => {
    const { inPackage, bundle } = projectWith(FIRST_PART);
    writeFileSync(inPackage("index.js"), "module.exports = {};\n");
    await expect(bundle()).rejects.toThrow("numbers/words.js is not in the bundle");
  });

  test.each([
    ["no reason", FIRST_PART.replace(/^#.*\n/, ""), "every part needs its reason"],
    ["no diff", `${FIRST_PART}\n# Only a reason.\n`, "this part changes nothing: Only a reason."],
  ])("fails the build when a part has %s", async (_, patch, message) => {
    await expect(projectWith(patch).bundle()).rejects.toThrow(message);
  });
});
