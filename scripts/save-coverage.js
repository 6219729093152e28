// A set-up file for Vitest under `npm run coverage`.
import { mkdirSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { takeCoverage } from "node:v8";
import { afterAll } from "vitest";

/** Some tests import from src/. V8's counts then refer to the text that Vitest made of each file, so we keep that. */
async function saveTransformedSources(folder) {
  const session = new Session();
  const scripts = [];
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => scripts.push(params));
  await session.post("Debugger.enable");
  mkdirSync(folder, { recursive: true });
  for (const { url, scriptId } of scripts.filter(({ url }) => url.startsWith(`${pathToFileURL("src")}/`))) {
    const { scriptSource } = await session.post("Debugger.getScriptSource", { scriptId });
    writeFileSync(join(folder, encodeURIComponent(url)), scriptSource);
  }
  session.disconnect();
}

afterAll(async () => {
  // Vitest kills its workers before they can write their counts as they exit.
  takeCoverage();
  await saveTransformedSources(join(process.env.NODE_V8_COVERAGE, "sources"));
});
