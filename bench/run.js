// `npm run bench` runs every suite, each in a process of its own; `npm run bench -- matching` runs one.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const SUITES = [
  "matching",
  "inline",
  "compiling",
  "requests",
  "start-up",
  "decoding",
  "scaling",
  "forms",
  "contracts",
  "memory",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const suite of chosen) {
  execFileSync(process.execPath, ["--expose-gc", fileURLToPath(new URL(`suites/${suite}.js`, import.meta.url))], {
    stdio: "inherit",
  });
}
