import { parseArgs } from "node:util";
import { didYouMean } from "../text/nearest.js";
import { UsageError } from "./usage.js";

export type Command =
  | { readonly name: "help" | "version" }
  | { readonly name: "infer"; readonly file?: string }
  | { readonly name: "repl"; readonly url?: string; readonly imports: readonly string[] }
  | MatchCommand;

export interface MatchCommand {
  readonly name: "match";
  readonly pattern: { readonly text: string } | { readonly file: string };
  readonly file?: string;
  readonly imports: readonly string[];
}

const OPTIONS = {
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
  import: { type: "string", multiple: true },
  "pattern-file": { type: "string" },
} as const;

const OPTIONS_OF: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({ match: ["import", "pattern-file"], infer: [], repl: ["import"] }),
);

export function commandOf(words: readonly string[]): Command {
  const { values, positionals } = parsed(words);
  const [name, ...operands] = positionals;
  if (values.help || name === "help") return { name: "help" };
  if (values.version) return { name: "version" };
  if (name === undefined) throw usageError("a command is missing: match, infer or repl.");
  const allowed = OPTIONS_OF.get(name);
  if (!allowed) throw usageError(`there is no command \`${name}\`. ${didYouMean(name, OPTIONS_OF.keys()) ?? ""}`);
  const stray = Object.keys(values).find((option) => !allowed.includes(option));
  if (stray) throw usageError(`\`${name}\` takes no --${stray}.`);

  const imports = values.import ?? [];
  const patternFile = values["pattern-file"];
  const text = name === "match" && patternFile === undefined ? operands.shift() : undefined;
  const [operand, surplus] = operands;
  if (surplus !== undefined) {
    throw usageError(
      `\`${surplus}\` is one argument too many.${text === undefined ? "" : " Put the pattern in single quotes."}`,
    );
  }
  if (name === "infer") return { name, file: operand };
  if (name === "repl") return { name, url: operand, imports };
  if (patternFile !== undefined) return { name: "match", pattern: { file: patternFile }, file: operand, imports };
  if (text === undefined) throw usageError("`match` needs a pattern or --pattern-file.");
  return { name: "match", pattern: { text }, file: operand, imports };
}

function parsed(
  words: readonly string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  // A leading space stops a pattern such as `-5..0` from being read as an option, and does not change its meaning.
  const args = words.map((word) => (/^-\d/.test(word) ? ` ${word}` : word));
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const option = /'(-[^']*)'/.exec(message)?.[1] ?? "";
    if (code !== "ERR_PARSE_ARGS_UNKNOWN_OPTION") throw usageError(`${message.split("\n", 1)[0]}.`);
    const known = Object.keys(OPTIONS).map((name) => `--${name}`);
    throw usageError(`there is no option ${option}. ${didYouMean(option, known) ?? ""}`);
  }
}

function usageError(problem: string): UsageError {
  return new UsageError(`${problem.trimEnd()} See \`restest --help\`.`);
}
