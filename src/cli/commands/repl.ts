import type { Command, CommandResult } from "../command.js";
import { importAll } from "../modules.js";
import { refuseSurplus } from "../usage.js";

export const replCommand: Command = {
  usage: ["repl [URL]", "start Node's REPL with the library and `api` in scope"],
  options: { import: { value: "FILE", help: "put a module's exports in scope; may be repeated" } },
  async run({ operands, options }, importer): Promise<CommandResult> {
    refuseSurplus(operands, 1);
    const { runRepl } = await import("../run-repl.js");
    await runRepl(operands[0], await importAll(options.get("import") ?? [], importer));
    // Exit explicitly, because a timer or server that the user started in the REPL would keep the process alive.
    return new Promise(() => process.stdout.write("", () => process.exit()));
  },
};
