// A server with a child of its own. Both ignore SIGTERM if STUBBORN is set, and it answers with both process ids.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";

const stubbornness = process.env.STUBBORN ? 'process.on("SIGTERM", () => {});' : "";
if (process.env.STUBBORN) process.on("SIGTERM", () => {});
const child = spawn(process.execPath, ["--eval", `${stubbornness} console.log(); setTimeout(() => {}, 60_000)`]);
await once(child.stdout, "data");

let checks = 0;
createServer((request, response) => {
  if (request.url === "/crash") throw new Error("the server fell over");
  if (request.url === "/never" || (request.url === "/health" && ++checks < 3)) response.statusCode = 503;
  const { env, argv } = process;
  response.end(
    JSON.stringify({ pids: [process.pid, child.pid], checks, argv: argv.slice(2), env, cwd: process.cwd() }),
  );
}).listen(Number(process.env.PORT), "127.0.0.1");
