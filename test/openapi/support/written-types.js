import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { restest } from "../../support/process.js";

/** Writes the files as JSON, and runs `restest types` on the first. */
export function typesOf(folder, files) {
  for (const [name, value] of Object.entries(files)) writeFileSync(join(folder, name), JSON.stringify(value));
  return restest(["types", Object.keys(files)[0]], { cwd: folder });
}
