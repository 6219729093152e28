// GITHUB_OPENAPI is the path of generated/api.github.com.json from npm's @octokit/openapi. Without it, the suite makes up
// a document with as many operations.
import { ExploreError, explore } from "restest/explore";
import { loadContract } from "restest/openapi";
import { duration, printTarget } from "../print.js";
import { startServer } from "../start-server.js";

const REQUESTS = 100_000;
const MEBIBYTE = 2 ** 20;

const text = { type: "string", maxLength: 40 };
const address = { type: "object", properties: { city: text } };
const properties = { name: text, age: { type: "integer" }, role: { enum: ["admin", "member"] }, address };
const content = { "application/json": { schema: { type: "object", properties } } };
const responses = { 200: { description: "", content: { "application/json": {} } } };
const id = { name: "id", in: "path", required: true, schema: { type: "integer" } };
const search = { name: "search", in: "query", schema: text };

function documentWith(collections) {
  const paths = Array.from({ length: collections }, (_, n) => [
    [`/things${n}`, { get: { parameters: [search], responses }, post: { requestBody: { content }, responses } }],
    [`/things${n}/{id}`, { parameters: [id], get: { responses }, put: { requestBody: { content }, responses } }],
  ]);
  return { openapi: "3.1.0", paths: Object.fromEntries(paths.flat()) };
}

/** The server accepts anything, so a run has findings. */
async function resultOf(api, contract, options) {
  return explore(api, contract, { seed: 1, ...options }).catch((error) => {
    if (error instanceof ExploreError) return error.result;
    throw error;
  });
}

async function measured(work) {
  const [startedAt, usage] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(usage);
  return { result, seconds: (performance.now() - startedAt) / 1000, processorTime: duration((user + system) * 1000) };
}

async function timePlan(api) {
  const source = process.env.GITHUB_OPENAPI ?? documentWith(300);
  const { result, seconds, processorTime } = await measured(() => resultOf(api, loadContract(source), { requests: 0 }));
  console.log(`\nA plan for ${result.operations.total} operations, with ${result.requests} requests sent`);
  console.log(`  ${duration(seconds * 1e9)} (${processorTime} of processor time)`);
  printTarget("against 5 s", seconds / 5, 1);
}

async function timeRequests(api) {
  const { result, seconds, processorTime } = await measured(() => resultOf(api, loadContract(documentWith(20))));
  const rate = result.requests / seconds;
  console.log(`\n${result.requests} requests to ${result.operations.total} operations of a server that does nothing`);
  console.log(`  ${Math.round(rate)} a second (${processorTime} of processor time)`);
  printTarget("against 1 ms for each", 1000 / rate, 1);
}

async function measureMemory(api) {
  const heaps = [];
  let count = 0;
  const counting = api.withMiddleware((request, next) => {
    if (++count % (REQUESTS / 10) === 0) {
      globalThis.gc();
      heaps.push(process.memoryUsage().heapUsed / MEBIBYTE);
    }
    return next(request);
  });
  const only = ["GET /things0", "POST /things0"];
  await resultOf(counting, loadContract(documentWith(1)), { requests: REQUESTS / 2, only });
  console.log(
    `\nThe heap in MiB, after each ${REQUESTS / 10} requests\n  ${heaps.map((heap) => heap.toFixed(1)).join(" ")}`,
  );
  printTarget("the last against the first", heaps.at(-1) / heaps[0], 1.2);
}

const api = await startServer();
await timePlan(api);
await timeRequests(api);
await measureMemory(api);
await api.close();
