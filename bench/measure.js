const ROUNDS = 21;
const ROUND_MILLISECONDS = 20;
const WARM_UP_MILLISECONDS = 400;

export function median(samples) {
  return samples.toSorted((first, second) => first - second)[samples.length >> 1];
}

/** Each contender's median, from rounds in which they take turns. `sample` gives one round's figure. */
export async function inTurns(contenders, sample, rounds = ROUNDS) {
  const names = Object.keys(contenders);
  const samples = new Map(names.map((name) => [name, []]));
  // The first round only warms up, and the order rotates so that none always follows another's garbage.
  for (let round = 0; round <= rounds; round++) {
    for (const offset of names.keys()) {
      const name = names[(offset + round) % names.length];
      const figure = await sample(contenders[name], name);
      if (round > 0) samples.get(name).push(figure);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(samples.get(name))]));
}

/** Nanoseconds that `action` takes. */
export async function timed(action) {
  const start = process.hrtime.bigint();
  await action();
  return Number(process.hrtime.bigint() - start);
}

/** Nanoseconds of the processor, which other processes disturb less than they do the clock. */
export function processorTime(work) {
  globalThis.gc();
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) * 1000;
}

/** Median nanoseconds for one call of each function, over the inputs. Throws unless they all give the same results. */
export async function perCall(contenders, inputs) {
  requireAgreement(Object.entries(contenders).map(([name, call]) => [name, inputs.map((input) => call(input))]));
  const loops = {};
  for (const [name, call] of Object.entries(contenders)) {
    // A loop of its own for each, or one call site would see them all and inline none.
    const loop = new Function(
      "call",
      "inputs",
      "passes",
      `// ${name}\nlet n = 0; for (let p = 0; p < passes; p++) for (let i = 0; i < inputs.length; i++) if (call(inputs[i])) n++; return n;`,
    );
    const passes = await passesForARound((count) => timed(() => loop(call, inputs, count)));
    loops[name] = async () => (await timed(() => loop(call, inputs, passes))) / (passes * inputs.length);
  }
  return inTurns(loops, (loop) => loop());
}

/** Warms up for a while, adjusting the count each time, so that one pause cannot leave a contender with too few. */
async function passesForARound(nanosecondsFor) {
  let passes = 1;
  for (let spent = 0; spent < WARM_UP_MILLISECONDS * 1e6; ) {
    const elapsed = await nanosecondsFor(passes);
    spent += elapsed;
    passes = Math.ceil(passes * Math.min(4, (ROUND_MILLISECONDS * 1e6) / elapsed));
  }
  return passes;
}

export function requireAgreement(results) {
  const [[leader, expected], ...others] = results;
  for (const [name, actual] of others) {
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      throw new Error(`${name} and ${leader} give different results`);
  }
}
