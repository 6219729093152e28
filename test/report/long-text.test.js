// Texts of several lines, regexes on long texts, and strings that look alike.
import { match } from "restest";
import { afterEach, describe, expect, test, vi } from "vitest";
import { reportOf } from "../support/verdicts.js";

afterEach(() => vi.unstubAllEnvs());

const lines = Array.from({ length: 40 }, (_, n) => `row ${n + 1}`);
const text = lines.join("\n");
const withLine = (line) => lines.with(19, line).join("\n");
const flat = (pattern, value) => reportOf(pattern, value).replace(/\s+/g, " ");

describe("text of several lines", () => {
  test("shows the lines that differ, with their numbers and context", () => {
    expect(reportOf(match`${text}`, withLine("row 2O"))).toContain(`  $: the text differs at line 20 (- expected, + got)
        18 │ row 18
        19 │ row 19
      - 20 │ row 20
      + 20 │ row 2O
        21 │ row 21
        22 │ row 22`);
  });

  test.each([
    [text, text.replaceAll("\n", "\r\n"), "only the line ends differ: expected \\n, got \\r\\n"],
    [text, `${text}\n`, "it has an extra final newline"],
    [`${text}\n`, text, "it lacks the final newline"],
    ["ok", "ok\n", "it has an extra final newline"],
    [text, withLine("row 20  "), "+ 20 │ row 20··"],
    [text, withLine("r\u043ew 20"), "Cyrillic U+043E"],
    [text, "", "35 more lines"],
    [withLine(`${"x".repeat(500)}a`), withLine(`${"x".repeat(500)}b`), "xxb"],
  ])("names a difference that is hard to see (%#)", (wanted, actual, words) => {
    expect(flat(match`${wanted}`, actual)).toContain(words);
  });

  test("tells apart two lines that differ in a credential", () => {
    const report = reportOf(match`${withLine("token=hunter1")}`, withLine("token=hunter2"));
    expect(report).toContain("+ 20 │ token=[redacted] (differs in what is hidden)");
    expect(report).not.toContain("hunter");
  });
});

describe("a regex on a long text", () => {
  test("shows the nearest line", () => {
    expect(reportOf(match`/Total: \d+ EUR/`, withLine("Totl: 12 EUR"))).toContain("20 │ Totl: 12 EUR");
    expect(flat(match`/^row 20$/`, text)).toContain("line 20, which would match with the `m` flag");
    expect(flat(match`/welcome/`, text)).toContain("nothing in its 40 lines matches");
  });

  test("shows what a negated one found", () => {
    expect(reportOf(match`!${/err\w+/g}`, withLine("an error here"))).toContain(
      "20 │ an error here\n         │    ^^^^^",
    );
    expect(flat(match`!(/x{3}/ | /error/)`, `${"ok ".repeat(5000)}error`)).toContain("found at character 15,001");
  });
});

test("quoted lines are redacted, escaped and cut to fit, however far into the text", () => {
  vi.stubEnv("COLUMNS", "80");
  const start = "filler\n".repeat(20_000);
  const body = `${start}{"password":"hunter2"} \u001b[2J error ${"東".repeat(100)}\nend`;
  for (const pattern of [
    match`!/error/`,
    match`!/unter/`,
    match`/password!/`,
    match`${`${start}{"password":"x"}\nend`}`,
  ]) {
    const report = reportOf(pattern, body);
    expect(report).toContain("20001 │");
    expect(report).not.toContain("hunter2");
    expect(report).not.toContain("\u001b");
    for (const line of report.split("\n")) expect(line.replaceAll("東", "xx").length).toBeLessThanOrEqual(80);
  }
});

test.each([
  ["paypal", "p\u0430ypal", ['"p\\u0430ypal"', "a Cyrillic U+0430 at character 2 in place of U+0061"]],
  ["a b c", "a\u00a0b c\u200b", ["U+00A0 at character 2", "U+200B at character 6"]],
  ["a\u200db", "ab", ["it lacks an invisible U+200D"]],
  ["it's", "it\u2019s", ["U+2019"]],
  ["сор", "coр", ["U+0441", "U+0063"]],
  ["é", "e\u0301", ["another Unicode form", "U+0301", "U+00E9"]],
])("%s and %s are told apart by their code points", (wanted, actual, phrases) => {
  for (const phrase of phrases) expect(flat(match`${wanted}`, actual)).toContain(phrase);
});

test("so is the closest of several literals", () => {
  expect(flat(match`"admin" | "user"`, "\u0430dmin")).toContain(
    '"\\u0430dmin" (the closest is "admin"; it has a Cyrillic U+0430',
  );
});

test("strings that plainly differ get no code points", () => {
  expect(reportOf(match`"東京"`, "大阪")).not.toContain("U+");
});

test.each([
  ["Ada", "Zoë"],
  ["dog", "дом"],
  ["abc", "日本語"],
])("%s and %s do not look alike, so they are printed as they are", (wanted, actual) => {
  expect(flat(match`${wanted}`, actual)).toMatch(new RegExp(`expected "${wanted}", got "${actual}"$`));
});

test("a string that is the base64 of the one expected names the view", () => {
  expect(flat(match`"bar"`, "YmFy")).toContain("that is its base64, which `base64(…)` decodes");
});
