import typescriptParser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import restest from "restest/eslint";
import { ROOT } from "./packed.js";

/** Lints code with the recommended config, its warnings only if asked. Each problem has the text that it marks; `output` has the fixes. */
export async function lint(code, { file = "test/a.ts", modules, warnings = false } = {}) {
  const overrideConfig = [
    { files: ["**/*.{ts,mts,cts,tsx}"], languageOptions: { parser: typescriptParser } },
    restest.configs.recommended,
    { rules: warnings ? {} : { "restest/no-doubtful-pattern": "off" } },
    { settings: modules ? { restest: { modules } } : {} },
  ];
  const run = async (fix) => {
    const eslint = new ESLint({ cwd: ROOT, overrideConfigFile: true, overrideConfig, fix });
    return (await eslint.lintText(code, { filePath: file }))[0];
  };
  const lineStarts = [0, ...Array.from(code.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const offsetOf = (line, column) => lineStarts[line - 1] + column - 1;
  const { messages, fixableErrorCount } = await run(false);
  const problems = messages.map(
    ({ ruleId, message, line, column, endLine = line, endColumn = column, suggestions }) => ({
      rule: ruleId?.replace("restest/", ""),
      message,
      line,
      marked: code.slice(offsetOf(line, column), offsetOf(endLine, endColumn)),
      ...(suggestions && {
        suggested: suggestions.map(({ fix }) => code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1])),
      }),
    }),
  );
  const fixed = fixableErrorCount > 0 ? await run(true) : { messages };
  return { problems, output: fixed.output ?? code, left: fixed.messages.map(({ message }) => message) };
}
