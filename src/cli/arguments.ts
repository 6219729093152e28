import { type ParseArgsConfig, parseArgs } from "node:util";
import { didYouMean } from "../utils/text/nearest.js";
import type { Command, Given } from "./command.js";
import { COMMANDS } from "./commands/table.js";
import { badArguments } from "./usage.js";

export type Invocation = "help" | "version" | { readonly command: Command; readonly given: Given };

type Token = NonNullable<ReturnType<typeof parseArgs>["tokens"]>[number];

const OPTIONS: NonNullable<ParseArgsConfig["options"]> = {
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
  ...Object.fromEntries(
    [...COMMANDS.values()].flatMap(({ options }) =>
      Object.entries(options).map(([name, { value }]) => [name, { type: value === undefined ? "boolean" : "string" }]),
    ),
  ),
};

export function invocationOf(words: readonly string[]): Invocation {
  const tokens = tokensOf(words);
  const options = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    options.set(token.name, [...(options.get(token.name) ?? []), ...(token.value === undefined ? [] : [token.value])]);
  }
  const [first, ...others] = tokens.filter((token) => token.kind === "positional");
  const name = first?.value;
  if (options.has("help") || name === "help") return "help";
  if (options.has("version")) return "version";
  if (name === undefined) throw badArguments(`a command is missing: ${[...COMMANDS.keys()].join(", ")}.`);
  const command = COMMANDS.get(name);
  if (!command) throw badArguments(`there is no command \`${name}\`. ${didYouMean(name, COMMANDS.keys()) ?? ""}`);
  const stray = [...options.keys()].find((option) => !Object.hasOwn(command.options, option));
  if (stray) throw badArguments(`\`${name}\` takes no --${stray}.`);

  const dashes = command.runsTests ? tokens.find(({ kind }) => kind === "option-terminator") : undefined;
  const ownWords = dashes?.index ?? words.length;
  const testCommand = words.slice(ownWords + 1);
  if (command.runsTests && testCommand.length === 0) {
    throw badArguments(`\`${name}\` needs the command that runs the tests, after two dashes: -- npm test.`);
  }
  const operands = others.filter(({ index }) => index < ownWords).map(({ value }) => value);
  return { command, given: { operands, options, testCommand } };
}

function tokensOf(words: readonly string[]): Token[] {
  // A leading space stops a pattern such as `-5..0` from being read as an option, and does not change its meaning.
  const args = words.map((word) => (/^-\d/.test(word) ? ` ${word}` : word));
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true }).tokens;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const option = /'(-[^']*)'/.exec(message)?.[1] ?? "";
    if (code !== "ERR_PARSE_ARGS_UNKNOWN_OPTION") throw badArguments(`${message.split("\n", 1)[0]}.`);
    const known = Object.keys(OPTIONS).map((name) => `--${name}`);
    throw badArguments(`there is no option ${option}. ${didYouMean(option, known) ?? ""}`);
  }
}
