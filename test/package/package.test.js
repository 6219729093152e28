import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context } from "restest";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import { createUserService } from "../../examples/users/service.js";
import { installPacked, ROOT } from "../support/packed.js";
import { node } from "../support/process.js";

const project = installPacked();
const installed = join(project, "node_modules", "restest");
const service = await Context.serve(createUserService());
afterAll(() => service.close());

async function outputOf(name, source, flags = []) {
  writeFileSync(join(project, name), source);
  const { stdout, stderr } = await node([...flags, name], { cwd: project });
  expect(stderr).toBe("");
  return stdout.trim();
}

describe.concurrent("the packed package", () => {
  test.each([
    ["first.mjs", 'import { Context, Request, StatusCode, match, path } from "restest";'],
    ["first.cjs", 'const { Context, Request, StatusCode, match, path } = require("restest");'],
  ])("creates and reads a user from %s, and lets the process end", async (name, imports) => {
    const source = `${imports}
      (async () => {
        const api = new Context().withPort(${new URL(service.baseUrl).port});
        const { id } = await api
          .run(Request.post("users").withBody({ year_of_birth: 2000 }))
          .expect(StatusCode.CREATED, match\`User < year_of_birth: 2000, id @ _, .. >\`);
        await api.get(path\`users/\${id}\`).expect(200, match\`User { id: \${id}, .. }\`);
        console.log(id);
      })();`;
    expect(await outputOf(name, source)).toMatch(/^[\da-f-]{36}$/);
  });

  test("exports these names, alike for import and require", async () => {
    const source = `import * as imported from "restest";
      import { createRequire } from "node:module";
      const required = createRequire(import.meta.url)("restest");
      console.log(Object.keys(required).filter((name) => required[name] === imported[name]).sort().join(" "), Object.keys(imported).length);`;
    expect(await outputOf("names.mjs", source)).toBe(
      "Context MatchError PatternError Request RequestError Response StatusCode assertBodyMatches decoder ensureBodyMatches freePort match path patternOf patterns stub variants 17",
    );
  });

  test("two copies recognise each other's patterns and errors", async () => {
    const source = `const first = require("restest");
      for (const name of Object.keys(require.cache)) delete require.cache[name];
      const second = require("restest");
      const nested = second.match\`[\${first.match\`{ id @ u8 }\`}]\`;
      const { error } = first.ensureBodyMatches([{ id: -1 }], nested);
      console.log(JSON.stringify([first.match === second.match, nested([{ id: 1 }]), error instanceof second.MatchError,
        error instanceof second.PatternError, error.mismatches[0].path]));`;
    expect(JSON.parse(await outputOf("copies.cjs", source))).toEqual([false, { id: 1 }, true, false, [0, "id"]]);
  });

  // The build escapes the others, except in a raw template. One such character slows the reading of its whole file.
  test("the code that every pattern loads is all ASCII", () => {
    expect(readFileSync(join(installed, "dist/chunks/core.js"), "utf8").match(/[^\0-\x7f]+/g)).toBeNull();
  });

  test("patterns alone load no HTTP code", async () => {
    const source = `const { match } = require("restest");
      match\`{ id }\`({ id: 1 });
      const modules = process.moduleLoadList.filter((name) => /NativeModule (https?|net|tls|zlib|child_process)$/.test(name));
      const sources = Object.keys(require.cache).flatMap((file) => file === __filename ? [] : [file, require("node:fs").readFileSync(file, "utf8")]);
      console.log(modules.length, sources.some((text) => /node_modules.(undici|tough-cookie|eventsource-parser)/.test(text)));`;
    expect(await outputOf("light.cjs", source)).toBe("0 false");
  });

  test("a passing test loads no report, and a failing one still gets it", async () => {
    const source = `const { Context, match } = require("restest");
      const chunks = () => Object.keys(require.cache).flatMap((file) => /(?<=chunks.).+(?=\\.js)/.exec(file) ?? []).sort();
      const api = new Context("${service.baseUrl}").withBearer("a-token-for-the-test");
      (async () => {
        const pattern = match\`{ id @ Uuid, year_of_birth: 1900..2100, first_name?: Option<"Ada" | /^G/>, .. }\`;
        await api.post("users", { year_of_birth: 2000 }).expect(201, pattern);
        await api.close();
        const loaded = chunks();
        console.log(JSON.stringify([loaded, pattern.ensure({}).error.message]));
      })();`;
    const [loaded, message] = JSON.parse(await outputOf("passing.cjs", source));
    expect(loaded).toEqual(["core", "engine", "rolldown-runtime"]);
    expect(message).toContain("$.id: ");
  });

  test("has no source maps, since a stack shows the source's own names", async () => {
    const files = readdirSync(installed, { recursive: true });
    expect(files.filter((file) => file.endsWith(".map"))).toEqual([]);
    const source = `try { require("restest").match\`\${() => { console.log(new Error().stack); }}\`(1); } catch {}`;
    expect(await outputOf("stack.cjs", source)).toMatch(/at bindingsOf .*\n.*at assertMatches /);
  });

  test("declares only what its entries lead to", () => {
    const declared = readdirSync(join(installed, "dist"), { recursive: true });
    expect(declared).toContain(join("http", "client", "context.d.ts"));
    expect(declared).not.toContain(join("parser", "grammar.d.ts"));
  });

  test("what it inlines has a licence notice, and undici is a dependency at that very version", () => {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    const notices = readFileSync(join(installed, "dist", "THIRD-PARTY-NOTICES.md"), "utf8");
    expect(notices).toContain(`## undici ${dependencies.undici} (`);
    for (const name of ["chevrotain", "picocolors", "diff", "fastest-levenshtein", "get-east-asian-width"]) {
      expect(notices).toContain(`## ${name} ${devDependencies[name]} (`);
    }
  });

  test("what it inlines is as published, but for the files that undici's patch names", () => {
    const chunks = join(ROOT, "dist", "chunks");
    const edited = readdirSync(chunks)
      .filter((name) => name.endsWith(".map"))
      .map((name) => JSON.parse(readFileSync(join(chunks, name), "utf8")))
      .flatMap(({ sources, sourcesContent }) =>
        sources.filter(
          (source, at) =>
            source.includes("node_modules/") && sourcesContent[at] !== readFileSync(join(chunks, source), "utf8"),
        ),
      );
    const patch = readFileSync(join(ROOT, "scripts", "inlined", "undici.patch"), "utf8");
    const patched = [...patch.matchAll(/^\+\+\+ b\/(\S+)/gm)].map(([, file]) => `undici/${file}`);
    expect(new Set(edited.map((source) => source.split("node_modules/")[1]))).toEqual(new Set(patched));
  });

  test("a plain request loads none of the modules that undici's patch spares", async () => {
    const source = `new (require("restest").Context)("${service.baseUrl}").get("nowhere").expectStatus(404).then(() => {
      const modules = process.moduleLoadList.filter((name) => /NativeModule (http2?|tls)$/.test(name));
      const sources = Object.keys(require.cache).filter((file) => file !== __filename).map((file) => require("node:fs").readFileSync(file, "utf8"));
      console.log(JSON.stringify([modules, ["dispatcher/client", "web/fetch"].map((part) => sources.some((text) => text.includes("node_modules/undici/lib/" + part)))]));
    });`;
    expect(JSON.parse(await outputOf("spared.cjs", source))).toEqual([[], [true, false]]);
  });

  test("every export has a doc comment", () => {
    const entries = readdirSync(join(installed, "dist")).filter((name) => name.endsWith(".d.mts"));
    const program = ts.createProgram(
      entries.map((name) => join(installed, "dist", name)),
      { module: ts.ModuleKind.NodeNext, types: [] },
    );
    const checker = program.getTypeChecker();
    const exported = program
      .getRootFileNames()
      .flatMap((name) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(name))));
    const resolved = exported.map((symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    );
    expect(resolved.length).toBeGreaterThan(20);
    expect(
      resolved.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
    ).toEqual([]);
  });
});
