import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { selectAll } from "css-select";
import fc from "fast-check";
import fontoxpath from "fontoxpath";
import { parse } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import { Context, match, PatternError } from "restest";
import { parseXmlDocument } from "slimdom";
import { describe, expect, onTestFinished, test } from "vitest";
import { node } from "../support/process.js";
import { accepts, rejects, reportOf } from "../support/verdicts.js";

const oneLine = (pattern, value) => reportOf(pattern, value).replace(/\s+/g, " ");
const byXPath = (expression, xml) => match`xpath(${expression}, found @ ([] | _))`(xml).found;
const byCss = (selector, html) => match`css(${selector}, found @ ([] | _))`(html).found;

/** Markup of nested elements with the given names, each with an `id` of its own. */
function trees(...names) {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.tuple(
      fc.constantFrom(...names),
      fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 4 })),
    ),
  }));
  return fc.array(tree, { maxLength: 5 }).map((roots) => {
    let id = 0;
    const write = ([name, children]) => `<${name} id="${++id}">${id}${children.map(write).join(" ")}</${name}>`;
    return `<main id="0">${roots.map(write).join("")}</main>`;
  });
}

describe("xpath", () => {
  const FEED = `<?xml version="1.0"?>
    <feed xmlns="urn:feed" xmlns:atom="urn:atom" xml:lang="en">
      <atom:link atom:rel="self">me</atom:link>
      <item id="1"><link>a</link><name> Ada  L </name><price>1.5</price></item>
      <item id="2"><link>b</link><name>B &amp; <![CDATA[<b>]]></name><price>2</price></item><!--end-->
    </feed>`;

  test.each([
    ["//item/@id", ["1", "2"]],
    ["/feed/item[2]/name/text()", ["B & <b>"]],
    ["//item[@id = 1]/name", [" Ada  L "]],
    ["//link", ["a", "b"]],
    ["//atom:link/@atom:rel", ["self"]],
    ["//atom:*", ["me"]],
    ["//*:link", ["me", "a", "b"]],
    ["//Q{urn:atom}link", ["me"]],
    ["//*[local-name() = 'link'][1]", ["me", "a", "b"]],
    ["/feed/@xml:lang", ["en"]],
    ["(//link)[last()]", ["b"]],
    ["//price | //link", ["a", "1.5", "b", "2"]],
    ["//item/(price | link)", ["a", "1.5", "b", "2"]],
    ["//item[price > 1.5]/link/string()", ["b"]],
    ["//item/(price | @id)", ["1", "1.5", "2", "2"]],
    ["//item/count(*)", ["3", "3"]],
    ["//comment()", ["end"]],
    ["//other:link", []],
    ["count(//item)", 2],
    ["sum(//price)", 3.5],
    ["number(//price)", 1.5],
    ["string(//link)", "a"],
    ["normalize-space(//name)", "Ada L"],
    ["concat(//link, '-', //price)", "a-1.5"],
    ["upper-case(//link)", "A"],
    ["//link => upper-case()", "A"],
    ["replace(//name, '\\s+', '')", "AdaL"],
    ["matches(//link, 'b')", false],
    ["tokenize(//name)", ["Ada", "L"]],
    ["abs(//price) + xs:integer(//@id)", 2.5],
    ["string-join(//link, //@id)", "a1b"],
    ["max(//price)", 2],
    ["name(/*/*)", "atom:link"],
    ["//item[contains(*, 'b')]/@id", ["2"]],
    ["string-join(//link, ',')", "a,b"],
    ["//price = 2", true],
  ])("%s", (expression, expected) => {
    expect(byXPath(expression, FEED)).toStrictEqual(expected);
  });

  test.each([
    "string(//typo)",
    "string((//typo)[1])",
    "string(//typo | //item/@typo)",
    "upper-case(normalize-space(//item/typo))",
    "concat(//link, '-', //typo)",
    "contains(//typo, 'error')",
    "sum(//typo)",
    "//typo => string()",
    "(sum(//price) + sum(//typo)) * 2",
    "//typo = 2",
  ])("%s has found nothing, so it matches only `[]`", (expression) => {
    accepts(match`xpath(${expression}, [])`, FEED);
    for (const pattern of [match`xpath(${expression}, _)`, match`!xpath(${expression}, "x")`]) {
      expect(oneLine(pattern, FEED)).toContain("found nothing");
    }
  });

  test.each([
    ["count(//typo)", 0],
    ["string(count(//typo) + 1)", "1"],
    ["boolean(//typo)", false],
    ["not(//typo = 2)", true],
    ["//typo = 2 or //price = 2", true],
    ["string((//typo, 'none')[1])", "none"],
    ["string(//item[not(typo)]/@id)", "1"],
    ["if (//typo) then string(//typo) else 'none'", "none"],
  ])("%s asks what exists, so it keeps its value", (expression, expected) => {
    expect(byXPath(expression, FEED)).toStrictEqual(expected);
  });

  test.each([
    ['xpath("//Fault/text", [_])', "the document has `s:Fault` and no `Fault`, so write that or `*:Fault`"],
    ['xpath("count(//soap:Fault)", 1)', "has `s:Fault` and no `soap:Fault`"],
    ['xpath("//s:Fault/@code", [_])', "has `s:code` and no `code`"],
  ])("%s is told of the document's prefix", (text, advice) => {
    expect(oneLine(match(text), '<s:Fault xmlns:s="urn:s" s:code="1"><text/></s:Fault>')).toContain(advice);
  });

  test("no prefix is mentioned for a name that the document has as it is written", () => {
    expect(oneLine(match`xpath("//link[@typo]", [_])`, FEED)).not.toContain("atom:link` and no");
  });

  test("selects what the engine does with the expression as it was written", () => {
    const step = fc
      .tuple(
        fc.constantFrom("/", "//"),
        fc.constantFrom("", "", "ancestor::", "following-sibling::", "preceding-sibling::", "preceding::", "parent::"),
        fc.constantFrom("a", "b", "*"),
        fc.constantFrom("", "", "[1]", "[2]", "[last()]", "[a/b]", "[@id > 3]"),
      )
      .map((parts) => parts.join(""));
    const path = fc.array(step, { maxLength: 2 }).map((steps) => `//*${steps.join("")}`);
    const expressions = fc.oneof(
      path,
      fc.tuple(path, path).map(([a, b]) => `(${a} | ${b})[position() < 4]`),
    );
    const agrees = (xml, expression) => {
      const nodes = fontoxpath.evaluateXPathToNodes(expression, parseXmlDocument(xml));
      const ids = nodes.map((found) => Number(found.getAttribute("id"))).sort((a, b) => a - b);
      expect(byXPath(`${expression}/@id`, xml)).toEqual(ids.map(String));
      expect(byXPath(`string-join(${expression}/@id, " ")`, xml)).toEqual(ids.length > 0 ? ids.join(" ") : []);
    };
    fc.assert(fc.property(trees("a", "b"), expressions, agrees), { seed: 1, numRuns: 200 });
  });

  test("reads bytes by their byte-order mark or their declaration", () => {
    const pattern = match`xpath("/a", ["é"])`;
    accepts(pattern, Buffer.from("\ufeff<a>é</a>", "utf16le"));
    accepts(pattern, Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin1"));
    expect(oneLine(pattern, Buffer.from("<a>é</a>", "latin1"))).toContain("not valid UTF-8 at line 1, column 4");
  });

  test.each([
    ["<a>\n<b></a>", 'found end tag "a" but expected "b" at line 2, column 4'],
    ["<a>&nbsp;</a>", "at line 1, column 4"],
    ["<a><b>", "at line 1, column"],
    ["", "it is empty"],
    ['{"a":1}', "it is not XML"],
    ["<html><body><hr></body></html>", "it looks like HTML"],
    ["<html><body>Bad gateway</body></html>", "it is an HTML page"],
    [`<a ${Array.from({ length: 1001 }, (_, n) => `a${n}=""`).join(" ")}/>`, "1,000 attributes"],
    ["<a>".repeat(501) + "</a>".repeat(501), "500 levels"],
  ])("refuses document %#, also under `!`", (xml, cause) => {
    for (const pattern of [match`xpath("//x", [])`, match`xpath("count(//x)", 0)`, match`!xpath("//x", ["a"])`]) {
      rejects(pattern, xml);
      expect(oneLine(pattern, xml)).toContain(cause);
    }
  });

  test("expands the document's own entities, and reads nothing outside it", async () => {
    let requests = 0;
    const server = await Context.serve((_, response) => response.end(`<!ENTITY x "${++requests}">`));
    const folder = mkdtempSync(join(tmpdir(), "restest-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    onTestFinished(() => server.close());
    writeFileSync(join(folder, "outside"), '<!ENTITY x "outside">');
    const pattern = match`xpath("/a", [text])`;
    accepts(pattern, '<!DOCTYPE a [<!ENTITY x "<b>in</b>side">]><a>&x;</a>', { text: "inside" });
    for (const url of [server.baseUrl, pathToFileURL(join(folder, "outside"))]) {
      accepts(pattern, `<!DOCTYPE a SYSTEM "${url}"><a>1</a>`, { text: "1" });
      rejects(pattern, `<!DOCTYPE a SYSTEM "${url}"><a>&x;</a>`);
      rejects(pattern, `<!DOCTYPE a [<!ENTITY % p SYSTEM "${url}"> %p;]><a>&x;</a>`);
      expect(oneLine(pattern, `<!DOCTYPE a [<!ENTITY x SYSTEM "${url}">]><a>&x;</a>`)).toContain("external entity");
      expect(() => match`xpath(${`unparsed-text("${url}")`}, _)`).toThrow(PatternError);
    }
    await server.get("last").expectStatus(200);
    expect(requests).toBe(1);
  });
});

describe("css", () => {
  test.each([
    ["p", "<p>\n  Hello,\n  <b>Ada</b>&nbsp;&amp; co<br>Bye<script>1</script> </p>", ["Hello, Ada & co Bye"]],
    [
      "pre, textarea, script",
      "<pre> a\n b</pre><textarea> c </textarea><script> d </script>",
      [" a\n b", " c ", " d "],
    ],
    ["LI", "<ul><li>a<li>b</ul>", ["a", "b"]],
    ["td", "<tr><td>a</td></tr>", ["a"]],
    ["p", "<template><p>a</p></template><noscript><p>b</p></noscript>", ["b"]],
    ["option:checked", "<select><option>a<option selected>b</select>", ["b"]],
    ["p:contains(b)", "Warning<p>a<p>b", ["b"]],
    ["p", `<script>a<b ${"c ".repeat(2000)}</script><p>a`, ["a"]],
  ])("%s in document %#", (selector, html, texts) => {
    expect(byCss(selector, html).map(({ text }) => text)).toEqual(texts);
  });

  // Each answer is Chromium's, as the elements that have a `hit`. scripts/compare-with-chromium.js asks it for many more.
  test.each([
    ["label:has(+ input:not([required]))", "<label>a</label><input required><label hit>b</label><input>"],
    ["div:has(div p)", "<div hit><div><p></div></div>"],
    ["p:has(~ :is(.a > b))", '<div class="a"><p hit></p><b></b></div><div><p></p><b></b></div>'],
    ["button:disabled", "<fieldset disabled><legend><button></button></legend><button hit></button></fieldset>"],
    [":enabled", "<p><input hit><input disabled>"],
    [":checked", "<input type=radio name=a checked><input type=radio name=a checked hit>"],
    [":checked", "<select><option disabled><optgroup><option hit><option></select><select size=2><option></select>"],
    [":required", "<input type=hidden required><input required hit>"],
    [":link", "<link href=a><a href=a hit></a>"],
    ["svg[viewBox] > linearGradient", '<svg viewBox="0 0 1 1"><linearGradient hit /></svg>'],
    [".a", '<!doctype html><p class="A"><p class="a&nbsp;b"><p class="b a" hit>'],
    [".a", '<p class="A" hit>'],
  ])("%s finds what a browser does in %s", (selector, html) => {
    expect(byCss(selector, html)).toEqual(byCss("[hit]", html));
    expect(byCss(selector, html)).toHaveLength(1);
  });

  test("gives the attributes as a plain object", () => {
    expect(byCss("input", '<input NAME=csrf value="a&amp;b" required __proto__=x>')).toStrictEqual([
      { text: "", attributes: { name: "csrf", value: "a&b", required: "", ["__proto__"]: "x" } },
    ]);
  });

  test("selects what the engine does with the selector as it was written", () => {
    const filters = `:nth-child(2n+1) :nth-last-child(2) :nth-of-type(2) :nth-last-of-type(odd) :not(div~*) :has(~div)
      :has(>:nth-child(2)) :is(span~span,div)`.split(/\s+/);
    const compound = fc.tuple(fc.constantFrom("div", "span"), fc.constantFrom("", "", "", ...filters));
    const selectors = fc
      .tuple(compound, fc.array(fc.tuple(fc.constantFrom(" ", ">", "~", "+"), compound), { maxLength: 2 }))
      .map((parts) => parts.flat(3).join(""));
    const agrees = (html, selector) => {
      const expected = selectAll(selector, parse(html, { treeAdapter: adapter })).map(({ attribs }) => attribs.id);
      expect(byCss(selector, html).map(({ attributes }) => attributes.id)).toEqual(expected);
    };
    fc.assert(fc.property(trees("div", "span"), selectors, agrees), { seed: 1, numRuns: 500 });
  });

  test("reads bytes by their declaration", () => {
    accepts(match`css("p", [{ text: "€", .. }])`, Buffer.from('<meta charset="windows-1252"><p>\x80', "latin1"));
  });

  test.each([
    [" ", "it is empty"],
    ['{"html":"<b>a</b>"}', "it is JSON"],
    ["Not found", "it has no tags"],
    [`<a ${Array.from({ length: 1001 }, (_, n) => `a${n}`).join(" ")}>`, "1,000 attributes"],
    ["<div>".repeat(501), "500 levels"],
  ])("refuses document %#", (html, cause) => {
    expect(oneLine(match`css(".error", [])`, html)).toContain(cause);
  });
});

test("a selection that finds nothing matches only `[]`", () => {
  for (const view of ['xpath("//b"', 'css("b"']) {
    accepts(match(`${view}, [])`), "<a/>");
    for (const inner of ["_", "[..]", "Vec<_>"]) rejects(match(`${view}, ${inner})`), "<a/>");
  }
});

test("a report says that a page is not JSON only if the pattern did not ask for text", async () => {
  const api = await Context.serve((_, response) => response.end("<html><title>Log in</title></html>"));
  onTestFinished(() => api.close());
  const failing = (pattern) => expect(api.get("").expect(200, pattern)).rejects;
  for (const pattern of [match`css("b", [_])`, match`page @ !css("title", [_])`, match`/Welcome/`]) {
    await failing(pattern).toThrow('The body is an HTML page titled "Log in".');
  }
  for (const pattern of [match`{ .. }`, match`len(1)`]) await failing(pattern).toThrow("not JSON, but an HTML page");
});

test.each([
  ["xpath", "//a[", "from character 4"],
  ["xpath", "", "not a valid XPath"],
  ["xpath", "//a[cont(b)]", "cont"],
  ["xpath", "//a[@id = $id]", "variable id"],
  ["xpath", "$.items[0]", "For JSON"],
  ["xpath", "#main", "write `css`"],
  ["css", "", "it is empty"],
  ["css", "ul >", "on each side"],
  ["css", "a[href", "not a valid CSS"],
  ["css", "a:frist-child", "frist-child"],
  ["css", "a:nth-child(x)", "not a valid CSS"],
  ["css", "..error", "stray `.`"],
  ["css", "p. error", "stray `.`"],
  ["css", "[name==a]", "stray `=`"],
  ["css", "[name]input", "has to come first"],
  ["css", "div:has(p:has(b))", "inside `:has`"],
  ["css", "li:nth-child(2n 1)", "takes a formula"],
  ["css", "//a", "write `xpath`"],
  ["css", "a::text", "{ text, attributes }"],
])("%s(%j) is a PatternError, written out or in a hole", (view, selector, words) => {
  const inHole = () => (view === "css" ? match`css(${selector}, _)` : match`xpath(${selector}, _)`);
  for (const make of [() => match(`${view}(${JSON.stringify(selector)}, _)`), inHole]) {
    expect(make).toThrow(PatternError);
    expect(make).toThrow(words);
  }
});

test("each view loads its own libraries, at its first use", async () => {
  const program = `const { match } = require("restest");
    const loaded = () => ["fontoxpath", "slimdom", "parse5", "css-select"].filter((name) =>
      Object.keys(require.cache).some((file) => file.includes(name)));
    match("json([..])")("[]");
    const before = loaded();
    match('css("a:empty", [_])')("<a>");
    console.log(JSON.stringify([before, loaded()]));`;
  const { stdout } = await node(["--input-type=commonjs", "--eval", program]);
  expect(JSON.parse(stdout)).toEqual([[], ["parse5", "css-select"]]);
});
