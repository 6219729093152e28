// approx, sorted, unique, the later date formats, and bytes in array patterns.
import { match, PatternError } from "restest";
import { describe, expect, test } from "vitest";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const by = (key, ...values) => values.map((value) => ({ [key]: value }));
const bytes = (...values) => new Uint8Array(values);
const cyclic = [];
cyclic.push(cyclic);

// pattern, values that match, values that do not
const VERDICTS = [
  ["approx(0.3)", [0.1 + 0.2, 0.3000000002], [0.300000001, "0.3", null, Number.NaN]],
  ["approx(0.3, 0.1)", [0.4, 0.2], [0.4000001, 0.1999999, Number.POSITIVE_INFINITY]],
  ["approx(-100)", [-100.00000005, -100n], [100, -100.0000002]],
  ["approx(1e308, 1e308)", [1.5e308], [Number.POSITIVE_INFINITY]],
  ["approx(0)", [0, -0], [1e-300]],
  ["approx(1.5, 0)", [1.5], [1.5000000000000002]],
  ["approx(9007199254740993, 1)", [9007199254740994n, 9007199254740992], [9007199254740995n]],
  ["!approx(1, 0.5)", [2], [1.2, null, "2"]],
  [
    "sorted()",
    [[], [1], [1, 1, 2n, 2.5], ["B", "a"], ["\uffff", "😀"], [false, true]],
    [[2, 1], ["a", "B"], [1, "2"], [null], [[1]], [1, Number.NaN], "ab", null],
  ],
  ['sorted("-")', [[2, 2, 1]], [[1, 2]]],
  [
    "sorted()",
    [
      ["2026-01-01T12:00:00+02:00", "2026-01-01T11:00:00Z", new Date("2026-01-01T11:00:00Z")],
      ["2026-01-01T00:00:00.0001Z", "2026-01-01T00:00:00.00010Z", "2026-01-01T00:00:00.00011Z"],
      ["Wed, 31 Dec 2025 00:00:00 GMT", "Thu, 01 Jan 2026 00:00:00 GMT"],
    ],
    [
      ["2026-01-01T11:00:00Z", "2026-01-01T12:00:00+02:00"],
      ["2026-01-01T00:00:00.000002Z", "2026-01-01T00:00:00.000001Z"],
      ["2026-01-01T11:00:00Z", "soon"],
    ],
  ],
  [
    'sorted("price")',
    [by("price", 1, 2)],
    [by("price", 2, 1), by("prize", 1), by("price", 1, null), [1, 2], by("price", "1", 2)],
  ],
  [
    'sorted("-a", "b.c")',
    [
      [
        { a: 2, b: { c: 9 } },
        { a: 1, b: { c: 1 } },
        { a: 1, b: { c: 2 } },
      ],
    ],
    [
      [
        { a: 1, b: { c: 2 } },
        { a: 1, b: { c: 1 } },
      ],
      [
        { a: 2, b: { c: 1 } },
        { a: 1, b: {} },
      ],
    ],
  ],
  ['sorted("a.b")', [by("a.b", 1, 2)], [by("a.b", 2, 1)]],
  [
    'sorted("0")',
    [
      [
        [1, 9],
        [2, 0],
      ],
    ],
    [[[2], [1]], [[]]],
  ],
  ['sorted("toString")', [[]], [[{}]]],
  ['!sorted("price")', [by("price", 2, 1)], [by("price", 1, 2), by("prize", 2, 1), null, []]],
  ["!{ a: sorted(), .. }", [{ a: [2, 1] }], [{ a: [2, "1"] }, { a: null }]],
  [
    "unique()",
    [[], [1, "1", true, "true", null, "null", [1], { 0: 1 }], [["a,b"], ["a", "b"]], [2n ** 60n, 2n ** 60n + 1n]],
    [
      [1, 1n],
      [0, -0],
      [1e21, 10n ** 21n],
      [
        { a: 1, b: [2] },
        { b: [2], a: 1 },
      ],
      [bytes(1), bytes(1)],
      [new Map()],
      cyclic,
      "ab",
    ],
  ],
  ['unique("id")', [by("id", 1, "1", null)], [by("id", 1, 2, 1), by("ID", 1, 2), by("id", null, null)]],
  [
    'unique("a", "b")',
    [
      [
        { a: 1, b: 1 },
        { a: 1, b: 2 },
      ],
      [
        { a: 1, b: 23 },
        { a: 12, b: 3 },
      ],
    ],
    [
      [
        { a: 1, b: 1, c: 1 },
        { a: 1, b: 1, c: 2 },
      ],
    ],
  ],
  ['!unique("id")', [by("id", 1, 1)], [by("id", 1, 2), by("ID", 1, 1)]],
  [
    "NaiveDateTime",
    ["2026-01-31T12:00:00", "2024-02-29 23:59:60.123456"],
    ["2026-01-31T12:00:00Z", "2026-02-30 12:00:00", "2026-01-31", "2026-01-31 24:00:00", new Date()],
  ],
  [
    "HttpDate",
    ["Sun, 06 Nov 1994 08:49:37 GMT"],
    [
      "Mon, 06 Nov 1994 08:49:37 GMT",
      "Mon, 30 Feb 2026 00:00:00 GMT",
      "Sun, 06 Nov 1994 08:49:37 UTC",
      "1994-11-06T08:49:37Z",
      "0",
    ],
  ],
  [
    "[0x89, b'P', ..]",
    [bytes(0x89, 80, 1), Buffer.from([0x89, 80]), bytes(0x89, 80).buffer],
    [bytes(0x89), bytes(1, 80), "\x89P"],
  ],
  ['b"ab"', [bytes(97, 98)], [bytes(97, 99), bytes(97, 98, 0)]],
  ["len(2) & Vec<1..> & contains(2) & unordered(2, 1) & each(u8)", [bytes(1, 2)], [bytes(1, 3), bytes(0, 2)]],
  ["[..] | Vec<_> | each(_)", [[1]], [bytes(1)]],
  ["!len(2)", [bytes(1)], [bytes(1, 2)]],
];

