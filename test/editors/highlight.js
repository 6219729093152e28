// Tokenises source as VS Code does: with its own TypeScript and JavaScript grammars, and ours injected into them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
const [contribution] = require("../../editors/vscode/package.json").contributes.grammars;
const GRAMMARS = {
  "source.ts": "tm-grammars/grammars/typescript.json",
  "source.js": "tm-grammars/grammars/javascript.json",
  [contribution.scopeName]: `../../editors/vscode/${contribution.path}`,
};

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

export const registry = new textmate.Registry({
  onigLib: oniguruma,
  loadGrammar: async (scopeName) => require(GRAMMARS[scopeName]),
  getInjections: (scopeName) => (contribution.injectTo.includes(scopeName) ? [contribution.scopeName] : []),
});

/** The scopes of each code unit of the source, outermost first. */
export async function scopesOf(source, language = "source.ts") {
  const grammar = await registry.loadGrammar(language);
  let stack = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, at) => tokens.findLast(({ startIndex }) => startIndex <= at).scopes,
    );
  });
}
