import { Request } from "restest";
import { inTurns, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { startServer } from "../start-server.js";

const SIZE = 20_000_000;
const DIGITS = "12345678901234567";

// what the rows hold, the JSON for a row's `key`, the limit
const BODIES = [
  ["no long digits", (n) => n, 1.3],
  ["long digits in strings", (n) => `"${DIGITS}${n}"`, 1.3],
  ["long digits in fractions", (n) => `0.${DIGITS}${n}`, 1.3],
  ["a long integer in every row", (n) => `${DIGITS}${n % 100}`, 5],
];

function bodyOf(key) {
  const rows = [];
  for (let size = 0; size < SIZE; size += rows.at(-1).length + 1) {
    const n = rows.length;
    rows.push(
      `{"key":${key(n)},"name":"User ${n}","active":true,"tags":["a","b"],"address":{"city":"Bath","zip":"BA${n}"}}`,
    );
  }
  return `[${rows}]`;
}

const api = await startServer();
for (const [title, key, limit] of BODIES) {
  const echo = Request.post("echo").withBody(bodyOf(key));
  // Both start from a response's bytes. `body` decodes them when it is first read.
  const decoders = {
    restest: (response) => response.body,
    "JSON.parse": ({ bytes }) => JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()),
  };
  const times = await inTurns(decoders, async (decode, name) => {
    const response = await api.run(echo);
    globalThis.gc();
    let rows;
    const elapsed = await timed(() => {
      rows = decode(response);
    });
    if (Number(rows[5].key) !== Number(JSON.parse(key(5)))) throw new Error(`${name} read another value`);
    return elapsed;
  });
  printTimes(`Decoding 20 MB with ${title}`, times);
  printTarget("against JSON.parse", times.restest / times["JSON.parse"], limit);
}
await api.close();
