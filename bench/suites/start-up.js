import { execFileSync } from "node:child_process";
import { inTurns, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { startServer } from "../start-server.js";

const api = await startServer();
const base = JSON.stringify(api.baseUrl);

// Each prints the user's id.
const programs = {
  restest: `import { Context, match } from "restest";
    console.log((await new Context(${base}).get("user").expect(200, match\`{ id, name: "Ada", .. }\`)).id);`,
  "restest, patterns only": `import { match } from "restest";
    console.log(match\`{ id, name: "Ada", .. }\`({ id: 7, name: "Ada" }).id);`,
  supertest: `import supertest from "supertest";
    console.log((await supertest(${base}).get("/user").expect(200).expect(/"name":"Ada"/)).body.id);`,
  PactumJS: `import pactum from "pactum";
    console.log(await pactum.spec().get(${base} + "/user").expectStatus(200).expectJsonLike({ name: "Ada" }).returns("id"));`,
  "Node alone": "console.log(7);",
};

function runProgram(program, name) {
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" });
  if (output !== "7\n") throw new Error(`${name} printed ${output}`);
}

const times = await inTurns(programs, (program, name) => timed(() => runProgram(program, name)), 21);
printTimes("A new process: import, one request, one match, exit", times);
printTarget("against the faster peer", times.restest / Math.min(times.supertest, times.PactumJS), 1);
printTarget("patterns only, against supertest", times["restest, patterns only"] / times.supertest, 0.5);
await api.close();
