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
  ["the pattern, compiled and matched", 1000, (size) => wideStruct(size, "text")],
  ["the pattern, with a report", 1000, (size) => wideStruct(size, 0)],
];

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function bytesKept(work) {
  const before = heapInUse();
  const kept = [work()];
  const after = heapInUse();
  kept.pop();
  return after - before;
}

for (const [title, size, workOf] of CASES) {
  const [small, large] = [workOf(size), workOf(size * 10)];
  // Ten small runs against one large, so that both meet as much garbage collection.
  const tenSmall = () => Array.from({ length: 10 }, small);
  const times = await inTurns(
    { tenSmall, large },
    (work) => {
      globalThis.gc();
      return timed(work);
    },
    5,
  );
  const memory = await inTurns({ tenSmall, large }, bytesKept, 3);
  console.log(
    `\nTen times ${title}: ${size} → ${size * 10}, ${duration(times.tenSmall / 10)} → ${duration(times.large)}`,
  );
  printTarget("time", (10 * times.large) / times.tenSmall, 12);
  printTarget(`memory kept (${Math.round(memory.large / 1024)} KiB)`, (10 * memory.large) / memory.tenSmall, 12);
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
