// Starts library.py on 127.0.0.1, with its database in a temporary folder.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Context } from "restest";

/** The server gives its document at /schema/, as YAML. */
export function startLibrary() {
  const folder = mkdtempSync(join(tmpdir(), "restest-django-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return Context.spawn("/usr/bin/python3", ["-B", "library.py", "127.0.0.1:{port}"], {
    cwd: new URL(".", import.meta.url),
    env: { LIBRARY_DATABASE: join(folder, "library.sqlite3") },
  });
}
