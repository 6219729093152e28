import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { match, patternOf, Request } from "restest";
import { afterAll, describe, expect, test } from "vitest";
import { failureOf } from "../http/support/outcomes.js";
import { answering } from "../http/support/servers.js";
import { ROOT } from "../support/packed.js";
import { node } from "../support/process.js";

// The complement of XML 1.0's `Char` production.
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const RED = "\u001b[31m";

test.each(["\0", "\x08", "\x0b", "\x1b", "\ud800", "\udfff", "\ufffe", "\uffff"].map((it) => [it.charCodeAt(0), it]))(
  "character %i is escaped wherever it is printed",
  async (_code, character) => {
    const text = `a${character}b`;
    const json = await answering(JSON.stringify({ [text]: text }), { "content-type": "application/json" });
    const runs = [
      json.get("").expect(201),
      json
        .run(Request.post("").withBody({ text }).withContext(text))
        .expect(200, match`{ "${text}": ${new RegExp(`^${character}`)} }`),
      (await answering(text, { "content-type": "text/plain" })).post("", text).expect(201),
      (await answering(`{"a":${text}`)).get("").expect(200, match`{}`),
    ];
    const messages = (await Promise.all(runs.map(failureOf))).map(({ message }) => message);
    const thrower = () => {
      throw new Error(text);
    };
    messages.push(
      match`${thrower}`.ensure(text).error.message,
      inspect(await json.get("")),
      patternOf({ [text]: text }),
    );
    for (const message of messages) expect(message).not.toMatch(FORBIDDEN);
    expect(messages[0]).toContain("a\\");
  },
);

describe.concurrent("under node --test", () => {
  const folder = mkdtempSync(join(tmpdir(), "restest-reporters-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const suite = join(folder, "suite.cjs");
  writeFileSync(
    suite,
    `const { match } = require("node:module").createRequire(${JSON.stringify(`${ROOT}package.json`)})("restest");
    require("node:test")("fails", () => match("{ a: 1 }")({ a: "x\\uffff", b: "]]>" }));
    require("node:test")("has a bad pattern", () => match("[[1]]>"));`,
  );
  const terminal = join(folder, "terminal.cjs");
  writeFileSync(
    terminal,
    "if (!process.env.NODE_TEST_CONTEXT) Object.assign(process.stdout, { isTTY: true, getColorDepth: () => 8 });",
  );
  const junit = (file) => ["--test-reporter", "junit", `--test-reporter-destination=${file}`];
  const spec = ["--test-reporter=spec", "--test-reporter-destination=stdout"];

  test.each([
    ["FORCE_COLOR", (file) => [["--test", ...junit(file)], { FORCE_COLOR: "1" }]],
    ["a second reporter on a terminal", (file) => [["--require", terminal, "--test", ...spec, ...junit(file)], {}]],
    ["NODE_OPTIONS", (file) => [["--test"], { FORCE_COLOR: "1", NODE_OPTIONS: junit(file).join(" ") }]],
    ["no child process", (file) => [junit(file), { FORCE_COLOR: "1" }]],
  ])("a JUnit file holds only what XML allows, with %s", async (name, commandFor) => {
    const file = join(folder, `${name.replaceAll(" ", "-")}.xml`);
    const [flags, env] = commandFor(file);
    await node([...flags, suite], { env: { NO_COLOR: undefined, FORCE_COLOR: undefined, ...env } });
    const xml = readFileSync(file, "utf8");
    expect(xml).toContain('$.a: expected 1, got "x\\uffff"');
    expect(xml).not.toMatch(FORBIDDEN);
    expect(xml).not.toContain("]]>");
  });

  test.skipIf(process.platform === "win32")("a terminal alone keeps its colour", async () => {
    const env = { NO_COLOR: undefined, FORCE_COLOR: undefined };
    const { stdout } = await node(["--require", terminal, "--test", ...spec, suite], { env });
    expect(stdout).toContain(`${RED}"x\\uffff"`);
  });
});
