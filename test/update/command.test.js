import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/packed.js";
import { node, restest } from "../support/process.js";
import { IMPORTS, projectWith } from "./support/project.js";

const suite = (first, second) =>
  `${IMPORTS}console.log("ran");\nmatch\`[${first}]\`([1]);\nmatch\`{ a: ${second} }\`({ a: 2 });\n`;
const UNMENDED = suite("todo!()", "0");
const TERMINAL = "process.stdin.isTTY = process.stdout.isTTY = true;";

describe.concurrent("restest update", () => {
  test("without a terminal or --yes, it shows the diffs, writes nothing and fails", async () => {
    const project = projectWith({ "a.mjs": UNMENDED });
    const { status, stdout } = await project.update("a.mjs", { flags: [] });
    expect([status, project.read("a.mjs")]).toEqual([1, UNMENDED]);
    expect(stdout).toContain("a.mjs:4\n");
    expect(stdout).toContain("- match`[todo!()]`([1]);\n+ match`[1]`([1]);");
    expect(stdout).toContain("add --yes");
  });

  test.each([
    { input: "what\nn\nyes\nq\n", after: ["todo!()", 2, "todo!()", "todo!()"], status: 1, runs: 3 },
    { input: "y\na\n", after: [1, 2, 3, 4], status: 0, runs: 2 },
    { input: "", after: Array(4).fill("todo!()"), status: 1, runs: 2 },
  ])("in a terminal, it takes the answers $input, and runs the command $runs times", async ({ input, ...expected }) => {
    const checks = (texts) => texts.map((text, index) => `match\`${text}\`(${index + 1});\n`).join("");
    const script = (texts) => `${IMPORTS}console.log("ran");\n${checks(texts)}`;
    const project = projectWith({ "a.mjs": script(Array(4).fill("todo!()")), "terminal.cjs": TERMINAL });
    const args = ["--require", "./terminal.cjs", `${ROOT}bin/restest.js`, "update", "--", process.execPath, "a.mjs"];
    const { status, stdout } = await node(args, { ...project.options(), input });
    expect([status, project.read("a.mjs")]).toEqual([expected.status, script(expected.after)]);
    expect(stdout.match(/^ran$/gm)).toHaveLength(expected.runs);
    expect(stdout).toContain("Apply edit 1 of 4?");
  });

  test("in a terminal, the runner is asked for the colours that a pipe would cost it", async () => {
    const project = projectWith({ "terminal.cjs": `${TERMINAL} process.stderr.isTTY = true;` });
    const command = [`${ROOT}bin/restest.js`, "update", "--", process.execPath, "-p", "process.env.FORCE_COLOR"];
    const options = project.options({ NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: "xterm" });
    const [inTerminal, inPipe] = [
      await node(["-r", "./terminal.cjs", ...command], options),
      await node(command, options),
    ];
    expect([inTerminal.stdout, inPipe.stdout]).toEqual([
      expect.stringMatching(/^1\n/),
      expect.stringMatching(/^undefined/),
    ]);
  });

  test("it exits as the last run does, and does not wait for a process that the tests leave running", async () => {
    const linger = `import { spawn } from "node:child_process";
const idle = "setInterval(() => fs.existsSync('done') && process.exit(), 50); setTimeout(process.exit, 60_000)";
spawn(process.execPath, ["-e", idle], { stdio: "inherit" }).unref();\n`;
    const project = projectWith({ "a.mjs": `${linger}${suite("1", "2")}process.exitCode = 7;` });
    const { status } = await project.update("a.mjs");
    project.write("done", "");
    expect(status).toBe(7);
  });

  test("with nothing to mend, it runs the command once", async () => {
    const { status, stdout } = await projectWith({ "a.mjs": suite("1", "2") }).update("a.mjs");
    expect([status, stdout]).toEqual([0, "ran\n\nrestest update: there is nothing to mend.\n"]);
  });

  test.each(["SIGINT", "SIGTERM"])("%s ends the tests, and leaves the source and no private folder", async (signal) => {
    const text = `${suite("todo!()", "2")}console.error((await import("node:fs")).statSync(process.env.RESTEST_UPDATE_FOLDER).mode & 0o777);\nsetInterval(() => {}, 1000);`;
    const project = projectWith({ "a.mjs": text });
    const child = spawn(
      process.execPath,
      [`${ROOT}bin/restest.js`, "update", "--yes", "--", process.execPath, "a.mjs"],
      project.options(),
    );
    expect(Number(String(await once(child.stderr, "data")))).toBe(0o700);
    child.kill(signal);
    // The pipes close only once the tests, which share them, have ended too.
    child.stdout.resume();
    expect(await once(child, "close")).toEqual([null, signal]);
    expect([project.read("a.mjs"), readdirSync(project.temporary)]).toEqual([text, []]);
  });

  test.each([
    [["update"], "needs the command that runs the tests"],
    [["update", "npm", "test"], "after two dashes"],
    [["update", "npm", "--", "test"], "The test command goes after the two dashes"],
    [["update", "--", "no-such-runner"], "cannot run `no-such-runner`"],
    [["update", "--", "npm test"], "Leave out the quotes"],
  ])("%j is bad input", async (args, words) => {
    expect(await restest(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });
});

describe.concurrent("outside the command", () => {
  const probe = `const { match } = require("restest");
try { match("todo!()")(1); } catch { console.log("threw"); }
console.log(Object.keys(require.cache).filter((path) => /recorder|babel/.test(path)).length);`;

  test("a check throws, and neither the recorder nor a parser is loaded", async () => {
    const project = projectWith({ "a.cjs": probe });
    expect((await node(["a.cjs"], project.options())).stdout).toBe("threw\n0\n");
  });

  test("setting its variable by hand makes no check pass and writes nothing", async () => {
    const project = projectWith({ "a.mjs": UNMENDED });
    const { status } = await node(["a.mjs"], project.options({ RESTEST_UPDATE_FOLDER: project.temporary }));
    expect([status, readdirSync(project.temporary)]).toEqual([1, []]);
  });
});
