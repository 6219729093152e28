// `npm run bench` runs the suites behind the README's figures, each in a process of its own.
// `npm run bench -- decoding memory` runs those two, and `npm run bench -- all` every file in bench/suites.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const HEADLINE_SUITES = ["whole-suite", "matching"];
const SUITES = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.js$/, ""));

const named = process.argv.slice(2).flatMap((name) => (name === "all" ? SUITES : name));
const unknown = named.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const suite of named.length > 0 ? named : HEADLINE_SUITES) {
  execFileSync(process.execPath, ["--expose-gc", fileURLToPath(new URL(`suites/${suite}.js`, import.meta.url))], {
    stdio: "inherit",
  });
}
