// What has been released stays. released.json lists it, and only ever grows.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as library from "restest";
import plugin from "restest/eslint";
import { afterAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/packed.js";
import { restest } from "../support/process.js";
import { declaredSurface } from "./declared-surface.js";

const readJson = (file) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
const released = readJson("test/release/released.json");
const manifest = readJson("package.json");

/** `Context.type.get` for each member, so that a failure names what is gone. */
function flatten(surface) {
  return Object.entries(surface).flatMap(([name, sides]) =>
    Object.entries(sides).flatMap(([side, members]) => [
      `${name}.${side}`,
      ...members.map((member) => `${name}.${side}.${member}`),
    ]),
  );
}

/** `[asyncDispose]` stands for `Symbol.asyncDispose`. */
function missingFrom(object, members) {
  return members.filter((member) => !((member.startsWith("[") ? Symbol[member.slice(1, -1)] : member) in object));
}

describe.each(Object.entries(released.entries))("the entry %s", (entry, surface) => {
  const specifier = join("restest", entry);

  test("declares every released name and member", () => {
    const declared = new Set(flatten(declaredSurface(ROOT, manifest, entry)));
    expect(flatten(surface).filter((name) => !declared.has(name))).toEqual([]);
  });

  test("gives every released value and its members, to import and to require", async () => {
    const required = createRequire(import.meta.url)(specifier);
    for (const module of [await import(specifier), "default" in surface ? { default: required } : required]) {
      for (const [name, { value }] of Object.entries(surface).filter(([, sides]) => sides.value)) {
        expect(module[name], name).toBeDefined();
        expect(missingFrom(module[name], value), name).toEqual([]);
      }
    }
  });
});

// The bundler may add an export to an entry, if another chunk needs what only that entry holds.
test.each(Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json")))(
  "the entry %s exports nothing that it does not declare",
  async (entry) => {
    const declared = declaredSurface(ROOT, manifest, entry);
    const exported = Object.keys(await import(join("restest", entry)));
    expect(exported.filter((name) => !declared[name]?.value)).toEqual([]);
  },
);

describe("the objects that users hold", async () => {
  const { Context, Request, match } = library;
  const api = await Context.serve((_request, response) => response.end("text"));
  afterAll(() => api.close());
  const thrownBy = async (action) =>
    Promise.resolve()
      .then(action)
      .then(undefined, (error) => error);

  test.each([
    ["Context", () => api],
    ["Request", () => Request.get("x")],
    ["Response", () => api.get("x")],
    ["Pattern", () => match`_`],
    ["MatchError", () => match`1`.ensure(2).error],
    ["PatternError", () => thrownBy(() => match`{`)],
    ["RequestError", () => thrownBy(() => api.withBodyLimit(1).get("x"))],
  ])("a %s has every released member", async (name, make) => {
    expect(missingFrom(await make(), released.entries["."][name].type)).toEqual([]);
  });

  test("a Run and a Poll have every released member", async () => {
    const run = api.get("x");
    expect(missingFrom(run, released.entries["."].Run.type)).toEqual([]);
    expect(missingFrom(api.poll(Request.get("x")), released.entries["."].Poll.type)).toEqual([]);
    await run;
  });
});

describe.concurrent("the command", () => {
  test.each(released.flags)("takes %s", async (flag) => {
    expect(await restest([flag])).toMatchObject({ status: 0, stderr: "" });
  });

  /** Arguments with which each flag, or a command without one, has to get as far as a missing file. */
  const ARGUMENTS = {
    "match --import": ["no-such-file", "_"],
    "coverage --json": ["no-such-file", "--", "node"],
    "coverage --min": ["50", "no-such-file", "--", "node"],
    "update --yes": ["--", "no-such-file"],
  };
  const uses = Object.entries(released.commands).flatMap(([name, flags]) =>
    flags.length === 0 ? [name] : flags.map((flag) => `${name} ${flag}`),
  );
  test.each(uses)("takes %s", async (use) => {
    const { stderr } = await restest([...use.split(" "), ...(ARGUMENTS[use] ?? ["no-such-file"])], { input: "" });
    expect(stderr).toMatch(/cannot (?:read|import|run) `?no-such-file|no-such-file does not exist/i);
  });
});

test("the lint plugin has every released rule, and recommends it", () => {
  for (const rule of released.rules) {
    expect(plugin.rules).toHaveProperty(rule);
    const severity = rule === "no-doubtful-pattern" ? "warn" : "error";
    expect(plugin.configs.recommended.rules[`restest/${rule}`]).toBe(severity);
  }
});
