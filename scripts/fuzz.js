// Feeds mutated patterns and odd values to the build. Every outcome has to be a verdict or one of our errors.
//   npm run fuzz -- [seconds] [seed]
import { inspect } from "node:util";
import fc from "fast-check";
import { decoder, MatchError, match, PatternError, patternOf, patterns, variants } from "restest";
import { patternText, smallValue } from "../test/support/arbitraries.js";
import { asTag, readCases } from "../test/support/cases.js";
import { FORM_EXAMPLES } from "../test/support/form-examples.js";
import { HOLES, NAMES } from "../test/support/given.js";
import { ODD_VALUES } from "../test/support/odd-values.js";

const [seconds = 600, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
const SLOW_MILLISECONDS = 2000;

const Words = decoder((text) => text.split(" "));
const declared = patterns({ ...NAMES, E: variants(), T: variants({ tag: "a" }), Words });
const holes = { ...HOLES, inner: match`{ a: inner } | [inner]` };
const cases = [...readCases("rust"), ...readCases("language")];

const PIECES = [
  ..."{ } < > [ ] ( ) , : :: ? @ | & ! != .. ..= if as ref mut _ r# b' \" ' \\ / /* // $ $one - 0x 1e 9007199254740993 Vec< todo todo!()".split(
    " ",
  ),
  ...["\n", "\r\n", "\t", "\0", "\u2028", "\ud800", "😀", "名", "__proto__", "[".repeat(30), "!".repeat(150)],
];
const edit = fc.record({
  at: fc.nat(),
  length: fc.nat(4),
  insert: fc.option(fc.constantFrom(...PIECES), { freq: 3 }),
  copies: fc.nat(2),
});

function mutated(text, edits) {
  return edits.reduce((current, { at, length, insert, copies }) => {
    const start = at % (current.length + 1);
    return (
      current.slice(0, start) +
      (insert ?? current.slice(start, start + length).repeat(copies)) +
      current.slice(start + length)
    );
  }, text);
}

/** The value with one of its parts replaced. */
function grafted(value, steps, graft) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (steps.length === 0 || keys.length === 0) return graft;
  const key = keys[steps[0] % keys.length];
  const part = grafted(value[key], steps.slice(1), graft);
  return Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part };
}

// A generated pattern seldom meets a value that its view can decode, so each form also comes with its own value.
const formUses = [
  ...Object.values(FORM_EXAMPLES).map(({ text, matches }) => ({ pattern: text, value: matches })),
  { pattern: "Words([x @ _, ..])", value: "a b" },
  { pattern: `xpath("concat(//a/@id, sum(//b[. > 1]))", x @ _)`, value: '<a id="1"><b>2</b></a>' },
  { pattern: "{ a: todo!(), .. }", value: { a: [1] } },
];
const formUse = fc
  .tuple(fc.constantFrom(...formUses), patternText, fc.array(edit, { maxLength: 2 }))
  .chain(([{ pattern, value }, inner, edits]) =>
    fc.record({
      pattern: fc.constantFrom(pattern, ...[inner, "todo!()"].map((text) => pattern.replace(/x @ \w+/, () => text))),
      value: fc.constantFrom(value, typeof value === "string" ? mutated(value, edits) : value),
    }),
  );

const input = fc.record({
  base: fc.oneof(fc.constantFrom(...cases), fc.record({ pattern: patternText, value: smallValue }), formUse),
  edits: fc.oneof(fc.constant([]), fc.array(edit, { maxLength: 3 })),
  odd: fc.constantFrom(...Object.keys(ODD_VALUES)),
  steps: fc.array(fc.nat(), { maxLength: 3 }),
  holeAt: fc.oneof({ weight: 4, arbitrary: fc.constant(null) }, fc.nat()),
  columns: fc.constantFrom(1, 20, 59, 60, 100, 300),
});

