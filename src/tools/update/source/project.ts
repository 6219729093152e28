// The working directory: which of its files may be written, and how.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { ObstacleKind } from "../obstacle-kinds.js";
import { isInstalled } from "../protocol.js";
import type { SourceFile } from "./source-file.js";

const SOURCE_NAME = /\.[cm]?[jt]sx?$/i;
const OUTPUT_FOLDER = /^(?:dist|build|out|compiled|\..+)(?:[-_].*)?$/;

export class Project {
  readonly #root = fs.realpathSync(process.cwd());

  nameOf(path: string): string {
    return this.#isInside(path) ? relative(this.#root, path) : path;
  }

  /** Why the file is not ours to edit at any time. */
  barrierTo({ path }: SourceFile): ObstacleKind | undefined {
    if (isInstalled(path)) return "installed";
    return this.#isInside(path) ? undefined : "outside";
  }

  /** Why the file cannot be edited after a run that began at this time. */
  obstacleTo(file: SourceFile, runStart: number): ObstacleKind | undefined {
    const barrier = this.barrierTo(file);
    if (barrier) return barrier;
    if (this.hasChanged(file.path, runStart)) return "changed";
    if (!file.isUtf8) return "encoding";
    try {
      for (const path of [file.path, dirname(file.path)]) fs.accessSync(path, fs.constants.W_OK);
      return undefined;
    } catch {
      return "readOnly";
    }
  }

  /** It goes by the time of the last change of status, which unlike the time of modification cannot be set. */
  hasChanged(path: string, since: number): boolean {
    const status = fs.statSync(path, { throwIfNoEntry: false });
    return !status || Math.floor(status.ctimeMs) > since;
  }

  isInOutputFolder(path: string): boolean {
    const folders = relative(this.#root, dirname(path)).split(sep);
    return this.#isInside(path) && folders.some((folder) => OUTPUT_FOLDER.test(folder));
  }

  /** The files of JavaScript and TypeScript that people wrote. It follows no links. */
  sourcePaths(folder = this.#root): string[] {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return entry.isFile() && SOURCE_NAME.test(entry.name) ? [path] : [];
      return entry.name === "node_modules" || OUTPUT_FOLDER.test(entry.name) ? [] : this.sourcePaths(path);
    });
  }

  /** Writes the file whole or not at all, and only if it still is `before`. Returns why it did not. */
  replace(before: SourceFile, after: SourceFile): ObstacleKind | undefined {
    const { path } = before;
    const temporary = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomUUID()}.tmp`);
    const isAsRead = (): boolean =>
      fs.existsSync(path) && fs.realpathSync(path) === path && fs.readFileSync(path).equals(before.bytes);
    try {
      if (!isAsRead()) return "changed";
      const { mode, uid, gid } = fs.statSync(path);
      fs.writeFileSync(temporary, after.bytes, { flag: "wx", mode: 0o600, flush: true });
      const created = fs.statSync(temporary);
      if (created.uid !== uid || created.gid !== gid) fs.chownSync(temporary, uid, gid);
      fs.chmodSync(temporary, mode);
      if (!isAsRead()) return "changed";
      fs.renameSync(temporary, path);
      return undefined;
    } catch {
      return "readOnly";
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  }

  #isInside(path: string): boolean {
    const way = relative(this.#root, path);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  }
}
