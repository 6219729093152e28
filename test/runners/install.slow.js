import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { pack, ROOT, scratchFolder } from "../support/packed.js";
import { node, run } from "../support/process.js";

test.each([
  ["a tarball", () => pack()],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("it installs from %s, and the library, the command and the types work", async (_name, source) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  const installation = await run("npm", ["install", source()], { cwd, timeout: 280_000 });
  expect(installation.status, installation.stderr).toBe(0);

  const program = `import { Context, match } from "restest";
    const api = (await Context.serve((_, response) => response.end('{"id":7}'))).withCookies();
    console.log(await api.get("/").expect(200, match\`{ id }\`));`;
  expect((await node(["--input-type=module", "--eval", program], { cwd })).stdout).toBe("{ id: 7 }\n");
  expect((await run(join(cwd, "node_modules/.bin/restest"), ["infer"], { cwd, input: "[1]" })).stdout).toBe("[1]\n");

  writeFileSync(
    join(cwd, "typed.mts"),
    'import { match } from "restest"; export const n: number = match("n @ u8")(1).n;',
  );
  for (const compiler of ["typescript", "typescript-7"]) {
    const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
    const checked = await node([tsc, "--noEmit", "--strict", "--module", "nodenext", "typed.mts"], { cwd });
    expect(checked).toMatchObject({ status: 0, stdout: "" });
  }
});
