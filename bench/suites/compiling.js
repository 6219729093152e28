import { type as arktype3 } from "arktype";
import { type as arktype2 } from "arktype-2";
import { match } from "restest";
import { inTurns, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { user } from "../workloads.js";

const PATTERNS_A_ROUND = 200;

const withArkType = (type) => (role, value) =>
  type({
    id: "number",
    name: "string",
    active: "boolean",
    role: `'${role}'`,
    tags: "string[]",
    address: { city: "string", zip: "string" },
  }).allows(value);

// A new literal each time, so that neither library can answer from a cache.
const contenders = {
  restest: (role, value) =>
    match(
      `{ id: number, name: String, active: bool, role: "${role}", tags: Vec<String>, address: { city: String, zip: String, .. }, .. }`,
    ).test(value),
  "ArkType 2": withArkType(arktype2),
  "ArkType 3": withArkType(arktype3),
};

let serial = 0;
const times = await inTurns(contenders, async (compileAndMatch, name) => {
  const values = Array.from({ length: PATTERNS_A_ROUND }, () => ({ ...user(1), role: `role${serial++}` }));
  const elapsed = await timed(() => {
    for (const value of values)
      if (!compileAndMatch(value.role, value)) throw new Error(`${name} refused a good value`);
  });
  return elapsed / PATTERNS_A_ROUND;
});
printTimes("Parse, compile and first match of a new pattern for that user", times);
for (const peer of ["ArkType 2", "ArkType 3"]) printTarget(`against ${peer}`, times.restest / times[peer], 0.25);