const counts = { patterns: 0, refused: 0, matches: 0, mismatches: 0 };
const unreached = new Set([...Object.keys(FORM_EXAMPLES), "Words", "todo"]);

function requireThat(condition, what) {
  if (!condition) throw new Error(what);
}

function isExpected(error, mayPassOn) {
  const isOurs = /\/dist\//.test(inspect(error).split("\n")[1] ?? "");
  if (mayPassOn && !isOurs) return true;
  return error instanceof PatternError || (error instanceof TypeError && /await/.test(error.message));
}

function tryValue(pattern, value, mayPassOn) {
  try {
    const verdict = pattern.test(value);
    const { ok, error } = pattern.ensure(value);
    requireThat(verdict === ok, "test and ensure disagree");
    counts[ok ? "matches" : "mismatches"]++;
    if (ok) return;
    requireThat(error instanceof MatchError && error.mismatches.length > 0, "a failure has no mismatch");
    requireThat(error.message.length < 100_000, "the report is too long");
    requireThat(!/(?!\n)[\p{Cc}\p{Cs}]/u.test(error.message), "the report has a control character or a lone surrogate");
    pattern["~standard"].validate(value);
  } catch (error) {
    if (!isExpected(error, mayPassOn)) throw error;
  }
}

function tryInput({ base, edits, odd, steps, holeAt, columns }) {
  process.env.COLUMNS = String(columns);
  const text = mutated(base.pattern, edits);
  const cut = holeAt === null ? undefined : holeAt % (text.length + 1);
  const tag = cases.includes(base) ? match : declared;
  const value = grafted(base.value, steps, ODD_VALUES[odd]);
  counts.patterns++;
  let pattern;
  try {
    pattern = cut === undefined ? tag(text, holes) : asTag(tag, [text.slice(0, cut), text.slice(cut + 1)], value);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    requireThat(!/(?!\n)[\p{Cc}\p{Cs}]/u.test(error.message), "the error has a control character or a lone surrogate");
    counts.refused++;
    return;
  }
  const printed = String(pattern);
  for (const word of printed.match(/\w+/g) ?? []) unreached.delete(word);
  if (cut === undefined && !text.includes("$")) requireThat(String(tag(printed)) === printed, "printing is not stable");
  // Under `!`, an exception from a hole or a schema is passed on, whether its own or that of a getter that it read.
  const mayPassOn = text.includes("!") && (cut !== undefined || /\$fails|\$number|Lenient/.test(text));
  tryValue(pattern, base.value, mayPassOn);
  tryValue(pattern, value, mayPassOn);
  if (counts.patterns % 20 === 0 && !(value === ODD_VALUES[odd] && /promise|^a (revoked )?proxy/.test(odd)))
    requireThat(match(patternOf(value)).test(value), "patternOf does not match");
}

process.env.NO_COLOR = "1";
const findings = new Map();
const deadline = Date.now() + seconds * 1000;
for (let batch = 0; Date.now() < deadline; batch++) {
  for (const sample of fc.sample(input, { seed: seed + batch, numRuns: 500 })) {
    // Processor time, so that a busy machine makes no findings.
    const start = process.cpuUsage();
    try {
      tryInput(sample);
      requireThat(process.cpuUsage(start).user / 1000 < SLOW_MILLISECONDS, "it is slow");
    } catch (error) {
      const kind = inspect(error).split("\n", 2).join("\n");
      if (!findings.has(kind))
        console.log(
          `${kind}\n${inspect({ ...sample, text: mutated(sample.base.pattern, sample.edits) }, { depth: 5, breakLength: 200 })}\n`,
        );
      findings.set(kind, sample);
    }
  }
}
console.log(`seed ${seed}, ${seconds} s:`, counts, `${findings.size} findings`);
if (unreached.size > 0) console.log(`No valid pattern used: ${[...unreached].join(", ")}`);
process.exitCode = findings.size > 0 ? 1 : 0;
