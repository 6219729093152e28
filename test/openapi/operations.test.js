import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context, MatchError, Request } from "restest";
import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { failureOf } from "../http/support/outcomes.js";
import { serve } from "../http/support/servers.js";
import { scratchFolder } from "../support/packed.js";
import { apiOf, breachOf, EMPTY, json, underContract } from "./support/contracts.js";

// No operation lists the status that comes, so each report names the operation that was found.
const GET = { get: { responses: { 418: EMPTY } } };
const pathsWith = (...paths) => Object.fromEntries(paths.map((path) => [path, GET]));
const operationOf = async (run) => /Operation: (.*)/.exec((await breachOf(run)).message)?.[1];

describe("paths", () => {
  const paths = [
    ...["/", "/users/{id}", "/users/me", "/{owner}/{repo}", "/files/{name}", "/files/{name}.{ext}"],
    ...[
      "/files/{name}.tar.gz",
      "/café/a b",
      "/jobs/{id}:cancel",
      "/items",
      "/items/",
      "/tags/",
      "/bucket?acl",
      "/bucket",
    ],
  ];
  test.each([
    ["", "/"],
    ["users/7?page=2", "/users/{id}"],
    ["users/me", "/users/me"],
    ["users/%6De", "/users/me"],
    ["users/a%2Fb", "/users/{id}"],
    ["users/100%", "/users/{id}"],
    ["users/7/", "/users/{id}"],
    ["ada/notes", "/{owner}/{repo}"],
    ["files/a", "/files/{name}"],
    ["files/.profile", "/files/{name}"],
    ["files/a.b.pdf", "/files/{name}.{ext}"],
    ["files/a.tar.gz", "/files/{name}.tar.gz"],
    ["café/a b", "/café/a b"],
    ["jobs/7:cancel", "/jobs/{id}:cancel"],
    ["items", "/items"],
    ["items/", "/items/"],
    ["tags", "/tags/"],
    ["bucket?acl", "/bucket?acl"],
    ["bucket", "/bucket"],
    ["users/7/posts", undefined],
    ["users", undefined],
    ["constructor", undefined],
  ])("%s is %s, in either order of the document", async (sent, found) => {
    for (const order of [paths, paths.toReversed()]) {
      const api = await underContract(apiOf(pathsWith(...order)));
      expect(await operationOf(api.get(sent))).toBe(found && `GET ${found}`);
    }
  });

  test.each(["{a+}", "{a}*", "{*}", "{*a}", "{**a}", "{a*}", "{+a}", "{a...}", "{a:path}", "{a:.*}", "{a=**}"])(
    "%s stands for one segment or more",
    async (template) => {
      const api = await underContract(apiOf(pathsWith(`/f/${template}`)));
      expect(await operationOf(api.get("f/a"))).toBe(`GET /f/${template}`);
      expect(await operationOf(api.get("f/a/b"))).toBe(`GET /f/${template}`);
      expect(await operationOf(api.get("f"))).toBeUndefined();
    },
  );

  test.each([
    ["f/a", "/f/{name}"],
    ["f/a/b", "/f/{path+}"],
    ["f/a/b/meta", "/f/{path+}/meta"],
    ["f/a/b:copy", "/f/{path+}:copy"],
    ["v1/f/a", "/f/{name}"],
    ["g/a/b", "/{proxy+}"],
  ])("among greedy templates, %s is %s", async (sent, found) => {
    const paths = ["/{proxy+}", "/f/{path+}", "/f/{name}", "/f/{path+}/meta", "/f/{path+}:copy"];
    for (const order of [paths, paths.toReversed()]) {
      const api = await underContract(apiOf(pathsWith(...order), { servers: [{ url: "/v1" }] }));
      expect(await operationOf(api.get(sent))).toBe(`GET ${found}`);
    }
  });

  test("a template never stands for nothing", async () => {
    const api = await underContract(apiOf(pathsWith("/a/{id}:cancel", "/b/v{id}", "/c/{id}/d", "/e/{from}-{to}")));
    for (const sent of ["a/:cancel", "b/v", "c//d", "e/-2", "e/1-"])
      expect(await operationOf(api.get(sent)), sent).toBeUndefined();
  });

  test("an encoded delimiter is part of a value", async () => {
    const paths = ["/u/{id}", "/u/{id}:cancel", "/u/all:cancel", "/p/{name}@{version}", "/$metadata"];
    const api = await underContract(apiOf(pathsWith(...paths)));
    expect(await operationOf(api.get("u/a%3Acancel"))).toBe("GET /u/{id}");
    expect(await operationOf(api.get("u/all%3acancel"))).toBe("GET /u/{id}");
    expect(await operationOf(api.get("u/a%3Ab:cancel"))).toBe("GET /u/{id}:cancel");
    expect(await operationOf(api.get("p/a%401"))).toBeUndefined();
    expect(await operationOf(api.get("%24metadata"))).toBe("GET /$metadata");
  });

  test("each path item in a chain of $ref adds its operations and servers, and the nearest wins", async () => {
    const named = (operationId) => ({ ...GET.get, operationId });
    const pathItems = {
      Middle: { $ref: "#/components/pathItems/End", servers: [{ url: "/v2" }], put: named("middle") },
      End: { put: named("end"), delete: named("end") },
    };
    const paths = { "/a": { $ref: "#/components/pathItems/Middle", get: named("start") } };
    const api = await underContract(apiOf(paths, { components: { pathItems } }));
    expect(await operationOf(api.get("v2/a"))).toBe("GET /a (start)");
    expect(await operationOf(api.put("v2/a"))).toBe("PUT /a (middle)");
    expect(await operationOf(api.delete("v2/a"))).toBe("DELETE /a (end)");
  });

  test("a template takes the methods that a literal path lacks", async () => {
    const api = await underContract(apiOf({ "/users/me": GET, "/users/{id}": { delete: GET.get } }));
    expect(await operationOf(api.delete("users/me"))).toBe("DELETE /users/{id}");
  });

  test("HEAD falls back on GET, and 3.2 adds methods", async () => {
    const item = { ...GET, query: GET.get, additionalOperations: { COPY: { ...GET.get, operationId: "copy" } } };
    const api = await underContract(apiOf({ "/a": item, "/b": { ...GET, head: GET.get } }, { openapi: "3.2.0" }));
    const sentAs = (method) =>
      api.withMiddleware((request, next) => next({ ...request, method })).run(Request.get("a"));
    expect(await operationOf(api.head("a"))).toBe("GET /a");
    expect(await operationOf(api.head("b"))).toBe("HEAD /b");
    expect(await operationOf(sentAs("QUERY"))).toBe("QUERY /a");
    expect(await operationOf(sentAs("COPY"))).toBe("COPY /a (copy)");
  });

  test("a miss suggests the nearest path, and names its option", async () => {
    const document = apiOf(pathsWith("/teams", "/users", "/users/{id}"), { servers: [{ url: "/v1" }] });
    const api = await underContract(document);
    const error = await breachOf(api.get("v1/usres/7"));
    expect(error).toBeInstanceOf(MatchError);
    expect(error.message).toContain("the operation GET /v1/usres/7 is not documented");
    expect(error.message).toContain("Did you mean GET /users/{id}?");
    expect(error.message).toContain('{ undocumented: { operations: "allow" } }');
    expect(error.mismatches).toEqual([
      { path: ["request"], expected: "a documented operation", actual: "GET /v1/usres/7" },
    ]);
    expect((await breachOf(api.delete("v1/users"))).message).toContain("The nearest path is /users, which has GET.");

    const lenient = await underContract(document, { undocumented: { operations: "allow" } });
    await lenient.get("v1/usres/7").expect(200);
    expect(await operationOf(lenient.get("v1/users/7"))).toBe("GET /users/{id}");
  });

  test("a path item may be in another file, and a flaw stops only the requests that reach it", async () => {
    const folder = scratchFolder();
    const paths = { "/a": { $ref: "a.yaml" }, "/b": { $ref: "missing.yaml" }, "/c/b": GET, "x-note": 1 };
    writeFileSync(join(folder, "api.json"), JSON.stringify(apiOf(paths)));
    writeFileSync(join(folder, "a.yaml"), "get:\n  responses:\n    200: { description: fine }\n");
    const api = await underContract(join(folder, "api.json"));
    await api.get("a").expect(200);
    expect(await operationOf(api.get("c/b"))).toBe("GET /c/b");
    const flaw = await failureOf(api.get("b").ensure(200));
    expect([flaw.name, flaw.message]).toEqual([
      "DocumentError",
      expect.stringContaining("missing.yaml does not exist"),
    ]);
  });

  test("loading reads no path, and a request reads only its own", async () => {
    const read = [];
    const watched = (name, value) => ({
      enumerable: true,
      get: () => read.push(name) && value,
    });
    const itemOf = (name) => Object.defineProperty({}, "get", watched(name, GET.get));
    const document = Object.defineProperty(
      apiOf({}),
      "paths",
      watched("paths", { "/a": itemOf("a"), "/b": itemOf("b") }),
    );
    const api = await underContract(document);
    expect(read).toEqual([]);
    await breachOf(api.get("a"));
    expect(new Set(read)).toEqual(new Set(["paths", "a"]));
  });
});

