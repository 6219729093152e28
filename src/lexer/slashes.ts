// Scans the tokens that start with a slash: comments and regexes.
import { lexicalError, matchAt, type Scanner } from "./scanner.js";
import { refuseHoles } from "./strings.js";

interface RegexText {
  readonly body: string;
  readonly flags: string;
}

const LINE_COMMENT = /\/\/[^\r\n]*/y;
const COMMENT_MARK = /\/\*|\*\//g;
const FLAGS = /\w*/y;

export const scanComment: Scanner<undefined> = (source, start) => {
  const line = matchAt(LINE_COMMENT, source.text, start);
  if (line) return { end: start + line[0].length, payload: undefined };
  if (!source.text.startsWith("/*", start)) return undefined;
  // Block comments nest, as in Rust.
  let end = start + 2;
  for (let open = 1; open > 0; end = COMMENT_MARK.lastIndex) {
    const mark = matchAt(COMMENT_MARK, source.text, end);
    if (!mark) throw lexicalError(source, start, start + 2, "This comment is never closed", "End each `/*` with `*/`.");
    open += mark[0] === "/*" ? 1 : -1;
  }
  return { end, payload: undefined };
};

export const scanRegex: Scanner<RegexText> = (source, start) => {
  const { text } = source;
  if (text[start] !== "/") return undefined;
  let close = start + 1;
  for (let inClass = false, escaped = false; escaped || inClass || text[close] !== "/"; close++) {
    const character = text[close];
    if (character === undefined || character === "\n" || character === "\r") {
      const fix = "End it with `/` on the same line, or put the text in quotes.";
      throw lexicalError(source, start, close, "This regex is never closed", fix);
    }
    if (!escaped && (character === "[" || character === "]")) inClass = character === "[";
    escaped = !escaped && character === "\\";
  }
  refuseHoles(source, start, close, "a regex", `Build the whole regex in the hole: \${new RegExp(…)}.`);
  const flags = matchAt(FLAGS, text, close + 1)?.[0] ?? "";
  return { end: close + 1 + flags.length, payload: { body: text.slice(start + 1, close), flags } };
};
