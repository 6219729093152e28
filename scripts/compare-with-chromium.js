// `node scripts/compare-with-chromium.js [random selectors] [seed]` holds `css` to a browser: each selector has to find the
// same elements there, or be refused as a PatternError. It runs `chromium`, or the program in CHROMIUM, on a local file.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { match, PatternError } from "restest";
import { EXTENSIONS, PAGES, randomSelectors, SELECTORS } from "./css-cases.js";

const [randomCount = 600, seed = 1] = process.argv.slice(2).map(Number);
const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium does not start as root without it.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];
const MOST_SHOWN = 40;

/** Gives each start tag a number, by which the two sides name an element. */
function numbered(html) {
  let count = 0;
  return html.replace(/<[a-z][^\s/>]*/gi, (start) => `${start} data-n="${count++}"`);
}

/** Runs in the browser. Like `css`, DOMParser reads a page with scripts turned off. */
function selectInBrowser(pages, selectors) {
  const documents = pages.map((html) => new DOMParser().parseFromString(html, "text/html"));
  return selectors.map((selector) => {
    try {
      return documents.map((page) =>
        Array.from(page.querySelectorAll(selector), ({ dataset }) => dataset.n ?? "implied"),
      );
    } catch {
      return null;
    }
  });
}

/** For each selector, the elements that it finds in each page, or `null` if it is refused. */
function askChromium(pages, selectors) {
  const folder = mkdtempSync(join(tmpdir(), "restest-chromium-"));
  try {
    const input = JSON.stringify([pages, selectors]).replaceAll("<", "\\u003c");
    const script = `document.body.textContent = JSON.stringify((${selectInBrowser})(...${input}));`;
    const file = join(folder, "page.html");
    writeFileSync(file, `<!doctype html><meta charset="utf-8"><body><script>${script}</script>`);
    const flags = [...FLAGS, `--user-data-dir=${join(folder, "profile")}`, "--dump-dom", pathToFileURL(file).href];
    const options = { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28, timeout: 120_000 };
    const dump = execFileSync(process.env.CHROMIUM ?? "chromium", flags, options);
    return JSON.parse(/<body>(.*)<\/body>/s.exec(dump)[1]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function askRestest(pages, selector) {
  try {
    const pattern = match`css(${selector}, found @ ([] | [..]))`;
    return pages.map((html) => pattern(html).found.map(({ attributes }) => attributes["data-n"] ?? "implied"));
  } catch (error) {
    if (error instanceof PatternError) return null;
    throw error;
  }
}

function describeDifference(theirs, ours) {
  if (theirs === null) return "Chromium refuses it";
  const index = theirs.findIndex((found, at) => String(found) !== String(ours[at]));
  const onlyIn = (first, second) => first[index].filter((number) => !second[index].includes(number));
  const page = Object.keys(PAGES)[index];
  return `in "${page}", it misses [${onlyIn(theirs, ours)}] and adds [${onlyIn(ours, theirs)}]`;
}

const pages = Object.values(PAGES).map(numbered);
const selectors = [...new Set([...SELECTORS, ...randomSelectors(randomCount, seed)])];
// An extension has to find what its standard spelling does.
const answers = askChromium(
  pages,
  selectors.map((selector) => EXTENSIONS.get(selector) ?? selector),
);

const outcomes = { same: [], empty: [], invalid: [], unsupported: [], different: [] };
for (const [index, selector] of selectors.entries()) {
  const theirs = answers[index];
  const ours = askRestest(pages, selector);
  if (ours === null) outcomes[theirs === null ? "invalid" : "unsupported"].push(selector);
  else if (JSON.stringify(ours) === JSON.stringify(theirs))
    outcomes[ours.flat().length > 0 ? "same" : "empty"].push(selector);
  else outcomes.different.push(`${selector}: ${describeDifference(theirs, ours)}`);
}

console.log(`${selectors.length} selectors on ${pages.length} pages`);
console.log(`${outcomes.same.length} find the same elements, and ${outcomes.empty.length} find none on both sides`);
console.log(`${outcomes.invalid.length} are refused by both`);
console.log(`${outcomes.unsupported.length} are refused by restest alone: ${outcomes.unsupported.join("  ")}`);
console.log(`${outcomes.different.length} differ`);
for (const line of outcomes.different.slice(0, MOST_SHOWN)) console.log(`  ${line}`);
process.exitCode = outcomes.different.length > 0 ? 1 : 0;
