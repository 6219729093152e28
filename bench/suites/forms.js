// How the time of the views, `sorted` and `unique` grows with their input.
import { match } from "restest";
import { inTurns, processorTime } from "../measure.js";
import { duration, printTarget } from "../print.js";

const SMALL = 20_000;
const ROUNDS = 3;
// `sorted` and `unique` only must not be quadratic, which would take 100 times as long.
const NOT_QUADRATIC = 25;

let serial = 0;
// No two inputs share a number. V8 keeps one copy of each key and short string, which would favour ten equal inputs.
const list = (size, make) => Array.from({ length: size }, () => make(serial++));
const xml = (size) => `<list>${list(size, (n) => `<item id="${n}">name ${n}</item>`).join("")}</list>`;
const html = (size) => `<ul>${list(size, (n) => `<li id="i${n}">name ${n}</li>`).join("")}</ul>`;
// Twenty lines to a part keep the large input within the limit of 10,000 parts.
const part = (n) => `--b\r\ncontent-id: ${n}\r\n\r\n${"line\r\n".repeat(20)}`;
const multipart = (lines) => `${list(lines / 20, part).join("")}--b--`;
const records = (size) => list(size, (n) => ({ id: n, name: `name ${n}` }));

// A pattern, its input for a number of elements, and the target if that is not 12 times.
const CASES = [
  ['xpath("//item/@id", [_, ..])', xml],
  ['xpath("/list/item[@id > 5]/text()", [_, ..])', xml],
  ['css("ul li", [_, ..])', html],
  ['css("li:nth-child(2n)", [_, ..])', html],
  ['css("h2 ~ li", [])', html],
  ['css("li:has(~ h2)", [])', html],
  ["json([_, ..])", (size) => JSON.stringify(records(size))],
  ["lines([_, ..])", (size) => list(size, (n) => `line ${n}`).join("\n")],
  ["form({ .. })", (size) => list(size, (n) => `key${n}=a+${n}`).join("&")],
  ["multipart([_, ..])", multipart],
  ["sorted_numeric()", (size) => list(size, (n) => `${n}.50`), NOT_QUADRATIC],
  ['sorted("id")', records, NOT_QUADRATIC],
  ['unique("id")', records, NOT_QUADRATIC],
  ["unique()", records, NOT_QUADRATIC],
];

for (const [text, inputOf, limit = 12] of CASES) {
  const pattern = match(text);
  // Ten small inputs against one large, so that both read the same elements.
  serial = 0;
  const smalls = Array.from({ length: 10 }, () => inputOf(SMALL));
  serial = 0;
  const large = inputOf(SMALL * 10);
  const contenders = { tenSmall: () => smalls.map((input) => pattern(input)), large: () => pattern(large) };
  const times = await inTurns(contenders, processorTime, ROUNDS);
  console.log(`\n${text}: ${SMALL} → ${SMALL * 10}, ${duration(times.tenSmall / 10)} → ${duration(times.large)}`);
  printTarget("time", (10 * times.large) / times.tenSmall, limit);
}
