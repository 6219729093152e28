// Holds the editor's TextMate grammar to the library's own lexer and parser.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { FORMS } from "../../src/compiler/forms/table.ts";
import { HOLE_MARK, templateSource } from "../../src/lexer/source.ts";
import { tokenize } from "../../src/lexer/tokens.ts";
import { parse } from "../../src/parser/parse.ts";
import { FORM_EXAMPLES } from "../support/form-examples.js";
import { scopesOf } from "./highlight.js";

const CATEGORIES = Object.entries({
  hole: /^meta\.template\.expression/,
  comment: /^comment/,
  regex: /^string\.regexp/,
  string: /^string\.quoted/,
  key: /^variable\.other\.property/,
  binding: /^variable\.other\.constant\.binding/,
  number: /^constant\.numeric/,
  name: /^(?:support\.type\.primitive|entity\.name\.type|support\.function|constant\.language)/,
  keyword: /^(?:keyword\.control|storage\.modifier)/,
});

function categoryOf(scopes) {
  const inPattern = scopes.slice(scopes.indexOf("meta.embedded.block.restest"));
  if (inPattern[0] !== "meta.embedded.block.restest") return "code";
  return CATEGORIES.find(([, scope]) => inPattern.some((name) => scope.test(name)))?.[0] ?? "mark";
}

function nodesIn(part) {
  if (typeof part !== "object" || part === null) return [];
  return [...(part.span ? [part] : []), ...Object.values(part).flatMap(nodesIn)];
}

/** What the lexer and the parser take each token for. */
function expectedTokens(source) {
  const nodes = nodesIn(parse(source));
  const heads = new Set(nodes.map(({ head }) => head));
  return tokenize(source).map(({ tokenType: { name: type }, image, startOffset }) => {
    const here = nodes.filter(({ span }) => span.start === startOffset);
    const token = (category) => ({ image, startOffset, category });
    if (type === "HOLE") return token("hole");
    if (here.some(({ kind, shorthand, key }) => kind === "field" && !shorthand && typeof key === "string"))
      return token("key");
    if (type !== "WORD") return token({ STRING: "string", NUMBER: "number", REGEX: "regex" }[type] ?? "mark");
    if (here.some((node) => "spelling" in node && "name" in node)) return token("binding");
    const name = nodes.find(({ kind, span }) => kind === "name" && span.start <= startOffset && startOffset < span.end);
    if (!name) return token(["ref", "mut", "if", "as"].includes(image) ? "keyword" : "name");
    const isBuiltIn = ["word", "presence"].includes(FORMS[image]?.kind);
    const binds = name.path.length === 1 && !heads.has(name) && !isBuiltIn && !/^\p{Lu}/u.test(image);
    return token(binds ? "binding" : "name");
  });
}

const manual = readFileSync(new URL("../../grammar.md", import.meta.url), "utf8");
const prose = manual.replace(/^```[\s\S]*?^```$/gm, "");
const examples = [
  ...Array.from(manual.matchAll(/\(\* (.*) \*\)$/gm), ([, text]) => text),
  ...Array.from(manual.matchAll(/\bmatch`([^`]+)`[(;]/g), ([, text]) => text),
  ...Array.from(prose.matchAll(/(?<!`)`([^`\n]+)`(?!`)/g), ([, text]) =>
    text.replaceAll("\\|", "|").replaceAll("…", ".."),
  ),
  ...Object.values(FORM_EXAMPLES).map(({ text }) => text),
];

/** The examples that are patterns, each as a tag's text. A hole is as long in the tag as in the lexer's source. */
const patterns = [...new Set(examples)].flatMap((text) => {
  const source = templateSource(text.split(/\$\{[^}]*\}|(?<![\w"])\$\w+/));
  try {
    return [{ text: source.text.replaceAll(HOLE_MARK, "${x}"), tokens: expectedTokens(source) }];
  } catch {
    return [];
  }
});

test("grammar.md has examples to compare", () => {
  expect(patterns.length).toBeGreaterThan(180);
});

describe.each(["source.ts", "source.js"])("in %s", (language) => {
  test("each token of every example has the scope of what the parser takes it for", async () => {
    const wrong = [];
    for (const { text, tokens } of patterns) {
      const lead = "const p = match`";
      const scopes = await scopesOf(`${lead}${text}\`; after()`, language);
      for (const { image, startOffset, category } of tokens) {
        const ends = [startOffset, startOffset + image.length - 1].map((at) => categoryOf(scopes[lead.length + at]));
        // The `!` of `todo!()` is coloured with its name.
        const isMacro = image === "!" && text.startsWith("todo!", startOffset - 4);
        if (!isMacro && ends.some((found) => found !== category))
          wrong.push(`${text}: ${image} is ${category}, not ${ends}`);
      }
      expect(scopes.at(-4).at(-1), text).toMatch(/^entity\.name\.function/);
    }
    expect(wrong).toEqual([]);
  });
});

test.each([
  ["match`{ role: admin }`", "admin", "binding"],
  ['match`{ role: "admin" }`', "admin", "string"],
  ["match`{ email, number, Name }`", "number", "binding"],
  ["match`1 /* a /* b */ still */ | 2`", "still", "comment"],
  ["match`1 // a \\` note\n| 2`", "note", "comment"],
  ['match`"a ${user.id} b"`', "user", "hole"],
  ["match`${match`[inner]`}`", "inner", "hole"],
  ["match<{ id: string }>`{ id, key: 1 }`", "key", "key"],
  ["match<{\n  id: string;\n}>`{\n  key: 1,\n}`", "key", "key"],
  ["contract.match`User { key: 1 }`", "key", "key"],
  ['match`{ a: ["unclosed`; after()', "after", "code"],
  ["match`1 // note`; after()", "after", "code"],
  ["rematch`word`", "word", "code"],
  ["// match`word`", "word", "code"],
  ['"match`word`"', "word", "code"],
  ["match < a > `word`.length ? 1 : after", "after", "code"],
])("in %j, %s is %s", async (source, word, category) => {
  expect(categoryOf((await scopesOf(source))[source.lastIndexOf(word)])).toBe(category);
});

test("a hole is ordinary code, and a regex's named group is a binding", async () => {
  const source = "match`[${find(7)}, /(?<year>\\d+)/]`";
  const scopes = await scopesOf(source);
  expect(scopes[source.indexOf("find")].at(-1)).toBe("entity.name.function.ts");
  expect(scopes[source.indexOf("year")].at(-1)).toBe("variable.other.constant.binding.restest");
});

test.each(['r"a\\\\', "a \\` b", "{ a \\` }"])("the template ends where JavaScript ends it, after %s", async (text) => {
  const source = `match\`${text}\`;\nconst z = 1;`;
  expect((await scopesOf(source))[source.indexOf("const")]).toContain("storage.type.ts");
});
