import { beforeAll, expect, test } from "vitest";
import { COMPILERS, compile, SAME, typedProject } from "../support/compile.js";
import { restest } from "../support/process.js";
import { object, ref } from "./support/schemas.js";
import { typesOf } from "./support/written-types.js";

const string = { type: "string" };
const integer = { type: "integer" };
const binary = { type: "string", format: "binary" };
const content = (schema, type = "application/json") => ({ description: "", content: { [type]: { schema } } });
const parameter = (where, name, schema, required = where === "path") => ({ in: where, name, schema, required });

const OPENAPI = {
  openapi: "3.0.3",
  info: { title: "Shop", version: "1" },
  paths: {
    "/users": {
      get: {
        operationId: "twice",
        parameters: [
          parameter("query", "expand", { type: "array", items: { enum: ["teams", "roles"] } }),
          parameter("query", "since", { type: "string", format: "date-time" }),
        ],
        security: [{ key: [] }],
        responses: { 200: content({ type: "array", items: ref("User") }) },
      },
      post: {
        operationId: "twice",
        requestBody: { ...content(ref("User")), required: true },
        responses: {
          201: content(ref("User")),
          400: { description: "" },
          "4xx": content(ref("Date")),
          default: content(string),
        },
      },
    },
    "/users/{id}": {
      parameters: [parameter("path", "id", integer)],
      get: {
        operationId: "getUser",
        responses: {
          200: {
            description: "",
            content: { "application/xml": { schema: ref("User") }, ...content(ref("User")).content },
          },
          404: { $ref: "#/components/responses/missing" },
        },
      },
      delete: { parameters: [parameter("header", "If-Match", string, true)], responses: { 204: { description: "" } } },
    },
    "/photos": {
      post: {
        requestBody: content(object({ photo: binary, title: string }), "multipart/form-data"),
        responses: { 200: content(binary, "image/png"), 202: content(string, "text/plain") },
      },
    },
    "/health": { get: { responses: {} } },
    "/broken": { get: { parameters: [{ $ref: "#/nowhere" }], responses: { 200: content(string) } } },
  },
  components: {
    securitySchemes: { key: { type: "apiKey", in: "query", name: "api_key" } },
    responses: { missing: content(object({ error: string })) },
    schemas: {
      User: object({ id: { ...integer, readOnly: true }, name: string, password: { ...string, writeOnly: true } }),
      // These have the names of what the module needs for itself.
      Api: object({ a: string }),
      Routes: object({ b: string }),
      Date: object({ day: string }),
    },
  },
};

const SWAGGER = {
  swagger: "2.0",
  info: { title: "Shop", version: "1" },
  paths: {
    "/orders/{id}": {
      put: {
        parameters: [
          { in: "path", name: "id", type: "integer", required: true },
          { in: "body", name: "order", required: true, schema: object({ total: { type: "number" } }) },
        ],
        responses: { 200: { description: "", schema: object({ total: { enum: [2 ** 60] } }) } },
      },
      post: { parameters: [{ in: "formData", name: "note", type: "string", required: true }], responses: {} },
    },
  },
};

const START = `${SAME} import { Context, match, Request, type Run, StatusCode } from "restest";
import { type Contract, loadContract } from "restest/openapi";
import type * as T from "./api.mjs";
const contract = loadContract<T.Api_2>("api.json");
const api = new Context().withContract(contract);`;

