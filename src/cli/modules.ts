// Loads the modules given with `--import`.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isRestestError } from "../utils/errors/restest-error.js";
import { describeThrown, type Fields, isPlainObject } from "../utils/values/kinds.js";
import { UsageError } from "./usage.js";

export type Importer = (url: string) => Promise<Fields>;

/** Imports the user's modules and merges their exports. Later modules override earlier ones. */
export async function importAll(files: readonly string[], importer: Importer): Promise<Fields> {
  let all: Fields = {};
  for (const file of files) {
    // Node finds only some of a CommonJS module's names, but gives all of them as its default export.
    const { default: whole, "module.exports": _alias, ...named } = await importOne(file, importer);
    all = { ...all, ...(isPlainObject(whole) ? whole : {}), ...named };
  }
  return all;
}

async function importOne(file: string, importer: Importer): Promise<Fields> {
  if (!existsSync(file)) throw new UsageError(`cannot import ${file}: no such file`);
  try {
    return await importer(pathToFileURL(resolve(file)).href);
  } catch (error) {
    if (isRestestError(error)) throw error;
    const needsLoader =
      (error as NodeJS.ErrnoException | null)?.code === "ERR_UNKNOWN_FILE_EXTENSION" && /ts$/.test(file);
    const reason = needsLoader
      ? "this Node cannot run TypeScript; use Node 22.18 or later, or a loader"
      : describeThrown(error);
    throw new UsageError(`cannot import ${file}: ${reason}`);
  }
}
