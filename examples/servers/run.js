// Runs the suites in this folder, or those that are named: `npm run test:servers -- nginx`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Each suite is the `*.test.js` files of a folder. Its probe is a command that succeeds where the server is installed. */
const SUITES = {
  alertmanager: { probe: ["prometheus-alertmanager", "--version"], debianPackage: "prometheus-alertmanager" },
  django: {
    probe: ["/usr/bin/python3", "-c", "import drf_spectacular"],
    debianPackage: "python3-djangorestframework-spectacular",
  },
  etcd: { probe: ["etcd", "--version"], debianPackage: "etcd-server" },
  fastapi: {
    probe: ["/usr/bin/python3", "-c", "import fastapi, uvicorn"],
    debianPackage: "python3-fastapi python3-uvicorn",
  },
  httpbin: { probe: ["/usr/bin/python3", "-c", "import httpbin"], debianPackage: "python3-httpbin" },
  nginx: { probe: ["/usr/sbin/nginx", "-v"], debianPackage: "nginx-light" },
};

function fail(message) {
  console.error(message);
  process.exit(1);
}

function isInstalled(name) {
  const [command, ...args] = SUITES[name].probe;
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

function testFilesOf(name) {
  const folder = fileURLToPath(new URL(name, import.meta.url));
  const tests = readdirSync(folder).filter((file) => file.endsWith(".test.js"));
  return tests.map((file) => join(folder, file));
}

const known = Object.keys(SUITES);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;

const unknown = names.find((name) => !known.includes(name));
if (unknown !== undefined) fail(`There is no suite "${unknown}". The suites are ${known.join(", ")}.`);

const missing = names.filter((name) => !isInstalled(name));
if (missing.length > 0) {
  const packages = missing.map((name) => SUITES[name].debianPackage);
  fail(`Not installed: ${missing.join(", ")}. On Debian, run:\n\n  sudo apt-get install ${packages.join(" ")}\n`);
}

const files = names.flatMap(testFilesOf);
const { status } = spawnSync(process.execPath, ["--test", "--test-reporter=spec", ...files], { stdio: "inherit" });
process.exit(status ?? 1);
