import { readFileSync } from "node:fs";

/** The rows of a file in test/cases. */
export function readCases(name) {
  const text = readFileSync(new URL(`../cases/${name}.jsonl`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Calls a tag as a template with this raw text would. */
export function asTag(tag, text, ...holes) {
  const chunks = [text].flat();
  return tag(Object.assign([...chunks], { raw: chunks }), ...holes);
}

/** What a function throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}
