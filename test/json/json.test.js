import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/utils/json/decode-text.js";
import { parseJson, parseJsonLines, tryParseJson } from "../../src/utils/json/parse.js";
import { stringifyJson } from "../../src/utils/json/stringify.js";

const SEEDED = { seed: 20, numRuns: 1000 };

describe("parseJson", () => {
  test.each([
    ["9007199254740991", 9007199254740991],
    ["-9007199254740991", -9007199254740991],
    ["9007199254740992", 9007199254740992n],
    [
      "[-9007199254740993,1e300,12345678901234567890.5,1e-12345678901234567890]",
      [-9007199254740993n, 1e300, 12345678901234567e3, 0],
    ],
    [
      '["\\\\",12345678901234567890,"\\", 12345678901234567890"]',
      ["\\", 12345678901234567890n, '", 12345678901234567890'],
    ],
    [
      '{"a":1,"a":12345678901234567890,"12345678901234567890":-0}',
      { a: 12345678901234567890n, "12345678901234567890": -0 },
    ],
    [`1${"0".repeat(400)}`, 10n ** 400n],
  ])("reads %s", (text, value) => {
    expect(parseJson(text)).toEqual(value);
  });

  test("tells apart integers that round alike, where keys change their order", () => {
    const [first, second] = [2n ** 64n + 1n, 2n ** 64n + 2n];
    expect(parseJson(`{"2":${first},"1":${second},"big":1E+300}`)).toEqual({ 2: first, 1: second, big: 1e300 });
    expect(parseJson(`{"a":0,"b":${first},"a":${second}}`)).toEqual({ a: second, b: first });
    expect(parseJson(`[-1e400,{"a":[${first}]},9007199254740991.9,${second}]`)).toEqual([
      -Infinity,
      { a: [first] },
      2 ** 53,
      second,
    ]);
  });

  test("keeps __proto__ as a key", () => {
    const value = parseJson('{"__proto__":12345678901234567890}');
    expect([Object.entries(value), Object.getPrototypeOf(value)]).toEqual([
      [["__proto__", 12345678901234567890n]],
      Object.prototype,
    ]);
  });

  test("needs no stack for deep nesting", () => {
    const open = "[".repeat(100_000);
    let value = parseJson(`${open}12345678901234567890${"]".repeat(100_000)}`);
    while (Array.isArray(value)) [value] = value;
    expect(value).toBe(12345678901234567890n);
    expect(() => parseJson(open)).toThrow("expected a value, but the text ends");
  });

  test.each([
    ["", "expected a value, but the text ends", 1, 1],
    ['{\r\n  "a": 1,\r\n}', 'expected a key in double quotes, but found "}"', 3, 1],
    ['{"a" 1}', 'expected ":", but found "1"', 1, 6],
    ["[01]", 'expected "," or "]", but found "1"', 1, 3],
    ['"a\nb"', 'expected a closing quote, but found "\\n"', 1, 3],
    ['"\\x"', "a string has an invalid escape", 1, 2],
    ["{} {}", 'expected nothing more, but found "{"', 1, 4],
    [`[${"9".repeat(10_001)}]`, "an integer is past the limit of 10,000 digits", 1, 2],
  ])("says where and why text is bad (%#)", (text, reason, line, column) => {
    expect(() => parseJson(text)).toThrow(expect.objectContaining({ reason, line, column }));
  });

  test("finds the fault in whatever JSON.parse refuses", () => {
    const damage = fc.tuple(fc.json(), fc.nat(), fc.constantFrom(...'"\\,:[]{}-.e0 \n'));
    const property = fc.property(damage, ([text, place, character]) => {
      const at = place % text.length;
      const damaged = text.slice(0, at) + character + text.slice(at + 1);
      fc.pre(tryParseJson(damaged) === undefined);
      expect(() => parseJson(damaged)).toThrow(expect.objectContaining({ name: "JsonError" }));
      // A fault that is found inside valid text would be a false one.
      expect(() => parseJson(`${text} ?`)).toThrow(expect.objectContaining({ offset: text.length + 1 }));
    });
    fc.assert(property, SEEDED);
  });
});

