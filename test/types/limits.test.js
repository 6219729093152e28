// Large patterns are inferred in full up to the limits in docs/types.md. Past them they get loose, and never an error.
import { match } from "restest";
import { beforeAll, expect, test } from "vitest";
import { COMPILERS, compile, SAME, typedProject } from "../support/compile.js";

const LEAF = "x @ -1.5e-3";
const times = (count, part, separator = "") => Array.from({ length: count }, (_, at) => part(at)).join(separator);
const nested = (levels, [open, close], leaf = LEAF) =>
  times(levels, (at) => open.replace("#", at)) + leaf + close.repeat(levels);

const SIMPLE_LEVELS = [
  ["{ a: ", ", .. }"],
  ["User < a: ", " >"],
  ["[", ", ..]"],
  ["Some(", ")"],
  ["& ", ""],
  ["b# @ ", ""],
];
const DOUBLE_LEVELS = [
  ["{ a: [", "] }"],
  ["{ b# @ ", ", .. }"],
  ["b# @ [", "]"],
  ["E::A(1, ", ")"],
];
const COSTLY_LEVELS = [
  ["b# as Vec<", ">"],
  ["HashMap<String, ", ">"],
  ["_ & $Address { a?: ", ", .. }"],
  ["(_ & unordered(1, ", "))"],
];

const INFERRED = [
  ...SIMPLE_LEVELS.map((level) => nested(20, level)),
  ...DOUBLE_LEVELS.map((level) => nested(10, level)),
  `{ ${times(99, (at) => `field_${at}: name_${at} @ Vec<Option<String>>,\n    `)} ${LEAF} }`,
  `{ ${times(299, (at) => `f${at}, `)} ${LEAF} }`,
  `[${times(299, () => "1,")} ${LEAF}]`,
  times(300, () => LEAF, " | "),
  `[/${"a".repeat(290)}/, "${"\\n".repeat(290)}", "${"a ".repeat(2000)}", ${LEAF}]`,
  `${times(30, () => "    // A comment.\n")} ${LEAF}`,
];

const LOOSE = [
  nested(30, ["[", "]"]),
  nested(190, ["{ a: ", "}"]),
  nested(190, ["& ", ""]),
  `{ ${times(1200, (at) => `f${at},`)} ${LEAF} }`,
  `[${times(1200, () => "1,")} ${LEAF}]`,
  `x @ (${times(1200, () => "1", "|")})`,
  `x @ ${"a::".repeat(1200)}String`,
  `[${"w".repeat(5000)}, ${LEAF}]`,
  `[0.${"1_".repeat(2000)}, ${LEAF}]`,
  `[/${"a".repeat(1200)}/, ${LEAF}]`,
  `["${"\\n".repeat(1200)}", ${LEAF}]`,
  `${"\n".repeat(1200)}${LEAF}`,
  `${"/*".repeat(1200)}${"*/".repeat(1200)}${LEAF}`,
  `["${"a".repeat(10_000)}", ${LEAF}]`,
];

/** At some depth each of these turns loose. On the way there, none may be an error. */
const DEEPENING = [...DOUBLE_LEVELS, ...COSTLY_LEVELS].flatMap((level) =>
  Array.from({ length: 10 }, (_, at) => `all @ ${nested(6 + 2 * at, level)}`),
);

const OPENING = `${SAME} import { match, patterns } from "restest"; import { z } from "zod"; const holes = { Address: z.object({ a: z.unknown() }) };`;
const callOf = (text) => `match(${JSON.stringify(text)}, holes)(0)`;
const LINES = [
  ...INFERRED.map((text) => `same<number>()(${callOf(text)}.x);`),
  ...LOOSE.map((text) => `same<Record<string, unknown>>()(${callOf(text)});`),
  ...DEEPENING.map((text, at) => `export const deep${at} = ${callOf(text)}; deep${at}.x;`),
  ...Array.from({ length: 25 }, (_, levels) => {
    const text = nested(levels, ["{ a: ", " }"], "x @ Deep");
    const names = `{ Deep: ${JSON.stringify(nested(10, ["[", "]"], `-1.${levels}e-3`))} }`;
    return `patterns(${names})(${JSON.stringify(text)})(0).x;`;
  }),
];

let folder;
beforeAll(() => {
  folder = typedProject();
});

test("all of them are valid patterns", () => {
  for (const text of [...INFERRED, ...LOOSE, ...DEEPENING])
    expect(match(text, { Address: Object }).names).toContain("x");
});

test.each(COMPILERS)("%s infers each, or falls back", (compiler) => {
  const errors = compile(folder, compiler, { "limits.mts": [OPENING, ...LINES].join("\n") });
  expect(errors.map(({ line, message }) => `${LINES[line - 2]?.slice(0, 150)}: ${message.slice(0, 150)}`)).toEqual([]);
});
