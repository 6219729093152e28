// `settings.restest.modules`: the modules that export a `match` of their own.
import { dirname, isAbsolute, resolve } from "node:path";
import type { Rule } from "eslint";

interface SharedModule {
  readonly from: string;
  readonly exports: readonly string[];
}

/** The exports of an imported module that are a `match`. */
export function sharedExports(specifier: string, { settings, cwd, filename }: Rule.RuleContext): string[] {
  const imported = identityOf(specifier, dirname(resolve(cwd, filename)));
  return sharedModules(settings.restest)
    .filter(({ from }) => identityOf(from, cwd) === imported)
    .flatMap(({ exports }) => exports);
}

function sharedModules(settings: unknown): SharedModule[] {
  const { modules = [] } = (settings ?? {}) as { modules?: unknown };
  if (!Array.isArray(modules)) throw badSettings();
  return modules.map((entry: unknown) => {
    const { from, exports = ["match"] } = (typeof entry === "string" ? { from: entry } : Object(entry)) as SharedModule;
    if (typeof from !== "string" || !Array.isArray(exports)) throw badSettings();
    return { from, exports };
  });
}

function badSettings(): TypeError {
  const example = '["./test/patterns.js", { from: "@acme/patterns", exports: ["admin"] }]';
  return new TypeError(`settings.restest.modules has to be a list such as ${example}`);
}

/**
 * Normalises a specifier, since `./patterns.js` may import patterns.ts, and `./patterns` may import a folder's index.
 */
function identityOf(specifier: string, base: string): string {
  if (!specifier.startsWith(".") && !isAbsolute(specifier)) return specifier;
  return resolve(base, specifier)
    .replace(/\.[cm]?[jt]sx?$/, "")
    .replace(/[\\/]index$/, "");
}
