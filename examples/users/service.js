// A small user service on node:http, kept in memory. It stands for the API that you would test.
import { randomUUID } from "node:crypto";
import { text } from "node:stream/consumers";

const FIELDS = {
  first_name: (value) => typeof value === "string",
  last_name: (value) => typeof value === "string",
  year_of_birth: Number.isInteger,
};
const BLANK = { first_name: null, last_name: null, year_of_birth: null };

/** A Node request handler for `/users` and `/users/:id`, with no users yet. */
export function createUserService() {
  const users = new Map();

  function save(status, user, body) {
    const { fields, error } = readFields(body);
    if (error) return [400, { error }];
    users.set(user.id, { ...user, ...fields });
    return [status, users.get(user.id), status === 201 ? { location: `/users/${user.id}` } : {}];
  }

  function route(method, pathname, body) {
    const [isUsers, id] = /^\/users(?:\/([^/]+))?$/.exec(pathname) ?? [];
    if (!isUsers) return [404, { error: "no such route" }];
    if (id === undefined) {
      if (method === "GET") return [200, [...users.values()]];
      if (method === "POST") return save(201, { id: randomUUID(), ...BLANK }, body);
      return [405, { error: "method not allowed" }, { allow: "GET, POST" }];
    }
    const user = users.get(id);
    if (!user) return [404, { error: "no such user" }];
    if (method === "GET") return [200, user];
    if (method === "PUT") return save(200, { id, ...BLANK }, body);
    if (method === "PATCH") return save(200, user, body);
    if (method !== "DELETE") return [405, { error: "method not allowed" }, { allow: "GET, PUT, PATCH, DELETE" }];
    users.delete(id);
    return [204];
  }

  return async (request, response) => {
    const sent = await text(request).catch(() => "");
    const [status, body, headers] = route(request.method, request.url.split("?")[0], sent);
    response.writeHead(status, { ...(body && { "content-type": "application/json" }), ...headers });
    response.end(JSON.stringify(body));
  };
}

function readFields(body) {
  let fields;
  try {
    fields = JSON.parse(body);
  } catch {
    return { error: "the body is not JSON" };
  }
  if (typeof fields !== "object" || fields === null) return { error: "the body is not an object" };
  const bad = Object.keys(fields).find((name) => !Object.hasOwn(FIELDS, name) || !FIELDS[name](fields[name]));
  return bad === undefined ? { fields } : { error: `invalid field: ${bad}` };
}
