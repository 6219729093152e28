// Starts Debian's Alertmanager on 127.0.0.1, with its data in a temporary folder.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Context } from "restest";

/** Alertmanager does not serve its document, which is api/v2/openapi.yaml in its repository. */
export const documentPath = process.env.ALERTMANAGER_OPENAPI;

/** The options for a test that needs the document. */
export const NEEDS_DOCUMENT = { skip: !documentPath && "set ALERTMANAGER_OPENAPI to the path of its openapi.yaml" };

const SENDS_NOTHING = { route: { receiver: "nobody" }, receivers: [{ name: "nobody" }] };

/** Gives a context for the API under /api/v2. */
export async function startAlertmanager(config = SENDS_NOTHING) {
  const folder = mkdtempSync(join(tmpdir(), "restest-alertmanager-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  // JSON is YAML too.
  writeFileSync(join(folder, "config.yml"), JSON.stringify(config));
  const flags = [
    "--config.file=config.yml",
    "--storage.path=data",
    "--web.listen-address=127.0.0.1:{port}",
    // An empty address turns clustering off. It would listen on every interface.
    "--cluster.listen-address=",
  ];
  const server = await Context.spawn("prometheus-alertmanager", flags, { cwd: folder, ready: "/-/ready" });
  return server.withBasePath("api/v2");
}
