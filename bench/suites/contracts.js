// GITHUB_OPENAPI is the path of generated/api.github.com.json from npm's @octokit/openapi. Without it, the suite makes up
// a document of the same size.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Validator } from "@cfworker/json-schema";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { match } from "restest";
import { loadContract } from "restest/openapi";
import { withoutNullable } from "../../test/openapi/support/oracle.js";
import { inTurns, perCall, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { startServer } from "../start-server.js";

const PROGRAM = fileURLToPath(new URL("../first-verdict.js", import.meta.url));
const REQUESTS_A_ROUND = 100;
const REQUEST_ROUNDS = 101;
const FIELDS = [
  [{ type: "string" }, "text"],
  [{ type: "integer" }, 7],
  [{ type: "boolean" }, true],
  [{ type: "string", format: "uri" }, "https://example.com/users/ada"],
  [{ type: "string", format: "date-time", nullable: true }, "2026-01-15T12:00:00Z"],
  [{ type: "string", enum: ["open", "closed"] }, "open"],
];

function madeUpDocument() {
  const description = "What the field means, in about as many words as a real document takes to say it. ".repeat(2);
  const fields = (count) => Array.from({ length: count }, (_, n) => [`field_${n}`, ...FIELDS[n % FIELDS.length]]);
  const schemaOf = (count, more) => ({
    type: "object",
    required: fields(count).map(([key]) => key),
    properties: { ...Object.fromEntries(fields(count).map(([key, type]) => [key, { ...type, description }])), ...more },
  });
  const exampleOf = (count) => Object.fromEntries(fields(count).map(([key, , value]) => [key, value]));
  const schemas = Object.fromEntries(Array.from({ length: 990 }, (_, n) => [`thing-${n}`, schemaOf(40)]));
  schemas["simple-user"] = schemaOf(20);
  schemas["full-repository"] = schemaOf(90, { owner: { $ref: "#/components/schemas/simple-user" } });
  const examples = { "full-repository-default-response": { value: { ...exampleOf(90), owner: exampleOf(20) } } };
  return { openapi: "3.0.3", paths: {}, components: { schemas, examples } };
}

async function timeFirstVerdict(file, value) {
  const names = ["restest", "reading and parsing", "Ajv", "@cfworker/json-schema"];
  const sample = (name) => {
    const output = execFileSync(process.execPath, [PROGRAM, name, file, JSON.stringify(value)], { env: {} });
    const { verdict, nanoseconds } = JSON.parse(output);
    // @cfworker/json-schema does not know `nullable`, so it may refuse the example.
    if (!verdict && (name === "restest" || name === "Ajv")) throw new Error(`${name} refused the example`);
    return nanoseconds;
  };
  const times = await inTurns(Object.fromEntries(names.map((name) => [name, name])), sample, 7);
  printTimes("From the file to a first verdict, in a new process (CPU time)", times);
  printTarget("against reading and parsing", times.restest / times["reading and parsing"], 1.3);
  printTarget("against Ajv", times.restest / times.Ajv, 1);
}

async function timeWarmCheck(document, value, formats) {
  const root = { $ref: "#/components/schemas/full-repository", components: { schemas: document.components.schemas } };
  const ajv = new Ajv({ strict: false, logger: false, validateSchema: false, validateFormats: formats });
  const contenders = {
    restest: loadContract(document, { formats }).schemas.FullRepository.test,
    Ajv: addFormats(ajv).compile(root),
  };
  // It cannot leave formats unchecked.
  if (formats) {
    const validator = new Validator(withoutNullable(root), "7");
    contenders["@cfworker/json-schema"] = (input) => validator.validate(input).valid;
  }
  const inputs = Array.from({ length: 16 }, () => JSON.parse(JSON.stringify(value)));
  const times = await perCall(contenders, inputs);
  printTimes(`A warm check of a repository, ${formats ? "with" : "without"} formats`, times);
  printTarget("against Ajv", times.restest / times.Ajv, 1);
}

/** A contract for the benchmarks' server. The operation that is called comes last. */
function contractWith(operationCount, options) {
  const text = { type: "string" };
  const properties = {
    id: { type: "integer" },
    name: text,
    active: { type: "boolean" },
    role: { enum: ["admin", "member"] },
    tags: { type: "array", items: text },
    address: { type: "object", properties: { city: text } },
  };
  const schema = { type: "object", required: Object.keys(properties), properties };
  const content = { "application/json": { schema } };
  const parameters = [
    { name: "team", in: "path", required: true, schema: text },
    { name: "id", in: "path", required: true, schema: { type: "integer" } },
    { name: "expand", in: "query", schema: { type: "array", items: text } },
    { name: "limit", in: "query", schema: { type: "integer", minimum: 1 } },
  ];
  const responses = { 200: { content } };
  const item = () => ({ parameters, get: { responses }, post: { requestBody: { content }, responses } });
  const others = Array.from({ length: operationCount / 2 - 1 }, (_, n) =>
    n % 2 === 0 ? `/things-${n}/{id}` : `/teams/{team}/things-${n}/{id}`,
  );
  const paths = Object.fromEntries([...others, "/teams/{team}/users/{id}"].map((path) => [path, item()]));
  return loadContract({ openapi: "3.1.0", servers: [{ url: "https://example.com/v1" }], paths }, options);
}

const USER = { id: 7, name: "Ada", active: true, role: "admin", tags: ["a", "b"], address: { city: "Bath" } };
const REQUESTS = {
  GET: (context, id) => context.get(`v1/teams/core/users/${id}?expand=teams&limit=10`),
  POST: (context, id) => context.post(`v1/teams/core/users/${id}`, USER),
};

async function timeRequests(api, method) {
  const contexts = {
    strict: api.withContract(contractWith(1200, { strict: true, allow: [match`{ kind: "status", status: 404 }`] })),
    "1,200 operations": api.withContract(contractWith(1200)),
    "10 operations": api.withContract(contractWith(10)),
    "no contract": api,
  };
  const sample = async (context) => {
    const elapsed = await timed(async () => {
      for (let sent = 0; sent < REQUESTS_A_ROUND; sent++)
        await REQUESTS[method](context, sent).expect(200, match`{ id, name: "Ada", .. }`);
    });
    return elapsed / REQUESTS_A_ROUND;
  };
  const times = await inTurns(contexts, sample, REQUEST_ROUNDS);
  printTimes(`One checked ${method} on loopback, with the server in another process`, times, "1,200 operations");
  for (const name of ["10 operations", "1,200 operations"])
    printTarget(`${name}, against no contract`, times[name] / times["no contract"], 1.15);
  printTarget("1,200 operations under strict, against no contract", times.strict / times["no contract"], 1.2);
}

const api = await startServer();
for (const method of Object.keys(REQUESTS)) await timeRequests(api, method);
await api.close();

const folder = mkdtempSync(join(tmpdir(), "restest-bench-"));
try {
  const file = process.env.GITHUB_OPENAPI ?? join(folder, "made-up.json");
  if (!process.env.GITHUB_OPENAPI) writeFileSync(file, JSON.stringify(madeUpDocument(), null, 2));
  const text = readFileSync(file, "utf8");
  const kind = process.env.GITHUB_OPENAPI ? "GitHub's document" : "A made-up document, as GITHUB_OPENAPI is not set";
  console.log(`\n${kind}: ${(text.length / 1e6).toFixed(1)} MB`);
  const document = JSON.parse(text);
  const { value } = document.components.examples["full-repository-default-response"];
  // GitHub's example lacks this required field.
  for (const repository of [value, value.source ?? {}]) repository.language ??= null;
  await timeFirstVerdict(file, value);
  for (const formats of [true, false]) await timeWarmCheck(document, value, formats);
} finally {
  rmSync(folder, { recursive: true });
}
