import { rmSync } from "node:fs";
import { scratchFolder } from "./packed.js";

export default function setUp() {
  const scratch = scratchFolder();
  process.env.RESTEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
