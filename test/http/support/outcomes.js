import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ROOT } from "../../support/packed.js";

/** What a promise rejects with. It is an error for it to resolve. */
export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("expected a failure, but it passed")),
    (error) => error,
  );
}

export function headline(error) {
  return error.message.split("\n")[0];
}

export function firstFrame(error) {
  return error.stack.slice(error.stack.indexOf(error.message) + error.message.length).split("\n")[1];
}

/** Runs a program in the project's root. It rejects unless the program ends by itself with code 0. */
export function run(command, args, env = {}) {
  const options = { cwd: ROOT, timeout: 25_000, env: { ...process.env, ...env } };
  return promisify(execFile)(command, args, options);
}

/** What an ES module prints in a process of its own. */
export async function runModule(source, flags = []) {
  const { stdout } = await run(process.execPath, [...flags, "--input-type=module", "--eval", source]);
  return stdout.trim();
}
