// A set-up file for Vitest, which kills its workers before they can write V8's counts as they exit.
import { takeCoverage } from "node:v8";
import { afterAll } from "vitest";

afterAll(() => takeCoverage());
