import { readdirSync } from "node:fs";
import { Context, match } from "restest";
import { printTarget } from "../print.js";
import { startServer } from "../start-server.js";

const TOTAL = 100_000;
const CHECKPOINTS = 5;

const api = await startServer();
const WORK = {
  "requests on one context": () => api.get("user").expect(200, match`{ id, .. }`),
  "requests, each on a new context": () => new Context(api.baseUrl).get("user").expect(200, match`{ id, .. }`),
  "different call-form patterns": (n) => match(`{ id: ${n}, name: String, .. }`)({ id: n, name: "Ada" }),
};

for (const [title, work] of Object.entries(WORK)) {
  const [heaps, descriptors] = [[], []];
  for (let n = 1; n <= TOTAL; n++) {
    await work(n);
    if (n % (TOTAL / CHECKPOINTS) !== 0) continue;
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed);
    descriptors.push(readdirSync("/dev/fd").length);
  }
  console.log(`\n100,000 ${title}, after each 20,000`);
  console.log(
    `  heap in MiB: ${heaps.map((bytes) => (bytes / 2 ** 20).toFixed(1)).join(", ")}; open descriptors: ${descriptors.join(", ")}`,
  );
  printTarget("last heap against the first", heaps.at(-1) / heaps[0], 1.1);
  printTarget("last descriptors against the first", descriptors.at(-1) / descriptors[0], 1);
}
await api.close();
