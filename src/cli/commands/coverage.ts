import type { Command, CommandResult } from "../command.js";
import { badArguments, refuseSurplus } from "../usage.js";

export const coverageCommand: Command = {
  usage: ["coverage DOCUMENT -- COMMAND…", "run tests, and list what they left unchecked of an OpenAPI document"],
  options: {
    json: { help: "print JSON, and send the tests' output to standard error" },
    min: { value: "N", help: "fail if less than N per cent of the operations were checked" },
  },
  runsTests: true,
  async run({ operands, options, testCommand }): Promise<CommandResult> {
    refuseSurplus(operands, 1, "The test command comes after two dashes.");
    const [path] = operands;
    if (path === undefined) throw badArguments("`coverage` needs the path of an OpenAPI document.");
    const minimum = percentageIn(options.get("min")?.at(-1) ?? "0");
    const { runCoverage } = await import("../run-coverage.js");
    return runCoverage({ path, testCommand, minimum, printsJson: options.has("json") });
  },
};

function percentageIn(text: string): number {
  const number = /^\d+(?:\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (number <= 100) return number;
  throw badArguments(`--min takes a number from 0 to 100, but got \`${text.trim()}\`.`);
}
