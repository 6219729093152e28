// Which code goes into which file of dist/chunks. A runner loads the package afresh for every test file, so a passing
// test should read few files, and nothing that only a failure or a rare feature needs.

/**
 * Chunks that load when one of their exports is first read. The source imports them like any other module, but may not
 * use them at its top level. Each lists the starts of its modules' paths.
 */
const DEFERRED = {
  reports: [
    "src/report/(?!match-error|secrets|redaction/)",
    "src/(pattern-of|compiler/walk)/",
    "src/parser/(print|syntax-error)",
    "src/utils/text/(hunks|lookalikes|nearest|reporters|width)",
    "src/utils/json/find-error",
    "node_modules/(diff|get-east-asian-width|fastest-levenshtein)/",
  ],
  markup: ["src/compiler/markup/"],
  warnings: ["src/compiler/warnings/"],
  "http-reports": [
    "src/http/(messages|excerpts)/",
    "src/http/assertions/(breach|mismatch-problems)",
    "src/http/transport/(network-problem|parse-failure)",
  ],
  "chevrotain-extras": [
    "node_modules/chevrotain/lib/src/scan/(lexer\\.js|reg_exp)",
    "node_modules/chevrotain/lib/src/parse/grammar/checks",
    "node_modules/@chevrotain/regexp-to-ast/",
  ],
  "other-transports": [
    "src/http/transport/(http2-|zstd-frames|user-dispatcher)",
    "node_modules/undici/lib/llhttp/llhttp-wasm",
  ],
};

const anyOf = (paths) => new RegExp(paths.join("|").replaceAll("/", "[\\\\/]"));

/** A module goes to the first group that takes it. The last two also take all that their modules import. */
export const groups = [
  ...Object.entries(DEFERRED).map(([name, paths]) => ({
    name,
    test: anyOf(paths),
    includeDependenciesRecursively: false,
  })),
  {
    name: "core",
    test: anyOf(["src/pattern/", "src/http/client/(?!engine)", "src/http/results/(response|request-error)"]),
  },
  { name: "engine", test: anyOf(["src/http/client/engine"]) },
];

/**
 * A rolldown plugin that delays the `require` of each deferred chunk. Matching is synchronous, so the source cannot wait
 * for an `import()`. Lines stay where they are, so the source map holds.
 */
export function deferChunks() {
  const names = Object.keys(DEFERRED).join("|");
  const eagerRequire = new RegExp(`^const (\\w+) = (require\\("[./a-z]+/(?:${names})\\.js"\\));$`, "gm");
  return {
    name: "defer-chunks",
    renderChunk: (code) => ({
      code: code.replace(eagerRequire, "let $1 = new Proxy({}, { get: (_, name) => ($1 = $2)[name] });"),
      map: null,
    }),
  };
}
