// Builds a small service and its document from one table, so that a test shows both side by side.
import { text } from "node:stream/consumers";
import { loadContract } from "restest/openapi";
import { explored, passes, serving } from "./support.js";

export const TEXT = { type: "string" };
export const INTEGER = { type: "integer" };

export function object(required, optional = {}) {
  return { type: "object", required: Object.keys(required), properties: { ...required, ...optional } };
}

export function json(schema = {}) {
  return { description: "", content: { "application/json": { schema } } };
}

/**
 * `operations` has OpenAPI's operations by route. Each also has `answer(request, response)`, which gives
 * `[status, body, headers]` or writes the response itself. `body` is short for a JSON `requestBody`.
 */
export function documentOf(operations, more = {}) {
  const paths = {};
  for (const [route, { answer: _, body, parameters = [], ...operation }] of Object.entries(operations)) {
    const [method, path] = route.split(" ");
    const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
    const undeclared = names.filter((name) => !parameters.some((parameter) => parameter.name === name));
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = {
      parameters: [...parameters, ...undeclared.map((name) => ({ name, in: "path", required: true, schema: TEXT }))],
      ...(body && { requestBody: { required: true, ...json(body) } }),
      responses: { default: { description: "", content: { "*/*": {} } }, 204: { description: "" } },
      ...operation,
    };
  }
  return { openapi: "3.1.0", info: { title: "Small", version: "1" }, paths, ...more };
}

/** A request listener. Its `log` has each request that came. */
export function listenerOf(operations) {
  const routes = Object.entries(operations).map(([route, { answer }]) => {
    return { route, answer, regex: new RegExp(`^${route.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`) };
  });
  const log = [];

  async function listener(incoming, response) {
    const { pathname, searchParams } = new URL(incoming.url, "http://small");
    const line = `${incoming.method} ${pathname}`;
    const { route, answer, regex } = routes.find(({ regex }) => regex.test(line)) ?? {};
    const written = await text(incoming);
    const path = { ...regex?.exec(line).groups };
    const request = { route, line, path, query: Object.fromEntries(searchParams), headers: incoming.headers, written };
    log.push(request);
    const answered = answerTo(request, answer, response);
    if (!Array.isArray(answered)) return;
    const [status, body = {}, headers] = answered;
    response.writeHead(status, { "content-type": "application/json", ...headers });
    response.end(status === 204 ? undefined : JSON.stringify(body));
  }

  return Object.assign(listener, { log });
}

function answerTo(request, answer, response) {
  if (!answer) return [404];
  try {
    if (request.headers["content-type"] === "application/json") request.body = JSON.parse(request.written);
  } catch {
    return [400];
  }
  return answer(request, response);
}

/** Explores the operations. `prepare` may change the context, and `contract` has the options of `loadContract`. */
export async function exploreSmall(operations, { prepare = (api) => api, document, contract, ...options } = {}) {
  const listener = listenerOf(operations);
  const loaded = loadContract(documentOf(operations, document), contract);
  const result = await serving(listener, (api) => explored(prepare(api), loaded, { requests: 30, ...options }));
  return { ...result, log: listener.log };
}

export function passesOnSmall(test, operations, prepare = (api) => api) {
  return serving(listenerOf(operations), (api) => passes(test, prepare(api)));
}

/** The usual three operations on a table in memory, which starts with `rows`. They accept any body. */
export function collection(name, { body = object({ name: TEXT }), rows = new Map(), isValid = () => true } = {}) {
  let lastId = 500;
  return {
    [`POST /${name}`]: {
      body,
      answer({ body: row }) {
        if (typeof row !== "object" || !body.required.every((key) => row?.[key] !== undefined)) return [400];
        if (!isValid(row)) return [422];
        const id = String(++lastId);
        rows.set(id, { ...row, id });
        return [201, { id }];
      },
    },
    [`GET /${name}/{id}`]: { answer: ({ path: { id } }) => (rows.has(id) ? [200, rows.get(id)] : [404]) },
    [`DELETE /${name}/{id}`]: { answer: ({ path: { id } }) => (rows.delete(id) ? [204] : [404]) },
  };
}
