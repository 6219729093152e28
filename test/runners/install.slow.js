import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { pack, ROOT, scratchFolder } from "../support/packed.js";
import { node, run } from "../support/process.js";

test.each([
  ["a tarball", () => pack()],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("it installs from %s, and the library and the command run", async (_name, source) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  const installation = await run("npm", ["install", source()], { cwd, timeout: 280_000 });
  expect(installation.status, installation.stderr).toBe(0);

  const program = `import { Context, match } from "restest";
    const api = (await Context.serve((_, response) => response.end('{"id":7}'))).withCookies();
    console.log(await api.get("/").expect(200, match\`{ id }\`));`;
  expect((await node(["--input-type=module", "--eval", program], { cwd })).stdout).toBe("{ id: 7 }\n");
  expect((await run(join(cwd, "node_modules/.bin/restest"), ["infer"], { cwd, input: "[1]" })).stdout).toBe("[1]\n");
});