test.each(VERDICTS)("%s", (text, matching, others) => {
  for (const value of matching) accepts(match(text), value);
  rejects(match(text), ...others);
});

test("arguments may be holes", () => {
  accepts(match`approx(${10}, ${0.5})`, 10.5);
  accepts(match`sorted(${"-a"}, "${"b"}")`, [
    { a: 2, b: 1 },
    { a: 1, b: 1 },
  ]);
  expect(String(match("unique($key)", { key: "id" }))).toBe('unique("id")');
});

test("names inside an array pattern bind the bytes as numbers, but an array in a hole equals no bytes", () => {
  accepts(match`[first @ _, rest @ ..]`, bytes(1, 2, 3), { first: 1, rest: [2, 3] });
  rejects(match`${[1]}`, bytes(1));
});

describe("a report", () => {
  test.each([
    ["approx(10, 0.01)", 10.5, "got 10.5 (it is off by 0.5, and may be off by 0.01)"],
    [
      'sorted("a")',
      by("a", 1, 5, 3),
      '$[2].a: expected sorted("a"), got 3 (it is less than [1].a, which comes before it)',
    ],
    ['sorted("-")', [1, 2], "it is greater than [0]"],
    ["sorted()", [1, "2"], '$[1]: expected sorted(), got "2" (it is a string, but [0] is a number)'],
    ['sorted("pirce")', by("price", 1), '$[0].pirce: missing, expected sorted("pirce") (did you mean "price"?'],
    ['!sorted("pirce")', by("price", 1), "there is no key pirce, which fails under `!` too"],
    ['unique("id")', by("id", 7, 8, 7), '$[2].id: expected unique("id"), got 7 (it repeats [0].id)'],
    ["unique()", cyclic, "nested past the limit of 500 levels"],
    ["DateTime", "2026-01-31T12:00:00", "`NaiveDateTime` takes one without"],
  ])("of %s names the place and the cause", (text, value, line) => {
    expect(reportOf(match(text), value).replace(/\s+/g, " ")).toContain(line);
  });

  test("of 200,000 elements has the one place", () => {
    const rows = Array.from({ length: 200_000 }, (_, id) => ({ id }));
    accepts(match`sorted("id") & unique("id") & unique()`, rows);
    expect(pathsOf(match`sorted("id") & unique("id")`, [...rows, { id: 5 }])).toEqual([[200_000, "id"]]);
  });
});

