import { rmSync } from "node:fs";
import { buildIfStale } from "./fresh-build.js";
import { scratchFolder } from "./packed.js";

export default function setUp(project) {
  buildIfStale();
  project.onTestsRerun(buildIfStale);
  const scratch = scratchFolder();
  process.env.RESTEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
