import jsonServer from "json-server";
import { match, path, Request, StatusCode } from "restest";
import { expect, test } from "vitest";
import { serve } from "./support/servers.js";

test("create, read, update and delete against json-server", async () => {
  const app = jsonServer.create().use(jsonServer.defaults({ logger: false }), jsonServer.router({ users: [] }));
  const api = await serve(app);

  const { id } = await api
    .run(Request.post("users").withBody({ year_of_birth: 2000, bio: "long enough to be compressed ".repeat(99) }))
    .expect(StatusCode.CREATED, match`User < year_of_birth: 2000, id @ _, .. >`);
  const user = path`users/${id}`;

  await api.get(user).expectResponse(match`{ headers: { "Content-Encoding": _ }, body: User { id: ${id}, .. } }`);
  await api.put(user, { year_of_birth: 2001 }).expect(200, match`User { id: ${id}, year_of_birth: 2001 }`);
  await api.withQuery({ year_of_birth: 2001 }).get("users").expect(200, match`[User { id: ${id}, .. }]`);
  await expect(api.get(user).expect(200, match`User { year_of_birth: 2000, .. }`)).rejects.toThrow(
    "expected 2000, got 2001",
  );
  await api.delete(user).expect(200, match`{}`);
  await api.get(user).expect(StatusCode.NOT_FOUND);
});
