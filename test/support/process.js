import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { ROOT } from "./packed.js";

/** Runs a command to its end, without blocking servers in this process. */
export async function run(command, args, { input = "", cwd = ROOT, env = {}, timeout = 120_000 } = {}) {
  // Vitest's variables would change how another runner behaves.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:VITEST|NODE_ENV|TEST$|npm_)/.test(name));
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env }, timeout });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

export function node(args, options) {
  return run(process.execPath, args, options);
}

export function restest(args, options) {
  return node([`${ROOT}bin/restest.js`, ...args], options);
}
