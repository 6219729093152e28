import { matcherOf } from "../compiler/holes.js";
import { isStackOverflow } from "../compiler/runtime/exceptions.js";
import { allowsAbsence } from "../compiler/runtime/tree.js";
import { stringifyJson } from "../json/stringify.js";
import { match } from "../pattern/match.js";
import type { Pattern } from "../pattern/pattern.js";
import { escapeControls } from "../text/escape.js";
import type { MatchCommand } from "./arguments.js";
import { isStandardInput, nameOf, readText, readValue } from "./input.js";
import { type Importer, importAll } from "./modules.js";
import { UsageError } from "./usage.js";

/** The bindings as JSON. Throws a `MatchError` for a mismatch. */
export async function runMatch(command: MatchCommand, importer: Importer): Promise<string> {
  const pattern = await patternFor(command, importer);
  const value = await readValue(command.file);
  // A command that fails earlier in a pipe leaves it empty, and that must not satisfy `_` or `!x`.
  if (value === undefined && !allowsEmpty(pattern)) throw new UsageError(`${nameOf(command.file)} is empty`);
  return bindingsText(pattern(value));
}

async function patternFor({ pattern, file, imports }: MatchCommand, importer: Importer): Promise<Pattern> {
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
