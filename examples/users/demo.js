// Creates, reads, updates and deletes a user, and shows what a failure looks like. Run it with `npm start`.

import { loadContract } from "restest/openapi";
import { Context, match, path, Request, StatusCode } from "restest/strict";
import { createUserService } from "./service.js";

const api = (await Context.serve(createUserService())).withBearer("a-token-that-no-report-shows");
console.log(`The user service is at ${api.baseUrl}\n`);

const grace = { first_name: "Grace", last_name: "Hopper", year_of_birth: 1906 };

// `id @ Uuid` checks the field and binds it, so that the next request can use it.
const { id } = await api
  .run(Request.post("users").withBody(grace))
  .expect(StatusCode.CREATED, match`User < id @ Uuid, year_of_birth: 1906, .. >`);
console.log(`✓ created  ${id}`);

const user = path`users/${id}`;
const { name } = await api.get(user).expect(200, match`User { id: ${id}, first_name: name @ String, .. }`);
console.log(`✓ read     ${name}`);

const { last_name } = await api
  .patch(user, { last_name: "Murray Hopper" })
  .expect(200, match`User { id: ${id}, last_name @ /Hopper$/, year_of_birth: 1900..2000, .. }`);
console.log(`✓ updated  ${name} ${last_name}`);

await api.delete(user).expect(StatusCode.NO_CONTENT, match`absent`);
await api.get(user).expect(StatusCode.NOT_FOUND, match`{ error: "no such user" }`);
console.log("✓ deleted  and gone");

// `ensure` gives the failure as a result, where `expect` would throw it.
const { error } = await api
  .run(Request.post("users").withBody(grace).withContext("create a user"))
  .ensure(201, match`User { id: Uuid, first_name: _, last_name: "Lovelace", year_of_birth: 1900..2000 }`);
console.log(`\nThis check fails on purpose, to show a report:\n\n${error.message}`);

// Under a contract, every check also holds the response to the service's OpenAPI document.
const documented = api.withContract(loadContract(new URL("openapi.yaml", import.meta.url)));
await documented.get("users").expect(200);
const breach = await documented.post("users", { first_name: "Hypatia" }).ensure(201);
console.log(`\nThis one asks only for a 201, but the response breaks openapi.yaml:\n\n${breach.error.message}`);

await api.close();