describe("stringifyJson", () => {
  test("round-trips long integers among any values", () => {
    const long = fc.bigInt({ min: 2n ** 53n, max: 2n ** 130n });
    const property = fc.property(fc.string(), long, fc.dictionary(fc.string(), fc.integer()), (text, integer, rest) => {
      const value = { text, integers: [integer, -integer, String(integer)], rest };
      expect(parseJson(stringifyJson(value))).toEqual(value);
    });
    fc.assert(property, SEEDED);
  });

  test("otherwise writes as JSON.stringify does", () => {
    expect(stringifyJson({ at: new Date(0), gone: undefined, n: [1n] }, 1)).toBe(
      '{\n "at": "1970-01-01T00:00:00.000Z",\n "n": [\n  1\n ]\n}',
    );
    expect(() => stringifyJson(() => {})).toThrow("JSON has no form for a value of type function");
  });
});

test("parseJsonLines skips blank lines, and places an error in the whole text", () => {
  expect(parseJsonLines('1\r\n\r\n{"a":12345678901234567890}')).toEqual([1, { a: 12345678901234567890n }]);
  expect(() => parseJsonLines("1\n\n[2,]\n")).toThrow(expect.objectContaining({ line: 3, column: 4 }));
});

test("decodeText recognises marks and UTF-16, and is strict unless told otherwise", () => {
  const wide = (text) => Buffer.from(text, "utf16le");
  for (const bytes of [Buffer.from("\ufeff[é]"), wide("\ufeff[é]"), wide("\ufeff[é]").swap16(), wide("[é]").swap16()]) {
    expect(decodeText(bytes)).toBe("[é]");
  }
  const broken = Buffer.from("a\nb\xff", "latin1");
  expect(() => decodeText(broken)).toThrow("a byte is not valid UTF-8 at line 2, column 2");
  expect(decodeText(broken, { lenient: true })).toBe("a\nb\ufffd");
});

describe("decodeText with a charset", () => {
  const wide = Buffer.from("[é]", "utf16le");

  test.each([
    ["Windows-1252", Buffer.from([0x80, 0xe9]), "€é"],
    ["utf-16", wide, "[é]"],
    ["utf-16", Buffer.from(wide).swap16(), "[é]"],
    [undefined, wide, "[é]"],
    [undefined, Buffer.from("a\0b"), "a\0b"],
    ["latin1", Buffer.from("\ufeffé"), "é"],
    ["no-such-charset", Buffer.from("plain"), "plain"],
  ])("reads %s (%#)", (charset, bytes, text) => {
    expect(decodeText(bytes, { charset })).toBe(text);
  });

  test("refuses other than ASCII under an unknown one, unless it is lenient", () => {
    const bytes = Buffer.from("é");
    expect(() => decodeText(bytes, { charset: "klingon" })).toThrow('the charset "klingon" is unknown');
    expect(decodeText(bytes, { charset: "klingon", lenient: true })).toBe("é");
  });
});

test("a float that rounds past 2^53 stays a number, where a repeated key forces a second reading", () => {
  expect(parseJson('{"a":1,"a":1e300,"b":12345678901234567890,"c":"text"}')).toEqual({
    a: 1e300,
    b: 12345678901234567890n,
    c: "text",
  });
});

test("stringifyJson refuses a promise at any depth", () => {
  expect(() => stringifyJson({ user: [Promise.resolve(1)] })).toThrow("Is an `await` missing?");
});

test("stringifyJson writes a bigint as a number even where a program has given bigints a toJSON", () => {
  BigInt.prototype.toJSON = function () {
    return String(this);
  };
  try {
    expect(stringifyJson({ id: 2n ** 64n, text: "1" })).toBe('{"id":18446744073709551616,"text":"1"}');
  } finally {
    delete BigInt.prototype.toJSON;
  }
});
