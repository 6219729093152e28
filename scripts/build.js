// Builds dist/: one CommonJS copy of the code, thin ES modules over it, declarations and licence notices.
// One copy means that `import` and `require` see the same classes, and that Jest loads it with no transform.
// The tests build with --source-maps, for debuggers and coverage. Users get none: the code keeps its names and lines.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { deferChunks, groups } from "./chunks.js";
import { removeUnreachedDeclarations, writeDeclarations } from "./declarations.js";
import { patchPackage } from "./inlined/apply-patch.js";
import { licenceNotices } from "./inlined/licence-notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const entries = {
  index: "src/index.ts",
  strict: "src/strict.ts",
  matchers: "src/matchers.ts",
  openapi: "src/openapi.ts",
  fake: "src/fake.ts",
  explore: "src/explore.ts",
  eslint: "src/tools/eslint/index.ts",
  cli: "src/cli/main.ts",
  recorder: "src/tools/update/recording/recorder.ts",
};
const PRIVATE_ENTRIES = ["cli", "recorder"];
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const TIMERS = [
  "setTimeout",
  "clearTimeout",
  "setInterval",
  "clearInterval",
  "setImmediate",
  "clearImmediate",
  "queueMicrotask",
];

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');

const { output } = await build({
  input: entries,
  platform: "node",
  external: ["tough-cookie", "eventsource-parser"],
  plugins: [patchPackage("undici", "scripts/inlined/undici.patch"), deferChunks()],
  preserveEntrySignatures: "allow-extension",
  resolve: { alias: { picocolors$: resolve("scripts/inlined/lazy-picocolors.js") } },
  transform: {
    target: "node20",
    define: { RESTEST_VERSION: JSON.stringify(version) },
    // Under fake timers, undici would wait for ever on the global ones. In the bundle, these names mean the real ones.
    inject: Object.fromEntries(TIMERS.map((name) => [name, [resolve("src/http/clock.ts"), name]])),
  },
  output: {
    dir: "dist",
    format: "cjs",
    strict: true,
    // An entry with only a default export is that value for `require` too, as ESLint expects of a plugin.
    exports: "auto",
    sourcemap: process.argv.includes("--source-maps"),
    chunkFileNames: "chunks/[name].js",
    // V8 reads a file faster if it is all ASCII. Names and lines stay, for stack traces and debuggers.
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
    codeSplitting: { groups },
    comments: { legal: true, jsdoc: false, annotation: false },
    // Jest refuses `import()` without a flag, so parts that load on first use do it by `require`.
    dynamicImportInCjs: false,
  },
});
const chunks = output.filter((file) => file.type === "chunk");

writeDeclarations();

for (const { name, exports } of chunks.filter((chunk) => chunk.isEntry && !PRIVATE_ENTRIES.includes(chunk.name))) {
  if (exports.includes("default")) {
    const source = entries[name].replace(/^src(.+)\.ts$/, ".$1.js");
    writeFileSync(`dist/${name}.mjs`, `export { default } from "./${name}.js";\n`);
    writeFileSync(`dist/${name}.d.ts`, `import entry from "${source}";\nexport = entry;\n`);
    writeFileSync(`dist/${name}.d.mts`, `import entry from "./${name}.js";\nexport default entry;\n`);
    continue;
  }
  writeFileSync(
    `dist/${name}.mjs`,
    `import entry from "./${name}.js";\nexport const { ${exports.join(", ")} } = entry;\n`,
  );
  // fast-check's types for `import` do not fit its types for `require`, so what names them is declared for each.
  const declarations = readFileSync(`dist/${name}.d.ts`, "utf8");
  const isPerFormat = declarations.includes('from "fast-check"');
  writeFileSync(`dist/${name}.d.mts`, isPerFormat ? declarations : `export * from "./${name}.js";\n`);
}
removeUnreachedDeclarations();
writeFileSync("dist/THIRD-PARTY-NOTICES.md", licenceNotices(chunks.flatMap((chunk) => chunk.moduleIds)));