const USAGE = `${START}
type User = { id: number | bigint; name: string };
const read = contract.request("GET /users/{id}", { path: { id: 7 } });
const create = contract.request("POST /users", { body: { name: "Ada", password: "secret" } });
const upload = contract.request("POST /photos", { body: { photo: new Blob([]), title: "Me" } });

same<{ name: string }>()(await api.run(read).expect(200, match("{ name, .. }")));
same<{ error: string }>()(await api.run(read.withBearer("t")).withTimeout(5).expect(404, match("{ error }")));
same<{ id: number | bigint }>()(await api.poll(read).expect(StatusCode.OK, contract.match("User { id, .. }")));
same<{ name: string[] }>()(await api.run(contract.request("GET /users")).expect(200, match("each({ name, .. })")));
same<User>()(await api.run(contract.request("getUser", { path: { id: 7n } })).expectStatus(200));
const ensured = await api.run(read).ensure(200, match("{ name, .. }"));
const ensuredBody = await api.run(read).ensureStatus(200);
if (ensured.ok) same<{ name: string }>()(ensured.value);
if (ensuredBody.ok) same<User>()(ensuredBody.value);

same<{ day: string }>()(await api.run(create).expectStatus(422));
same<string>()(await api.run(create).expectStatus(500));
same<undefined>()(await api.run(create).expectStatus(204));
same<unknown>()(await api.get("").expectStatus(204));
same<unknown>()(await api.run(create).expectStatus(400));
same<unknown>()(await api.run(read).expectStatus(500));
same<unknown>()(await api.run(read).expectStatus(match\`200..300\`));
same<unknown>()(await api.run(read).expectStatus(Number("200")));
same<unknown>()(await api.run(contract.request("GET /health")).expectStatus(200));
same<Uint8Array>()(await api.run(upload).expectStatus(200));
same<string>()(await api.run(upload).expectStatus(202));
same<undefined>()(await api.run(contract.request("DELETE /users/{id}", { path: { id: 7 }, headers: { "If-Match": "*" } })).expectStatus(204));
same<string>()(await api.run(contract.request("GET /broken", { query: { any: 1 } })).expectStatus(200));
contract.request("GET /users", { query: { expand: ["teams"], since: new Date(), api_key: "k" } });
contract.request("GET /users", { query: { expand: undefined, since: null } });
same<[{ a: string }, { b: string }]>()(null! as [T.Api, T.Routes]);

// An annotation changes nothing that is inferred.
const book: { name: string } = await api.get("").expect(200, contract.match("User { name, .. }"));
const stored: Pattern<{ name: string }> = contract.match("User { name, .. }");
const awaited: { name: string } = await (await api.lines("")).expect(contract.match("User { name, .. }"));

// What was written for requests without types still compiles.
const requests: Request[] = [read, create, Request.get("")];
const runs: Run[] = [api.run(read), ...requests.map((request) => api.run(request))];
same<{ n: 1 }>()(await api.run(read).expect<{ n: 1 }>(200, match<{ n: 1 }>\`{ n }\`));
class Logged extends Context { override run(request: Request): Run { return super.run(request); } }
const untyped: Contract = loadContract("api.json");
for (const loose of [untyped, loadContract<T.Schemas>("api.json"), loadContract<any>("api.json")]) {
  same<unknown>()(await api.run(loose.request("any", { query: { any: 1 } })).expectStatus(200));
}
const fromAnnotation: Contract<T.Schemas> = loadContract("api.json");
export const exported = { contract, read, create, run: api.run(read) };
`;

const WITHOUT_BIGINT = `${SAME} import { Context } from "restest"; import { loadContract } from "restest/openapi";
import type { Api } from "./swagger.mjs";
const { request } = loadContract<Api>("swagger.json");
const change = request("PUT /orders/{id}", { path: { id: 7 }, body: { total: 1.5 } });
same<{ total: number }>()(await new Context().run(change).expectStatus(200));
request("POST /orders/{id}", { path: { id: "any" }, body: { note: "" } });
// @ts-expect-error: the form needs a note.
request("POST /orders/{id}", { path: { id: 7 }, body: {} });
`;

/** Each mistake, and a part of its error. */
const MISTAKES = [
  ['contract.request("GET /user/{id}", { path: { id: 7 } })', `'"GET /user/{id}"' is not assignable`],
  ['contract.request("twice")', `'"twice"' is not assignable`],
  ['contract.request("GET /users/{id}")', "Expected 2 arguments"],
  ['contract.request("getUser", { path: { id: "7" } })', "'string' is not assignable"],
  ['contract.request("GET /users", { query: { expnd: [] } })', "Did you mean to write 'expand'?"],
  ['contract.request("GET /users", { query: { expand: ["team"] } })', `Type '"team"' is not assignable`],
  ['contract.request("GET /users", { body: {} })', "'body' does not exist"],
  ['contract.request("GET /health", { query: { a: 1 } })', "is not assignable to type 'never'"],
  ['contract.request("POST /users", { body: { name: "Ada" } })', "'password' is missing"],
  ['contract.request("DELETE /users/{id}", { path: { id: 7 } })', "'headers' is missing"],
  ['(await api.run(contract.request("GET /users")).expectStatus(200))[0].password', "'password' does not exist"],
];

let folder;
let files;

beforeAll(async () => {
  folder = typedProject();
  const openApi = await typesOf(folder, { "api.json": OPENAPI, "swagger.json": SWAGGER });
  expect(openApi.stderr).toMatch(/^restest: wrote `unknown` for a flaw at api.json#\/paths\/~1broken.*\n$/);
  const swagger = await restest(["types", "--no-bigint", "swagger.json"], { cwd: folder });
  expect(swagger.stderr + swagger.stdout).not.toMatch(/bigint|restest:/);
  files = {
    "api.mts": openApi.stdout,
    "swagger.mts": swagger.stdout,
    "usage.mts": USAGE,
    "without-bigint.mts": WITHOUT_BIGINT,
    "mistakes.mts": [START.replaceAll("\n", " "), ...MISTAKES.map(([source]) => `${source};`)].join("\n"),
  };
});

test.each(COMPILERS)("%s checks routes and parts, and the status picks the body's type", (compiler) => {
  const errors = compile(folder, compiler, files);
  expect(errors).toEqual(
    MISTAKES.map(([, part], index) => ({
      file: "mistakes.mts",
      line: index + 2,
      message: expect.stringContaining(part),
    })),
  );
  expect(errors[0].message.length).toBeLessThan(120);
});