describe("base paths", () => {
  const version = { default: "v1", enum: ["v1", "v2"] };
  test.each([
    [{ url: "https://api.example.com/v1/" }, ["v1/users", "users"], ["v2/users", "v1/v1/users"]],
    [{ url: "/api/v1" }, ["api/v1/users"], ["v1/users", "api/users"]],
    [{ url: "./v1" }, ["v1/users"], []],
    [{ url: "//example.com/v1" }, ["v1/users"], ["example.com/v1/users"]],
    [{ url: "api.example.com/v1" }, ["v1/users"], []],
    [{ url: "{scheme}://{host}:{port}/{version}", variables: { version } }, ["v1/users", "v2/users"], ["v3/users"]],
    [{ url: "/t/{tenant}", variables: { tenant: { default: "demo" } } }, ["t/demo/users", "t/acme/users"], ["t/users"]],
    [{ url: "https://example.com{base}", variables: { base: { default: "/a/b" } } }, ["a/b/users"], ["a/users"]],
    [
      { url: "{root}/v1", variables: { root: { default: "https://example.com/api" } } },
      ["api/v1/users"],
      ["x/v1/users"],
    ],
  ])("%j", async (server, found, missed) => {
    const api = await underContract(
      apiOf(pathsWith("/users"), { servers: [{ url: "https://other.example" }, server] }),
    );
    for (const path of found) expect(await operationOf(api.get(path)), path).toBe("GET /users");
    for (const path of missed) expect(await operationOf(api.get(path)), path).toBeUndefined();
  });

  test("a path item's and an operation's servers replace those above them", async () => {
    const item = { ...GET, servers: [{ url: "/item" }], post: { ...GET.get, servers: [{ url: "/operation" }] } };
    const api = await underContract(apiOf({ "/a": item }, { servers: [{ url: "/top" }] }));
    const runs = [api.get("item/a"), api.post("operation/a"), api.get("top/a"), api.post("item/a")];
    expect(await Promise.all(runs.map(operationOf))).toEqual(["GET /a", "POST /a", undefined, undefined]);
  });

  test("Swagger's basePath", async () => {
    const api = await underContract({ swagger: "2.0", basePath: "/v2", paths: pathsWith("/users") });
    expect(await operationOf(api.get("v2/users"))).toBe("GET /users");
  });

  test("the context's base URL, alone or before a server's, and the whole path", async () => {
    const document = apiOf(pathsWith("/users", "/{owner}/{repo}", "/mount/own"), { servers: [{ url: "/v1" }] });
    const { baseUrl } = await underContract(document);
    const api = new Context(`${baseUrl}/mount`).withContract(loadContract(document));
    expect(await operationOf(api.get("users"))).toBe("GET /users");
    expect(await operationOf(api.get("v1/users"))).toBe("GET /users");
    expect(await operationOf(api.get("own"))).toBe("GET /mount/own");
    await api.close();
  });
});

