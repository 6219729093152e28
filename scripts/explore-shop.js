// Explores the tests' shop with the default options: once with each of its faults, and with 20 seeds when it is sound.
// Usage: node scripts/explore-shop.js [FIRST_SEED] [SOUND_RUNS]
import { FAULTS } from "../test/explore/shop/faults.js";
import { shop } from "../test/explore/shop/service.js";
import { changedRows, exploreShop, passesOnFreshShop } from "../test/explore/support.js";

const [firstSeed = 1, soundRuns = 20] = process.argv.slice(2).map(Number);
const counts = { found: 0, "further findings": 0, "wrong tests": 0, "false alarms": 0, "changed rows": 0 };

async function run(fault, seed) {
  const app = shop(fault);
  const { findings, operations, requests } = await exploreShop(app, { seed });
  const changed = changedRows(app);
  counts["changed rows"] += changed.length;
  const names = findings.map(({ kind, operation }) => `${kind} in ${operation}`);
  console.log(
    `${fault ?? "sound"}, seed ${seed}: ${operations.reached} reached, ${requests} requests`,
    names,
    ...changed,
  );
  return findings;
}

for (const [index, [fault, [kind, operation]]] of Object.entries(FAULTS).entries()) {
  const findings = await run(fault, firstSeed + index);
  if (findings.some((finding) => finding.kind === kind && finding.operation === operation)) counts.found++;
  else console.log("  It was missed.");
  counts["further findings"] += Math.max(0, findings.length - 1);
  for (const { test } of findings) {
    if (!(await passesOnFreshShop(test, fault)) && (await passesOnFreshShop(test))) continue;
    counts["wrong tests"]++;
    console.log(`  This test does not tell the faulty shop from the sound one:\n${test}`);
  }
}
for (let index = 0; index < soundRuns; index++)
  counts["false alarms"] += (await run(undefined, firstSeed + index)).length;

const total = Object.keys(FAULTS).length;
console.log(`Of ${total} faults:`, counts);
const hasMistakes = counts["wrong tests"] + counts["false alarms"] + counts["changed rows"] > 0;
process.exitCode = hasMistakes || counts.found < 0.9 * total ? 1 : 0;
