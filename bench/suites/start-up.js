import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { inTurns, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { startServer } from "../start-server.js";

const PROGRAM = fileURLToPath(new URL("../first-request.js", import.meta.url));
const NAMES = ["restest", "restest, patterns only", "supertest", "PactumJS", "Node alone"];

const api = await startServer();
// The program exits with the user's id. It gets no environment, since NODE_EXTRA_CA_CERTS and the like slow every start.
function runProgram(name) {
  const { status } = spawnSync(process.execPath, [PROGRAM, name, api.baseUrl], { stdio: "inherit", env: {} });
  if (status !== 7) throw new Error(`${name} did not get the user`);
}

const times = await inTurns(Object.fromEntries(NAMES.map((name) => [name, () => runProgram(name)])), timed, 31);
printTimes("A new process: import, one request, one match, exit", times);
printTarget("against supertest", times.restest / times.supertest, 1.05);
await api.close();
