import { matcherOf } from "../../compiler/holes.js";
import { isStackOverflow } from "../../compiler/runtime/exceptions.js";
import { allowsAbsence } from "../../compiler/runtime/tree.js";
import { match } from "../../pattern/match.js";
import type { Pattern } from "../../pattern/pattern.js";
import { stringifyJson } from "../../utils/json/stringify.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { Command, CommandResult, Given } from "../command.js";
import { isStandardInput, nameOf, readText, readValue } from "../input.js";
import { type Importer, importAll } from "../modules.js";
import { badArguments, refuseSurplus, UsageError } from "../usage.js";

interface MatchArguments {
  readonly pattern: { readonly text: string } | { readonly file: string };
  readonly file: string | undefined;
  readonly imports: readonly string[];
}

export const matchCommand: Command = {
  usage: ["match PATTERN [FILE]", "match FILE, and print the bindings as JSON"],
  options: {
    "pattern-file": { value: "FILE", help: "read the pattern from a file, in place of PATTERN" },
    import: { value: "FILE", help: "use the `match` that a module exports" },
  },
  async run(given, importer): Promise<CommandResult> {
    fitReportsToStandardError();
    return { output: await runMatch(argumentsOf(given), importer) };
  },
};

function argumentsOf({ operands, options }: Given): MatchArguments {
  const imports = options.get("import") ?? [];
  const patternFile = options.get("pattern-file")?.at(-1);
  if (patternFile !== undefined) {
    refuseSurplus(operands, 1);
    return { pattern: { file: patternFile }, file: operands[0], imports };
  }
  refuseSurplus(operands, 2, "Put the pattern in single quotes.");
  const [text, file] = operands;
  if (text === undefined) throw badArguments("`match` needs a pattern or --pattern-file.");
  return { pattern: { text }, file, imports };
}

/**
 * Reports normally take their colour and width from standard output, but this command prints them to standard error.
 */
function fitReportsToStandardError(): void {
  const { isTTY, columns } = process.stderr;
  process.env.FORCE_COLOR ??= isTTY && process.env.TERM !== "dumb" ? "1" : "0";
  if (columns) process.env.COLUMNS ??= String(columns);
}

/** The bindings as JSON. Throws a `MatchError` for a mismatch. */
async function runMatch(given: MatchArguments, importer: Importer): Promise<string> {
  const pattern = await patternFor(given, importer);
  const value = await readValue(given.file);
  // A command that fails earlier in a pipe leaves it empty, and that must not satisfy `_` or `!x`.
  if (value === undefined && !allowsEmpty(pattern)) throw new UsageError(`${nameOf(given.file)} is empty`);
  return bindingsText(pattern(value));
}

async function patternFor({ pattern, file, imports }: MatchArguments, importer: Importer): Promise<Pattern> {
  if ("file" in pattern && isStandardInput(pattern.file) && isStandardInput(file)) {
    throw new UsageError("standard input cannot hold both the pattern and the value");
  }
  const text = "file" in pattern ? await readText(pattern.file) : pattern.text;
  const compile = imports.length > 0 ? (await importAll(imports, importer)).match : match;
  if (typeof compile !== "function") throw new UsageError(`${imports.join(", ")} exports no \`match\``);
  return (compile as (text: string) => Pattern)(text);
}

function allowsEmpty(pattern: Pattern): boolean {
  const matcher = matcherOf(pattern);
  return matcher !== undefined && allowsAbsence(matcher.root, matcher.slots);
}

function bindingsText(bindings: Record<string, unknown>): string {
  // An absent field becomes `null`, because JSON would drop a name whose value is `undefined`.
  const complete = Object.fromEntries(Object.entries(bindings).map(([name, value]) => [name, value ?? null]));
  try {
    return stringifyJson(complete, 2).split("\n").map(escapeControls).join("\n");
  } catch (error) {
    throw isStackOverflow(error) ? new UsageError("it matches, but a binding is nested too deeply to print") : error;
  }
}
