// A test that passes is never edited. test/runners/update.slow.js has the retries and expected failures of each runner.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { IMPORTS, projectWith } from "./support/project.js";

const SEED = Number(process.env.SEED ?? 20261221);
const PASSING = readFileSync(new URL("fixtures/passing.mjs", import.meta.url), "utf8");

describe.concurrent("tests that pass stay as they are", () => {
  test("beside one that is mended, and one that fails for another reason", async () => {
    const suite = (word) => `${PASSING}
const shared = match\`"${word}"\`;
test("stale", () => void shared("two"));
test("the same pattern, expected to fail", () => assert.throws(() => shared("three")));
test("broken", () => assert.equal(1, 2));\n`;
    const project = projectWith({ "a.mjs": suite("one") });
    const { status, stdout } = await project.update("a.mjs");
    expect([status, project.read("a.mjs")]).toEqual([1, suite("two")]);
    expect(stdout.match(/(?<=fail )\d+$/gm).at(-1)).toBe("1");
    expect(stdout).toContain("no test was seen to fail of this");
  });

  test("under a runner that prints no failure, which is judged by its exit status", async () => {
    const script = (number) => `${IMPORTS}try { match\`1\`(0); } catch {}
try { match\`${number}\`(3); } catch { process.exitCode = 1; }\n`;
    const project = projectWith({ "a.mjs": script(2) });
    const { status } = await project.update("a.mjs");
    expect([status, project.read("a.mjs")]).toEqual([0, script(3)]);
  });

  test("under a runner that prints a failure and then retries it", async () => {
    const runner = `export function test(body) {
  const attempt = (left) => { try { body(); } catch (error) {
    setImmediate(console.error, error);
    if (left > 0) attempt(left - 1); else process.exitCode = 1;
  } };
  attempt(2);
}`;
    const script = (cases) => `${IMPORTS}import { test } from "./node_modules/runner.mjs";
const states = ["pending", "done"];
test(() => match\`"done" | "failed"\`(states.shift()));
test(() => [1, 2, 3].forEach((value) => match\`${cases}\`(value)));\n`;
    const project = projectWith({ "a.mjs": script("1 | 2"), "node_modules/runner.mjs": runner });
    const { status } = await project.update("a.mjs");
    expect([status, project.read("a.mjs")]).toEqual([0, script("1 | 2 | 3")]);
  });

  test("for any nesting of code around a failed check, the pattern is edited exactly if its test fails", async () => {
    const wrappers = [
      { catches: false, around: (inner) => `try { ${inner} } catch (error) { console.log(error); throw error; }` },
      { catches: false, around: (inner) => `try { ${inner} } finally { /* expected */ }` },
      { catches: false, around: (inner) => `await expectFailure(async () => { ${inner} });` },
      { catches: false, around: (inner) => `await Promise.all([(async () => { ${inner} })()]);` },
      { catches: true, around: (inner) => `try { ${inner} } catch { /* fail(); exit */ }` },
      { catches: true, around: (inner) => `await mustPass(async () => { ${inner} });` },
      { catches: true, around: (inner) => `await (async () => { ${inner} })().catch(console.log);` },
    ];
    const nestings = fc.sample(fc.array(fc.constantFrom(...wrappers), { maxLength: 3 }), { seed: SEED, numRuns: 40 });
    const suite = (numberFor) => {
      const tests = nestings.map((nesting) => {
        const body = nesting.reduce((inner, { around }) => around(inner), `match\`${numberFor(nesting)}\`(2);`);
        return `test("", async () => { ${body} });\n`;
      });
      // The helpers' names say the opposite of what they do.
      return `${IMPORTS}import { test } from "node:test";
const expectFailure = (body) => body();
const mustPass = (body) => body().catch(() => {});\n${tests.join("")}`;
    };
    const project = projectWith({ "a.mjs": suite(() => 1) });
    const { status } = await project.update("a.mjs");
    expect(project.read("a.mjs")).toBe(suite((nesting) => (nesting.some(({ catches }) => catches) ? 1 : 2)));
    expect(status).toBe(0);
  });
});
