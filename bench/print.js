export function duration(nanoseconds) {
  const [unit, size] = Object.entries({ s: 1e9, ms: 1e6, µs: 1e3 }).find(([, size]) => nanoseconds >= size) ?? [
    "ns",
    1,
  ];
  return `${(nanoseconds / size).toPrecision(3)} ${unit}`;
}

/** Each median, with restest's as a multiple of it. */
export function printTimes(title, times, ours = "restest") {
  console.log(`\n${title}`);
  for (const [name, time] of Object.entries(times)) {
    const ratio = name === ours ? "" : `  ${ours} takes ${(times[ours] / time).toPrecision(3)}× that`;
    console.log(`  ${name.padEnd(24)}${duration(time).padStart(9)}${ratio}`);
  }
}

export function printTarget(description, ratio, limit) {
  console.log(`  ${ratio <= limit ? "met   " : "MISSED"} ${description}: ${ratio.toPrecision(3)}× (at most ${limit}×)`);
}
