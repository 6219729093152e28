import type { Command } from "../command.js";
import { coverageCommand } from "./coverage.js";
import { exploreCommand } from "./explore.js";
import { inferCommand } from "./infer.js";
import { matchCommand } from "./match.js";
import { replCommand } from "./repl.js";
import { typesCommand } from "./types.js";
import { updateCommand } from "./update.js";

/** In the order of the help. Every command loads all these files, so each imports its heavy parts when it runs. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ["match", matchCommand],
  ["infer", inferCommand],
  ["update", updateCommand],
  ["coverage", coverageCommand],
  ["explore", exploreCommand],
  ["repl", replCommand],
  ["types", typesCommand],
]);
