import { match } from "restest";
import { expect, test } from "vitest";
import { accepts, rejects, reportOf } from "../support/verdicts.js";

const oneLine = (pattern, value) => reportOf(pattern, value).replace(/\s+/g, " ");
const PAGE = "<h1>Shop</h1>\n<p>Your order has shipped.</p>\n<p>Thank you</p>";

test("the text is taken as it stands, written out or in a hole", () => {
  const text = "a.*(";
  accepts(match`starts_with("a.") & ends_with("${text}") & includes(${text})`, "a.*(");
  rejects(match`starts_with("a.")`, "ab", "ba.", "A.", "a", "");
  rejects(match`ends_with(".a")`, "ba", ".ab", ".a\n");
  rejects(match`includes(${text})`, "abc(");
});

test.each(["starts_with", "ends_with", "includes"])("%s takes only strings, also under `!`", (word) => {
  accepts(match(`!${word}("1")`), "2");
  for (const text of [`${word}("1")`, `!${word}("1")`]) rejects(match(text), 1, ["1"], null, Buffer.from("1"));
  rejects(match(`{ a: !${word}("1"), .. }`), {});
});

test.each(["starts_with", "ends_with", "includes"])("%s refuses empty text, and what is no text", (word) => {
  expect(() => match(`${word}("")`)).toThrow("This text is empty");
  expect(() => match(`${word}($text)`, { text: "" })).toThrow("This text is empty");
  expect(() => match(`${word}($text)`, { text: 7 })).toThrow("takes a string here, but was given 7");
  expect(() => match(`${word}(/a/)`)).toThrow("takes a value, not a pattern");
  expect(() => match(`${word}(name)`)).toThrow('Write `"name"` for the text');
});

test("a report says when the text is there in another case or place", () => {
  expect(oneLine(match`includes("tea")`, "Green Tea")).toContain("in another case");
  expect(oneLine(match`ends_with(".png")`, "a.png.txt")).toContain("not at its end");
});

test("a report quotes the line of a long text that matters", () => {
  expect(oneLine(match`includes("order was shipped")`, PAGE)).toMatch(/the nearest is at line 2.*2 │ <p>Your order/);
  expect(oneLine(match`!includes("Thank")`, PAGE)).toMatch(/found at line 3.*3 │ <p>Thank you/);
  expect(oneLine(match`ends_with("you.</p>")`, PAGE)).toContain("it differs at line 3");
  expect(oneLine(match`starts_with("<h1>Shed")`, PAGE)).toContain("it differs at line 1");
});

test("`contains` on a string points to `includes`", () => {
  expect(oneLine(match`contains("ell")`, "hello")).toContain("write `includes(…)`");
  expect(oneLine(match`!contains("ell")`, "hi")).toContain("write `includes(…)`");
  expect(oneLine(match`contains("ell")`, 7)).not.toContain("includes");
});
