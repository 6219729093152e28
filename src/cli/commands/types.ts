import type { Command, CommandResult } from "../command.js";
import { isStandardInput } from "../input.js";
import { badArguments, refuseSurplus } from "../usage.js";

export const typesCommand: Command = {
  usage: ["types DOCUMENT", "print TypeScript types for an OpenAPI document's schemas and routes"],
  options: { "no-bigint": { help: "write `number` for every number" } },
  async run({ operands, options }): Promise<CommandResult> {
    refuseSurplus(operands, 1, "To save the types, write: restest types openapi.yaml > api.ts");
    const [path] = operands;
    if (isStandardInput(path) || path === "")
      throw badArguments("`types` needs the path of an OpenAPI document: restest types openapi.yaml > api.ts.");
    if (/^https?:\/\//i.test(path))
      throw badArguments("`types` never uses the network. Save the document, and give the path of the file.");
    const { typesModuleOf } = await import("../../openapi/typescript/module.js");
    const { text, warnings } = typesModuleOf(path, { usesBigint: !options.has("no-bigint") });
    for (const warning of warnings) process.stderr.write(`restest: ${warning}\n`);
    return { output: text };
  },
};