test.each([
  ["approx()", "too few arguments", "`approx(19.9, 0.01)`"],
  ["approx(1, 2, 3)", "too many arguments", "For example"],
  ['approx("1")', "takes a finite number here, but was given a string", "For example"],
  ["approx(f64::INFINITY)", "was given Infinity", "For example"],
  ["approx(1, -1)", "cannot be negative", "^^^"],
  ["approx(1..2)", "takes a value, not a pattern", "For example"],
  ["sorted(price)", "takes a value, not a pattern", '`"price"`'],
  ['sorted("price desc")', "takes no direction", '"-price"'],
  ['unique("")', "cannot be empty", "Give no key"],
  ["unique(..)", "takes a value", "For example"],
  ["sortde()", "Unknown function", "`sorted`"],
])("%s is an error", (text, problem, fix) => {
  expect(() => match(text)).toThrow(PatternError);
  expect(() => match(text)).toThrow(problem);
  expect(() => match(text)).toThrow(fix);
});

describe("sorted_numeric", () => {
  test("compares every digit", () => {
    const rising = [
      "-1e3",
      "-10",
      "-9.5",
      "-0.01",
      "0",
      "1e-400",
      ".1",
      "0.10000000000000000001",
      "+9.50",
      "010",
      "1e999",
    ];
    accepts(match`sorted_numeric()`, rising);
    accepts(match`sorted_numeric("-")`, rising.toReversed());
    for (let index = 1; index < rising.length; index++) {
      rejects(match`sorted_numeric()`, [rising[index], rising[index - 1]]);
    }
  });

  test("takes different spellings of one number for a tie, which the next key breaks", () => {
    const rows = [
      { price: "1.50", rank: "10" },
      { price: "15e-1", rank: "9" },
    ];
    accepts(match`sorted_numeric("price", "-rank")`, rows);
    rejects(match`sorted_numeric("price", "rank")`, rows);
    accepts(match`sorted_numeric() & sorted_numeric("-")`, ["0", "-0.0", "0e5"]);
  });

  test.each([[""], ["1,000"], [" 1"], ["1."], ["0x10"], ["NaN"], [2], [null], ["1".repeat(10_001)]])(
    "cannot order value %#, also under `!`",
    (value) => {
      rejects(match`sorted_numeric()`, ["1", value]);
      rejects(match`!sorted_numeric()`, ["1", value]);
    },
  );

  test("is what the report of `sorted` points to", () => {
    expect(reportOf(match`sorted()`, ["9", "10"])).toContain("`sorted_numeric`");
    expect(reportOf(match`sorted()`, ["b", "a"])).not.toContain("`sorted_numeric`");
  });
});

test.each([
  ["Thu, 01 Jan 2026 12:00:00 GMT", "this is an HTTP date, which `seconds_ago(…)` reads"],
  ["2026-01-01 12:00:00", "it has no offset"],
  ["2026-01-01", "it has no time"],
  [1767268800, "`seconds_ago(…)` reads Unix seconds"],
])("a date or a range of dates says why it does not take %s", (value, advice) => {
  const [from, to] = [new Date("2020-01-01"), new Date("2030-01-01")];
  for (const pattern of [match`${from}..${to}`, match`!(${to}..)`, match`${from}`]) {
    expect(reportOf(pattern, value).replace(/\s+/g, " ")).toContain(advice);
  }
});
