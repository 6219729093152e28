import { defineConfig } from "vitest/config";

// With this set, every Node process spends its first 50 ms on certificates, and the tests start about a thousand.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    globalSetup: "test/support/global-setup.js",
    setupFiles: process.env.NODE_V8_COVERAGE ? ["scripts/save-coverage.js"] : [],
    // Most tests import the build, so the watcher cannot tell from their imports that the source concerns them.
    forceRerunTriggers: ["**/src/**", "**/scripts/**", "**/package-lock.json"],
    exclude: ["**/node_modules/**"],
    // Tests import "restest", which is the build; Node has to load it as it would for a user.
    server: { deps: { external: [/\/dist\//] } },
    env: { NO_COLOR: "1", COLUMNS: "100" },
    // By default Vitest leaves one core idle, which is half of a small CI machine.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
