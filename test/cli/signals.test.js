import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/packed.js";
import { projectWith } from "../update/support/project.js";

// It says which signals come, and ends at SIGTERM.
const TESTS = `
  process.on("SIGINT", () => console.error("SIGINT"));
  process.on("SIGTERM", () => {
    console.error("SIGTERM");
    process.exit();
  });
  setInterval(() => {}, 1000);
  console.error("started");
`;
const DOCUMENT = { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths: {} };

describe.each([
  ["update", ["update", "--yes"]],
  ["coverage", ["coverage", "openapi.json"]],
])("under %s", (_, words) => {
  /** The signals that the tests get, when `interrupt` is followed by a SIGTERM to the command alone. */
  async function signalsAfter(interrupt) {
    const project = projectWith({ "a.mjs": TESTS, "openapi.json": JSON.stringify(DOCUMENT) });
    const args = [`${ROOT}bin/restest.js`, ...words, "--", process.execPath, "a.mjs"];
    const command = spawn(process.execPath, args, { cwd: project.folder, detached: true });
    await once(command.stderr, "data");
    interrupt(command.pid);
    const first = String(await once(command.stderr, "data"));
    const rest = text(command.stderr);
    // A relay works in order, so a SIGINT that was passed on would come before this.
    command.kill("SIGTERM");
    return (first + (await rest)).trim().split("\n");
  }

  test("Ctrl+C reaches the tests once, even if npm repeats it", async () => {
    const pressCtrlC = (pid) => process.kill(-pid, "SIGINT") && process.kill(pid, "SIGINT");
    expect(await signalsAfter(pressCtrlC)).toEqual(["SIGINT", "SIGTERM"]);
  });

  test("a signal to the command alone is passed on once", async () => {
    expect(await signalsAfter((pid) => process.kill(pid, "SIGINT"))).toEqual(["SIGINT", "SIGTERM"]);
  });
});
