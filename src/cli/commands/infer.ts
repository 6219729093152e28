import { patternOf } from "../../pattern/pattern-of.js";
import type { Command, CommandResult } from "../command.js";
import { nameOf, readValue } from "../input.js";
import { refuseSurplus, UsageError } from "../usage.js";

export const inferCommand: Command = {
  usage: ["infer [FILE]", "print a pattern that matches FILE"],
  options: {},
  async run({ operands }): Promise<CommandResult> {
    refuseSurplus(operands, 1);
    const [file] = operands;
    const value = await readValue(file);
    if (value === undefined) throw new UsageError(`${nameOf(file)} is empty`);
    return { output: patternOf(value) };
  },
};
