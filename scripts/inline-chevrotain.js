// A rolldown plugin that shortens the start of the inlined Chevrotain. The edits cut off what our settings never
// reach, so that it is left out of the build.
import { resolve } from "node:path";
import { editSource } from "./edit-source.js";

const CHEVROTAIN_FILE = /[\\/]node_modules[\\/]chevrotain[\\/]lib[\\/]src[\\/](.*\.js)$/;

const EDITS = {
  "scan/lexer.js": [
    // A table with 65,536 entries of this very formula.
    ["initCharCodeToOptimizedIndexMap();", ""],
    ["charCodeToOptimizedIdxMap[charCode]", "255 + ~~(charCode / 255)"],
    // Every token is a string or has a scanner with its first characters, so no regex has to be analysed.
    ['options.positionTracking !== "onlyOffset"', "false"],
    ["getOptimizedStartCodesIndices(currTokType.PATTERN, options.ensureOptimizations)", "[]"],
  ],
  "scan/lexer_public.js": [
    ["this.config.skipValidations === false", "false"],
    ["clearRegExpParserCache();", ""],
  ],
  "parse/parser/parser.js": [
    ["isEmpty(resolverErrors) && this.skipValidations === false", "false"],
    ["if (this.recoveryEnabled)", "if (false)"],
    ["that.initContentAssist();", ""],
    [" ContentAssist,", ""],
  ],
  "parse/parser/traits/looksahead.js": [["new LLkLookaheadStrategy({ maxLookahead: this.maxLookahead })", "undefined"]],
  // These feed only messages, and we write our own.
  "parse/parser/traits/error_handler.js": [
    ["getLookaheadPathsForOr(occurrence, ruleGrammar, this.maxLookahead)", "[]"],
    ["getLookaheadPathsForOptionalProd(occurrence, ruleGrammar, prodType, this.maxLookahead)", "[]"],
  ],
};

export function inlineChevrotain() {
  return {
    name: "inline-chevrotain",
    resolveId: (source) => (source === "lodash-es" ? resolve("scripts/native-lodash.js") : undefined),
    transform(source, id) {
      const file = CHEVROTAIN_FILE.exec(id)?.[1].replaceAll("\\", "/");
      if (file === undefined) return undefined;
      return {
        code: editSource(source, EDITS[file] ?? [], `Chevrotain's ${file}`),
        map: null,
        moduleSideEffects: false,
      };
    },
  };
}
