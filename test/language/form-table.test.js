// What every row of the table of built-in forms has to bring with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { match, patterns } from "restest";
import { describe, expect, test } from "vitest";
import { SIMPLE_VIEW } from "../../src/compiler/forms/form.ts";
import { FORMS } from "../../src/compiler/forms/table.ts";
import { FORM_EXAMPLES } from "../support/form-examples.js";
import { ROOT } from "../support/packed.js";
import { rejects } from "../support/verdicts.js";
import { TABLE } from "../types/table.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

// Every other form came later, and must leave the patterns that people have written as they are.
const FIRST_WORDS = `_ absent None String string str bool boolean Boolean number Number f32 f64 char u8 i8 u16 i16 u32
  i32 u64 i64 u128 i128 usize isize Uuid DateTime IsoDate Email Url Some Ok Err Vec HashMap Option each contains
  unordered len`.split(/\s+/);

describe.each(Object.entries(FORMS))("%s", (word, form) => {
  const { text, matches, differs } = FORM_EXAMPLES[word] ?? {};

  test("has an example in form-examples.js, which matches one value and not the other", () => {
    expect(text).toContain(word);
    expect(match(text).test(matches)).toBe(true);
    rejects(match(text), differs);
    expect(String(match(text))).toBe(text);
  });

  test("is in grammar.md", () => {
    // The integer types are given as a range.
    expect(read("grammar.md")).toMatch(/^[ui]\d+$/.test(word) ? /`u8` … `u128`/ : new RegExp(`\`${word}[\`(<]`));
  });

  test("under `!`, lets null pass only if it demands no kind of value", () => {
    const negated = match(`!${text.replace(/\w+ @ /g, "").replace(/(?<!\.) \}/g, ", .. }")}`);
    const { demands } = form;
    expect(negated.test(matches)).toBe(false);
    expect(negated.test(null)).toBe(!demands && !match(text).test(null));
  });

  if (form.kind === "wrapper") {
    test("binds arrays if its row says that it collects", () => {
      expect(Array.isArray(match(text)(matches).x)).toBe(form.collects);
    });
  }

  if (!FIRST_WORDS.includes(word)) {
    test("has a row in test/types/table.js", () => {
      expect(TABLE.flatMap((row) => row.text.match(/\w+/g))).toContain(word);
    });

    test("gives way to a binding, a label or a declared name of the same word", () => {
      expect(match(`${word} @ _`)(1)).toEqual({ [word]: 1 });
      expect(match(`${word} { .. }`).test({})).toBe(true);
      expect(patterns({ [word]: "7" })(`${word}(7)`).test(7)).toBe(true);
    });
  }
});

test("every form that a file defines, and every example, has a row in the table", async () => {
  const files = readdirSync(join(ROOT, "src/compiler/forms"));
  const modules = await Promise.all(files.map((file) => import(join(ROOT, "src/compiler/forms", file))));
  const rows = new Set([...Object.values(FORMS), SIMPLE_VIEW]);
  const unlisted = modules.flatMap(Object.entries).filter(([, value]) => value.claim && !rows.has(value));
  expect(unlisted.map(([name]) => name)).toEqual([]);
  expect(Object.keys(FORM_EXAMPLES).filter((word) => !(word in FORMS))).toEqual([]);
});

test("no switch over nodes has a default, in which a new kind could hide", () => {
  const files = ["src/compiler", "src/parser", "src/tools/inspect"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  expect(files.filter((file) => file.endsWith(".ts") && /^\s+default:/m.test(read(file)))).toEqual([]);
});
