import { GCProfiler, getHeapStatistics } from "node:v8";
import { match } from "restest";
import { inTurns, timed } from "../measure.js";
import { duration, printTarget } from "../print.js";
import { user } from "../workloads.js";

const users = (count, change = () => ({})) =>
  JSON.parse(JSON.stringify(Array.from({ length: count }, (_, n) => ({ ...user(n), ...change(n) }))));
const list = match`Vec<{ id @ u32, name: String, tags: Vec<String>, address: { city: String, .. }, .. }>`;
let serial = 0;

function wideStruct(count, lastValue) {
  const keys = Array.from({ length: count }, (_, n) => `field${n}`);
  const value = Object.fromEntries(keys.map((key, n) => [key, n === count - 1 ? lastValue : "text"]));
  const fields = keys.map((key) => `${key}: String`).join(", ");
  // Strings that are no call site's are not cached, and a new key keeps V8's own cache from answering.
  return () => {
    const text = [`{ ${fields}, "${serial++}"?: _ }`];
    const pattern = match(Object.assign([...text], { raw: text }));
    return [pattern, pattern.ensure(value)];
  };
}

function withMismatches(value) {
  return () => {
    const { error } = list.ensure(value);
    return [error, error.mismatches];
  };
}

function withOneInsertion(size) {
  const expected = users(size);
  const [pattern, value] = [match`${expected}`, expected.toSpliced(size / 2, 0, user(size))];
  return () => pattern.ensure(value).error;
}

// title, the smaller size, and for a size the work, which returns what it would keep
const CASES = [
  [
    "the body, matched",
    20_000,
    (size, value = users(size)) =>
      () =>
        list(value),
  ],
  [
    "the body, with one mismatch",
    20_000,
    (size) => withMismatches(users(size, (n) => n === size - 1 && { name: null })),
  ],
  ["the mismatches", 20_000, (size) => withMismatches(users(size, () => ({ name: null })))],
  ["the array, with one insertion among 200,000", 20_000, withOneInsertion],
  ["the pattern, compiled and matched", 1000, (size) => wideStruct(size, "text")],
  ["the pattern, with a report", 1000, (size) => wideStruct(size, 0)],
];

/** All that the work allocates, which bounds its peak and does not depend on when garbage is collected. */
function bytesAllocated(work) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const grown = getHeapStatistics().used_heap_size - before;
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  return profiler
    .stop()
    .statistics.reduce((total, { beforeGC, afterGC }) => total + used(beforeGC) - used(afterGC), grown);
}

function timedAfterCollecting(work) {
  globalThis.gc();
  return timed(work);
}

for (const [title, size, workOf] of CASES) {
  // Ten small inputs against one large, so that both meet as much garbage collection and as many cache misses.
  const smalls = Array.from({ length: 10 }, () => workOf(size));
  const contenders = { tenSmall: () => smalls.map((work) => work()), large: workOf(size * 10) };
  const times = await inTurns(contenders, timedAfterCollecting, 7);
  const memory = await inTurns(contenders, bytesAllocated, 3);
  console.log(
    `\nTen times ${title}: ${size} → ${size * 10}, ${duration(times.tenSmall / 10)} → ${duration(times.large)}`,
  );
  printTarget("time", (10 * times.large) / times.tenSmall, 12);
  printTarget(
    `memory allocated (${Math.round(memory.large / 2 ** 20)} MiB)`,
    (10 * memory.large) / memory.tenSmall,
    12,
  );
}

const ranges = match(`unordered(${Array.from({ length: 200 }, (_, n) => `0..=${199 - n}`)})`);
const ascending = Array.from({ length: 200 }, (_, n) => n);
const bags = {
  matching: () => ranges(ascending),
  "with a report": () => ranges.ensure(ascending.with(0, 199)).error.message,
};
console.log("\nunordered with 200 overlapping patterns");
for (const [name, time] of Object.entries(await inTurns(bags, timed)))
  console.log(`  ${name.padEnd(24)}${duration(time).padStart(9)}`);
