import { defineConfig } from "vitest/config";

// With this set, every Node process spends its first 50 ms on certificates, and the tests start about a thousand.
delete process.env.NODE_EXTRA_CA_CERTS;

/** These depend on what the process has met before, such as credentials and cached patterns, so each gets a new one. */
const ISOLATED = [
  "test/report/*.test.js",
  "test/properties/credentials.test.js",
  "test/http/{reports,curl,stub}.test.js",
  "test/language/pattern.test.js",
  "test/update/{edits,rules,filling,property}.test.js",
];

const settings = {
  setupFiles: process.env.NODE_V8_COVERAGE ? ["scripts/save-coverage.js"] : [],
  // Tests import "restest", which is the build; Node has to load it as it would for a user.
  server: { deps: { external: [/\/dist\//] } },
  env: { NO_COLOR: "1", COLUMNS: "100" },
  execArgv: ["--max-semi-space-size=64"],
  // By default Vitest leaves one core idle, which is half of a small CI machine.
  maxWorkers: "100%",
  testTimeout: 60_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.js",
    // Most tests import the build, so the watcher cannot tell from their imports that the source concerns them.
    forceRerunTriggers: ["**/src/**", "**/scripts/**", "**/package-lock.json"],
    projects: [
      { test: { ...settings, name: "isolated", include: ISOLATED } },
      // The others share a process, so that the library, TypeScript and ESLint load and warm up once.
      { test: { ...settings, name: "shared", include: ["test/**/*.test.{js,ts}"], exclude: ISOLATED, isolate: false } },
    ],
  },
});
