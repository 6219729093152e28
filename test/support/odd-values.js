import { runInNewContext } from "node:vm";

const boom = () => {
  throw new Error("boom\u001b[2J");
};
const nest = (wrap) => Array.from({ length: 100_000 }).reduce(wrap, null);
const withGetter = (get) => Object.defineProperty({ b: 1 }, "a", { get, enumerable: true });

function selfContaining(container, ...keys) {
  for (const key of keys) container[key] = container;
  return container;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

/** Values that no JSON parser would give, by name. */
export const ODD_VALUES = {
  "an object cycle": selfContaining({}, "a", "b"),
  "an array cycle": selfContaining([], 0, 1),
  "a getter that throws": withGetter(boom),
  "a getter that throws null": withGetter(() => {
    throw null;
  }),
  "a getter that throws a revoked proxy": withGetter(() => {
    throw revoked();
  }),
  "an element that throws": Object.defineProperty([1, 2], 0, { get: boom }),
  "a proxy that throws": new Proxy({}, new Proxy({}, { get: () => boom })),
  "a revoked proxy": revoked(),
  "a sparse array": Object.assign(new Array(3000), { 7: 1 }),
  "100,000 arrays deep": nest((inner) => [inner]),
  "100,000 objects deep": nest((a) => ({ a })),
  "lone surrogates": "\ud800a\udfff",
  "a long string": "😀\u0301".repeat(50_000),
  "odd keys": { "\ud800": 1, "\u001b[2J": 2, "": 3, ["k".repeat(10_000)]: 4, [Symbol("s")]: 5 },
  "another realm": runInNewContext("({ a: [1, new Date(0), /a/, new Map(), new Error('e'), new Uint8Array(1)] })"),
  "no prototype": Object.assign(Object.create(null), { a: 1 }),
  "a class with an odd name": new { "\u001b[2J": class {} }["\u001b[2J"](),
  "a toString that throws": { toString: boom, toJSON: boom, [Symbol.toPrimitive]: boom },
  "a fake Date": Object.create(Date.prototype),
  "an invalid Date": new Date(Number.NaN),
  "a huge integer": 10n ** 5000n,
  "a symbol": Symbol("\u001b"),
  "a function": boom,
  "a promise": Promise.resolve(1),
  "a boxed string": Object("a"),
  bytes: new DataView(new ArrayBuffer(3)),
  NaN: Number.NaN,
  undefined: undefined,
};
