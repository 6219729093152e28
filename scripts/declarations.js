import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

export function writeDeclarations() {
  execFileSync(process.execPath, ["node_modules/typescript-7/bin/tsc", "--noCheck"], { stdio: "inherit" });
}

/** tsc declares every source file, and a user's editor reads only those that the entries lead to. */
export function removeUnreachedDeclarations() {
  const paths = readdirSync("dist", { recursive: true }).map((name) => join("dist", name));
  const forImport = paths.filter((path) => path.endsWith(".d.mts"));
  const reached = new Set([...forImport, ...forImport.map((path) => path.replace(/mts$/, "ts"))]);
  for (const file of reached) {
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(/(?:from |import[ (])"(\.[^"]+)\.js"/g)) {
      const imported = join(dirname(file), `${specifier}.d.ts`);
      // An example in a doc comment may import a file of the user's.
      if (existsSync(imported)) reached.add(imported);
    }
  }
  for (const path of paths.filter((path) => path.endsWith(".d.ts") && !reached.has(path))) {
    rmSync(path);
    for (let folder = dirname(path); readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder);
  }
}
