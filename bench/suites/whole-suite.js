import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { inTurns, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { createProject, FILES, LIBRARIES, RUNNERS, TESTS_IN_A_FILE, writeSuite } from "../suite-project.js";

const ROUNDS = 5;

/** It gets almost no environment, since NODE_EXTRA_CA_CERTS and the like slow every start. */
function runSuite(folder, { command, passed }) {
  const env = { PATH: process.env.PATH, NO_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, env, encoding: "utf8" });
  const count = Number(passed.exec(stdout + stderr)?.[1]);
  if (status !== 0 || count !== FILES * TESTS_IN_A_FILE) throw new Error(`${folder} failed:\n${stdout}${stderr}`);
}

const project = createProject();
try {
  for (const [runnerName, runner] of Object.entries(RUNNERS)) {
    const suites = {};
    for (const libraryName of Object.keys(LIBRARIES)) {
      const folder = writeSuite(project, libraryName, runnerName);
      suites[libraryName] = () => runSuite(folder, runner);
    }
    const times = await inTurns(suites, timed, ROUNDS);
    printTimes(`${FILES} files of ${TESTS_IN_A_FILE} tests under ${runnerName}`, times);
    printTarget("against supertest", times.restest / times.supertest, 1);
  }
} finally {
  rmSync(project, { recursive: true });
}