describe("the request that got the response", () => {
  test("is the one that a middleware sent", async () => {
    const api = await underContract(apiOf(pathsWith("/old", "/new")));
    const moved = api.withMiddleware((request, next) => next({ ...request, url: `${api.baseUrl}/new` }));
    expect(await operationOf(moved.get("old"))).toBe("GET /new");
  });

  test("is checked even if a middleware got it from a context with no contract", async () => {
    const api = await underContract(apiOf(pathsWith("/new")));
    const relayed = api.withMiddleware(async () => await api.withoutContract().get("new"));
    expect(await operationOf(relayed.get("old"))).toBe("GET /new");
  });

  test("is the last of its redirects, or the one that left for another service", async () => {
    const store = await serve((_request, response) => response.end("a file"));
    const plain = await serve(({ url }, response) => {
      if (url === "/me") return response.end();
      response
        .writeHead(url === "/odd" ? 307 : 303, { location: url === "/login" ? "/me" : `${store.baseUrl}/blob` })
        .end();
    });
    const redirects = { responses: { 303: EMPTY } };
    const me = { get: { responses: { 200: json({}) } } };
    const paths = { "/login": { post: redirects }, "/me": me, "/file": { get: redirects }, "/odd": { get: redirects } };
    const api = plain.withContract(loadContract(apiOf(paths)));
    await api.post("login").expect(303);
    expect(await operationOf(api.withRedirects().post("login"))).toBe("GET /me");
    await api.withRedirects().get("file").expect(200);
    expect((await breachOf(api.withRedirects().get("odd"))).message).toContain("the status 307 is not documented");
  });
});
