import type { ESLint, Linter, Rule } from "eslint";
import { noDoubtfulPattern } from "./no-doubtful-pattern.js";
import { typedBindings } from "./typed-bindings.js";
import { validPattern } from "./valid-pattern.js";

/** The build puts the package's version here. ESLint drops its cache when that changes. */
declare const RESTEST_VERSION: string;

const plugins: Record<string, ESLint.Plugin> = {};

/**
 * The ESLint plugin, for flat configs.
 *
 * @example
 * import restest from "restest/eslint";
 * export default [restest.configs.recommended];
 */
const plugin: {
  readonly meta: { readonly name: string; readonly namespace: string; readonly version: string };
  readonly rules: Readonly<Record<"valid-pattern" | "typed-bindings" | "no-doubtful-pattern", Rule.RuleModule>>;
  readonly configs: { readonly recommended: Linter.Config };
} = {
  meta: { name: "restest", namespace: "restest", version: RESTEST_VERSION },
  rules: { "valid-pattern": validPattern, "typed-bindings": typedBindings, "no-doubtful-pattern": noDoubtfulPattern },
  configs: {
    recommended: {
      name: "restest/recommended",
      plugins,
      rules: {
        "restest/valid-pattern": "error",
        "restest/typed-bindings": "error",
        "restest/no-doubtful-pattern": "warn",
      },
    },
  },
};

// ESLint refuses two different plugin objects under one name, so the config has to refer to this same object.
plugins.restest = plugin;

export default plugin;
