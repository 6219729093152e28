import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./packed.js";

const INPUT_FOLDERS = ["src", "scripts"];
const INPUT_FILES = ["package.json", "package-lock.json", "tsconfig.json"];

/** Builds unless dist/ is newer than everything that it is made from, so that a test always runs the latest edit. */
export function buildIfStale() {
  // The build writes the first of these as it starts, and the second as it ends.
  const started = changedAt("dist/package.json");
  const isWhole = changedAt("dist/THIRD-PARTY-NOTICES.md") > 0;
  const hasSourceMaps = changedAt("dist/cli.js.map") > 0;
  if (isWhole && hasSourceMaps && inputs().every((path) => changedAt(path) < started)) return;
  execFileSync(process.execPath, [join(ROOT, "scripts/build.js"), "--source-maps"], { stdio: "inherit" });
}

/** Folders count too, since deleting a file changes only its folder. */
function inputs() {
  const inside = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  return [...INPUT_FILES, ...INPUT_FOLDERS, ...INPUT_FOLDERS.flatMap(inside)];
}

/** Unlike the time of modification, this one also moves when an older file is put in place. */
function changedAt(path) {
  return statSync(join(ROOT, path), { throwIfNoEntry: false })?.ctimeMs ?? 0;
}
