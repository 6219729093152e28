import fc from "fast-check";
import { match } from "restest";
import { afterEach, expect, test } from "vitest";
import { check } from "../support/arbitraries.js";

const WORDS =
  "__proto__ constructor prototype toString value slots record references ref0 v0 f0 label0 return class eval arguments await then".split(
    " ",
  );
const BREAKOUT = "globalThis.escaped = true";
const FRAGMENTS = [
  ...WORDS,
  '"',
  "'",
  "`",
  "\\",
  "*/",
  "/*",
  "//",
  "\n",
  "\u2028",
  "\u2029",
  "\ud800",
  "${",
  "$&",
  "]",
  ");",
  BREAKOUT,
];
const nasty = fc.array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
const objectOf = (key, value) => Object.fromEntries([[key, value]]);
const prototypeKeys = Reflect.ownKeys(Object.prototype);

afterEach(() => {
  expect(globalThis.escaped).toBeUndefined();
  expect(Reflect.ownKeys(Object.prototype)).toEqual(prototypeKeys);
});

test("keys, strings and holes are only ever data", () => {
  const property = fc.property(nasty, nasty, (key, text) => {
    const forms = [
      match(`{ ${JSON.stringify(key)}: ${JSON.stringify(text)} } // ${BREAKOUT}`),
      match`{ ${key}: ${text} }`,
      match`{ "${key}": "${text}" }`,
      match`${objectOf(key, text)}`,
    ];
    for (const pattern of forms) {
      expect([objectOf(key, text), objectOf(key, `${text}!`), objectOf(`${key}!`, text), {}].map(pattern.test)).toEqual(
        [true, false, false, false],
      );
      expect(match(String(pattern)).test(objectOf(key, text))).toBe(true);
    }
  });
  check(property, 400);
});

test.each(WORDS)("`%s` is bound as an own property, whichever way", (name) => {
  const payload = { polluted: true };
  const value = objectOf(name, payload);
  const ways = [
    [match(`{ ${name} }`), value, payload],
    [match(`Vec<{ ${name} }>`), [value], [payload]],
    [match(`{ ${name}? }`), {}, undefined],
    [match(`/(?<${name}>a)/`), "a", "a"],
    [match`[${match(`${name} if $yes`, { yes: () => true })}]`, [payload], payload],
    [match(`$${name} & ${name} @ _`, objectOf(name, 1)), 1, 1],
  ];
  for (const [pattern, input, bound] of ways) {
    const bindings = pattern(input);
    expect(Object.getPrototypeOf(bindings)).toBe(Object.prototype);
    expect(Object.entries(bindings)).toEqual([[name, bound]]);
  }
  const { rest } = match`{ rest @ .. }`(value);
  expect([Object.getPrototypeOf(rest), Object.entries(rest)]).toEqual([Object.prototype, [[name, payload]]]);
});
