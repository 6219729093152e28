import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import swagger from "@fastify/swagger";
import Fastify from "fastify";
import { Context, MatchError, match, Request } from "restest";
import { loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { failureOf, firstFrame, headline, runModule } from "../http/support/outcomes.js";
import { sendJson, serve } from "../http/support/servers.js";
import { installPacked, ROOT } from "../support/packed.js";
import { node, restest } from "../support/process.js";
import { answer, apiOf, breachOf, json, underContract } from "./support/contracts.js";
import { object, ref } from "./support/schemas.js";

const DOCUMENT = apiOf(
  { "/users/{id}": { get: { operationId: "getUser", responses: { 200: json(ref("User")) } } } },
  { components: { schemas: { User: object({ id: { type: "integer" }, name: { type: "string" } }) } } },
);
const RIGHT = { body: { id: 7, name: "Ada" } };
const WRONG = { body: { id: "7", name: "Ada" } };

test.each([
  ["expect", [200], ["id"]],
  ["expect", [200, match`{ name, .. }`], ["id"]],
  ["expectStatus", [200], ["id"]],
  ["expectResponse", [match`{ status: 200 }`], ["body", "id"]],
])("%s and its ensure twin check the contract, for a run and a poll", async (method, given, path) => {
  const api = await underContract(DOCUMENT);
  await answer(api.get("users/7"), RIGHT)[method](...given);
  const error = await failureOf(answer(api.get("users/7"), WRONG)[method](...given));
  expect(error).toBeInstanceOf(MatchError);
  expect(error.mismatches).toEqual([{ path, expected: expect.any(String), actual: "7" }]);
  expect(error.response.status).toBe(200);
  expect(firstFrame(error)).toContain("with-contract.test.js");
  const poll = api.poll(answer(Request.get("users/7"), WRONG), { timeout: 250 });
  expect((await poll[method.replace("expect", "ensure")](...given)).error.mismatches[0].path).toEqual(path);
});

test("the report is the usual one, with the operation and the place, and no credential", async () => {
  const token = "s3cr3t-5f1d9c7e";
  const plain = await serve((_request, response) => sendJson(response, { id: "7", name: "Ada", echo: token }));
  const { message } = await failureOf(
    plain.withBearer(token).withContract(loadContract(DOCUMENT)).get("users/7").expect(200),
  );
  expect(message).toContain("GET /users/7 → 200 OK: it breaks the contract: the body does not fit its schema\n");
  expect(message).toContain("Value returned");
  expect(message).toContain(
    "  Operation: GET /users/{id} (getUser)\n  Document:  #/components/schemas/User/properties/id\n",
  );
  expect(message).toContain("curl ");
  expect(message).not.toContain(token);
});

test("a document's text cannot steer the terminal", async () => {
  const api = await underContract(apiOf({ "/\x1b[2J": {}, "/a": { get: { operationId: "\x1b[2J", responses: {} } } }));
  for (const path of ["a", "x[2J"]) expect((await breachOf(api.get(path))).message).toContain("\\u001b[2J");
});

test("a breach comes before the pattern's mismatch, and an unexpected status before both", async () => {
  const api = await underContract(DOCUMENT);
  const bob = match`{ name: "Bob", .. }`;
  expect(headline(await failureOf(answer(api.get("users/7"), WRONG).expect(200, bob)))).toContain(
    "breaks the contract",
  );
  expect(headline(await failureOf(answer(api.get("users/7"), RIGHT).expect(200, bob)))).toContain("does not match");

  const missed = () => answer(api.get("user/7"), { status: 404 });
  for (const check of [() => missed().expect(200), () => missed().expectResponse(match`{ status: 200 }`)]) {
    const error = await failureOf(check());
    expect(headline(error)).not.toContain("contract");
    expect(error.mismatches).toEqual([{ path: ["status"], expected: "200", actual: 404 }]);
    expect(error.message).toContain("It also breaks the contract");
    expect(error.message).toContain("Did you mean GET /users/{id}?");
  }
});

test("a breach is one more failed try of a poll", async () => {
  let tries = 0;
  const api = await serve((_request, response) => sendJson(response, (++tries < 3 ? WRONG : RIGHT).body));
  await api.withContract(loadContract(DOCUMENT)).poll("users/7", { interval: 1 }).expect(200);
  expect(tries).toBe(3);
});

test("an awaited run, ready(), a clean-up and withoutContract() check nothing", async () => {
  const api = await underContract(DOCUMENT);
  expect((await api.get("elsewhere")).status).toBe(200);
  await api.ready("health");
  await api.withoutContract().get("elsewhere").expect(200);
  expect((await api.withTimeout(5000).get("elsewhere").ensure(200)).ok).toBe(false);
  api.defer(Request.delete("elsewhere"));
  await api.close();
});

test.each([
  [undefined, "use withoutContract()"],
  ["openapi.yaml", "withContract(loadContract(document))"],
  [DOCUMENT, "withContract(loadContract(document))"],
  [Promise.resolve(), "await"],
])("withContract refuses what is no contract, case %#", (given, advice) => {
  expect(() => new Context().withContract(given)).toThrow(TypeError);
  expect(() => new Context().withContract(given)).toThrow(advice);
});

test("a context shows its contract", () => {
  expect(inspect(new Context().withContract(loadContract(DOCUMENT)))).toContain("contract: Test");
});

test("a missing field that the pattern only binds is reported with its schema", () => {
  const contract = loadContract(DOCUMENT);
  const expectedOf = (pattern) => pattern.ensure({ name: "Ada" }).error.mismatches.map(({ expected }) => expected);
  expect(expectedOf(contract.match`User { id, .. }`)).toEqual(expectedOf(contract.schemas.User));
  expect(expectedOf(contract.match`User { id: 7, .. }`)).toEqual(["7"]);
});

test("restest loads nothing of restest/openapi, even to send a request", async () => {
  const loaded = await runModule(`
    import { existsSync, readFileSync } from "node:fs";
    import { createRequire } from "node:module";
    import { Context } from "restest";
    const api = await Context.serve((_request, response) => response.end());
    await api.get("").expect(200);
    await api.close();
    const maps = Object.keys(createRequire(import.meta.url).cache).map((file) => file + ".map").filter(existsSync);
    const sources = maps.flatMap((file) => JSON.parse(readFileSync(file, "utf8")).sources);
    console.log(sources.join("\\n"));`);
  expect(loaded).toContain("src/http/assertions/verify.ts");
  expect(loaded).not.toContain("src/openapi");
});

test.each([
  ["OpenAPI 3", { openapi: {} }],
  ["Swagger 2.0", {}],
])("Fastify is held to the document that it serves, as %s", async (_name, options) => {
  const app = Fastify();
  await app.register(swagger, options);
  app.addSchema({ $id: "user", ...object({ id: { type: "integer" }, email: { type: "string", format: "email" } }) });
  const params = object({ id: { type: "integer" } });
  app.get("/users/:id", { schema: { params, response: { 200: { $ref: "user#" } } } }, ({ params: { id } }) => ({
    id,
    email: id === 1 ? "ada@example.com" : "nobody",
  }));
  app.delete("/users/:id", { schema: { response: { 204: { type: "null" } } } }, (_request, reply) =>
    reply.code(204).send(),
  );
  app.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
  const plain = await serve(app);
  const contract = loadContract((await plain.get("openapi.json")).body);
  const api = plain.withContract(contract);

  expect(await api.get("users/1").expect(200, contract.match`Def0 { id, .. }`)).toEqual({ id: 1 });
  await api.head("users/1").expect(200);
  await api.delete("users/1").expect(204);
  expect((await api.get("users/2").ensure(200)).error.mismatches[0].path).toEqual(["email"]);
  // Fastify refuses a bad parameter with a status that its document leaves out.
  expect((await api.get("users/me").ensure(400)).error.message).toContain("the status 400 is not documented");
});

test.each(["expect(200, match`{ id: 7, .. }`)", "expectResponse(match`{ status: 201, body: { id: 7, .. } }`)"])(
  "restest update does not mend %s to fit a breach",
  async (check) => {
    const cwd = installPacked();
    const suite = `import { Context, match } from "restest";
    import { loadContract } from "restest/openapi";
    const api = Context.fromEnv().withContract(loadContract(${JSON.stringify(DOCUMENT)}));
    await api.get("users/7").${check};`;
    writeFileSync(join(cwd, "suite.mjs"), suite);
    const { baseUrl } = await serve((_request, response) => sendJson(response, WRONG.body));
    const words = ["update", "--yes", "--", process.execPath, "suite.mjs"];
    const { stdout, stderr } = await restest(words, { cwd, env: { RESTEST_BASE_URL: baseUrl } });
    expect(readFileSync(join(cwd, "suite.mjs"), "utf8")).toBe(suite);
    expect(stdout + stderr).toMatch(/Not mended:.*(?:a contract|a status)/s);
  },
);

test("the example's types are those of its document, and npm start shows a breach of it", async () => {
  const { stdout } = await restest(["types", "examples/users/openapi.yaml"]);
  expect(stdout).toBe(readFileSync(join(ROOT, "examples/users/schemas.ts"), "utf8"));
  expect((await node(["examples/users/demo.js"])).stdout).toContain("User/properties/last_name");
});
