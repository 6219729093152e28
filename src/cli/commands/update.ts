import type { Command, CommandResult } from "../command.js";
import { refuseSurplus } from "../usage.js";

export const updateCommand: Command = {
  usage: ["update -- COMMAND…", "run the tests, fill in todo!() and mend the patterns that fail"],
  options: { yes: { help: "take every edit without asking" } },
  runsTests: true,
  async run({ operands, options, testCommand }): Promise<CommandResult> {
    refuseSurplus(operands, 0, "The test command goes after the two dashes.");
    const { runUpdate } = await import("../update/runs.js");
    return { status: await runUpdate(testCommand, options.has("yes")) };
  },
};
