import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Context } from "restest";
import { loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../support/packed.js";
import { restest } from "../support/process.js";
import { collection, documentOf, listenerOf, TEXT } from "./small-service.js";
import { explored, serving } from "./support.js";

const folder = scratchFolder();
let fileCount = 0;

function documentFile(operations) {
  const file = join(folder, `${fileCount++}.json`);
  writeFileSync(file, JSON.stringify(documentOf(operations)));
  return file;
}

function exploreCommand(operations, ...flags) {
  return serving(listenerOf(operations), ({ baseUrl }) =>
    restest(["explore", documentFile(operations), baseUrl, ...flags]),
  );
}

test("prints the table, the findings with their tests, the notes and the seed, and exits with 1", async () => {
  const operations = { "GET /up": { answer: () => [200] }, "GET /down": { answer: () => [500, "oops"] } };
  const { status, stdout, stderr } = await exploreCommand(
    operations,
    "--seed",
    "5",
    "--header",
    "authorization: Bearer a1b2c3d4e5f6",
  );
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout.replace(/http:\S+\/down/, "URL")).toMatchInlineSnapshot(`
    "  Operation  Answers
    ✓ GET /up    200×3
    ✗ GET /down  500×2

    1. server-error in GET /down

    GET /down → 500 Internal Server Error: the server failed
      Body (application/json, 6 bytes):
        "oops"

      curl 'URL' -H 'authorization: Bearer [redacted]'

      To allow this, add to the contract's \`allow\`:
        match\`{ operation: "GET /down", status: 500, kind: "server-error" }\`

      The test to paste:
        await api.withoutContract().get("down").expect(match\`..500\`);

    Notes
      GET /down
        Never got a 2xx. It answers 500 Internal Server Error: "oops"

    1 finding, 1 of 2 operations reached, 5 requests, seed 5
    "
  `);
});

test.concurrent("takes headers, values and a choice of operations, and prints JSON", async () => {
  const answer = ({ headers, path }) => [headers["x-key"] === "a: b" && path.tenant === "a%3Db" ? 200 : 404];
  const operations = { "GET /tenants/{tenant}": { answer }, "GET /down": { answer: () => [500] } };
  const flags = [
    "--json",
    "--header",
    "x-key: a: b",
    "--value",
    "tenant=a=b",
    "--skip",
    "GET /down",
    "--requests",
    "3",
    "--seed",
    "9",
  ];
  const { status, stdout } = await exploreCommand(operations, ...flags);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    seed: 9,
    requests: 3,
    operations: { total: 1, reached: 1 },
    findings: [],
    notes: [],
  });
});

test.concurrent.each([
  [["--only", "GET /nothing"], /^restest: (?!TypeError).*GET \/nothing/],
  [
    ["--header", "authorization:", "Bearer", "a1b2c3d4e5f6"],
    /^restest: there are too many arguments. Put a header in quotes[^1]*$/,
  ],
  [[], /^The server turns the requests away/],
])("exits with 2 and one message for %j", async (flags, message) => {
  const result = await exploreCommand({ "GET /it": { answer: () => [401] } }, ...flags);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test.concurrent.skipIf(process.platform === "win32")("Ctrl+C cleans up, and prints what was found so far", async () => {
  const rows = new Map();
  let child;
  const isValid = () => {
    if (rows.size === 5 && !child.killed) child.kill("SIGINT");
    return true;
  };
  const operations = { "GET /down": { answer: () => [500] }, ...collection("pets", { rows, isValid }) };
  await serving(listenerOf(operations), async ({ baseUrl }) => {
    child = spawn(process.execPath, [
      `${ROOT}bin/restest.js`,
      "explore",
      documentFile(operations),
      baseUrl,
      "--requests=100000",
    ]);
    const [stdout, stderr, [, signal]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    expect({ signal, stderr }).toEqual({ signal: "SIGINT", stderr: "It was interrupted.\n" });
    expect(stdout).toContain("1. server-error in GET /down");
  });
  expect(rows.size).toBe(0);
});

test.concurrent("a spawned server's output is in a finding, and its death ends the run", async () => {
  const program = `require("node:http").createServer(({ url }, response) => {
    if (url === "/b?q=") console.log("no text"), process.exit(1);
    if (url === "/a") console.log("at line 7");
    response.writeHead(url === "/a" ? 500 : 204).end();
  }).listen(process.env.PORT, "127.0.0.1")`;
  const document = documentOf({ "GET /a": {}, "GET /b": { parameters: [{ name: "q", in: "query", schema: TEXT }] } });
  const api = await Context.spawn(process.execPath, ["-e", program]);
  const { findings, error } = await explored(api, loadContract(document)).finally(() => api.close());
  expect(error.message).toMatch(/^The server went down after GET \/b/);
  expect(findings).toMatchObject([
    { kind: "no-response", message: expect.stringContaining("no text"), test: expect.stringContaining('.get("b?q=")') },
    { kind: "server-error", message: expect.stringContaining("at line 7") },
  ]);
  expect(findings[0].test.match(/await/g)).toHaveLength(1);
});

test.concurrent("counts for `restest coverage`", async () => {
  const operations = { "GET /a": { answer: () => [204] }, "GET /b": { answer: () => [204] } };
  const file = documentFile(operations);
  const { stdout } = await serving(listenerOf(operations), ({ baseUrl }) => {
    const exploring = [process.execPath, `${ROOT}bin/restest.js`, "explore", file, baseUrl, "--only", "GET /a"];
    return restest(["coverage", file, "--json", "--", ...exploring]);
  });
  expect(JSON.parse(stdout).operations).toEqual({ checked: 1, total: 2 });
});
