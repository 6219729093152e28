// A rolldown plugin that shortens the start of the inlined Chevrotain. The edits cut off what our settings never
// reach, so that it is left out of the build.
import { resolve } from "node:path";
import { editing } from "./editing.js";

const EDITS = {
  "lib/src/scan/lexer.js": [
    // A table with 65,536 entries of this very formula.
    ["initCharCodeToOptimizedIndexMap();", ""],
    ["charCodeToOptimizedIdxMap[charCode]", "255 + ~~(charCode / 255)"],
    // Every token is a string or has a scanner with its first characters, so no regex has to be analysed.
    ['options.positionTracking !== "onlyOffset"', "false"],
    ["getOptimizedStartCodesIndices(currTokType.PATTERN, options.ensureOptimizations)", "[]"],
  ],
  "lib/src/scan/lexer_public.js": [
    ["this.config.skipValidations === false", "false"],
    ["clearRegExpParserCache();", ""],
  ],
  "lib/src/parse/parser/parser.js": [
    ["isEmpty(resolverErrors) && this.skipValidations === false", "false"],
    ["if (this.recoveryEnabled)", "if (false)"],
    ["that.initContentAssist();", ""],
    [" ContentAssist,", ""],
  ],
  "lib/src/parse/parser/traits/looksahead.js": [
    ["new LLkLookaheadStrategy({ maxLookahead: this.maxLookahead })", "undefined"],
  ],
  // These feed only messages, and we write our own.
  "lib/src/parse/parser/traits/error_handler.js": [
    ["getLookaheadPathsForOr(occurrence, ruleGrammar, this.maxLookahead)", "[]"],
    ["getLookaheadPathsForOptionalProd(occurrence, ruleGrammar, prodType, this.maxLookahead)", "[]"],
  ],
};

export const inlineChevrotain = {
  ...editing("chevrotain", EDITS, (code) => ({ code, moduleSideEffects: false })),
  resolveId: (source) => (source === "lodash-es" ? resolve("scripts/inlined/native-lodash.js") : undefined),
};
