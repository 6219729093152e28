import { expect, test } from "vitest";
import { lint } from "../support/lint.js";

const IMPORT = 'import { loadContract } from "restest/openapi";';

test.each([
  `${IMPORT} const contract = loadContract<Schemas>("api.yaml"); contract.match`,
  `${IMPORT} const { match } = loadContract("api.yaml"); match`,
  `${IMPORT} loadContract("api.yaml").match.extend({ Page: "[..]" })`,
  'const openapi = require("restest/openapi"); openapi.loadContract("api.yaml").match',
])("checks the patterns of a contract, whose names it cannot know: %s", async (code) => {
  const problemsIn = async (pattern) => (await lint(`${code}("${pattern}");`, { warnings: true })).problems;
  expect(
    await problemsIn("SimpleUser { id, tags: Vec<Tag>, name: String_, code: _2fa, mail: Email { to }, .. }"),
  ).toEqual([]);
  expect(await problemsIn("SimpleUser { id name }")).toMatchObject([{ rule: "valid-pattern" }]);
});

test("does not take a schema called Email for the built-in format", async () => {
  const typed = (type) => `${IMPORT} loadContract("api.yaml").match<{ mail: ${type} }>\`mail @ Email\`;`;
  expect((await lint(typed("{ to: string }"))).problems).toEqual([]);
  expect((await lint(typed("any"))).output).toBe(typed("unknown"));
});

test("leaves another package's loadContract alone", async () => {
  const { problems } = await lint('import { loadContract } from "other"; loadContract("a").match`{ id name }`;');
  expect(problems).toEqual([]);
});
