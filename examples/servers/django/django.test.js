// Django REST framework serves its document as YAML. It leaves out every error, and calls a blank address an email.
import { after, test } from "node:test";
import { loadContract } from "restest/openapi";
import { match, path } from "restest/strict";
import { startLibrary } from "./service.js";

const server = await startLibrary();
after(() => server.close());

const contract = loadContract(await server.get("schema/").expectStatus(200), {
  strict: true,
  allow: [
    match`{ kind: "status", status: 400 | 404 }`,
    match`{ kind: "body", at: "$.email" | "$.results[*].email", value: "" }`,
  ],
});
const api = server.withContract(contract);

const ada = await api.post("authors/", { name: "Ada" }).expect(201, match`{ id, name: "Ada", email: "" }`);

test("a book is created, changed and deleted, without its read-only fields", async () => {
  const create = contract.request("books_create", { body: { title: "Notes", author: ada.id } });
  const { id } = await api.run(create).expect(201, contract.match`Book { id, state: "draft", price: null, .. }`);

  const publish = contract.request("PATCH /books/{id}/", { path: { id }, body: { state: "live", price: "9.50" } });
  await api.run(publish).expect(200, contract.match`Book { state: "live", price: "9.50", .. }`);
  await api.delete(path`books/${id}/`).expect(204);
  await api.get(path`books/${id}/`).expect(404, match`{ detail: String }`);
});

test("the fields of a form are read as their schemas say", async () => {
  await api.post("books/").withForm({ title: "Letters", author: ada.id }).expect(201);

  const multipart = { headers: { "content-type": "multipart/form-data" }, body: { title: "Sketch", author: ada.id } };
  await api.run(contract.request("POST /books/", multipart)).expect(201, match`{ title: "Sketch", .. }`);
});

test("a test of a refusal may send anything", async () => {
  await api.post("books/", { title: 7, state: "lost" }).expect(400, match`{ author: [String], state: [String] }`);
});

test("a list is searched, and has a blank address in it", async () => {
  await api.post("books/", { title: "Engines", author: ada.id }).expect(201);
  const search = contract.request("books_list", { query: { search: "engine", page: 1 } });
  await api.run(search).expect(200, contract.match`PaginatedBookList { results: [{ title: "Engines", .. }], .. }`);
  await api.get("authors/").expect(200, match`{ results: contains({ name: "Ada", email: "", .. }), .. }`);
});

test("a misspelt filter, which Django ignores, fails the test", async () => {
  const { error } = await api.get("books/?serach=engine").ensure(200);
  match`[{ path: ["request", "query", "serach"], actual: "engine", .. }]`(error?.mismatches);
  match`includes("the closest is \"search\"")`(error?.message);
});

test("a number in a string, which Django converts, fails the test", async () => {
  const { error } = await api.post("books/", { title: "Tables", author: String(ada.id) }).ensure(201);
  match`[{ path: ["request", "body", "author"], .. }]`(error?.mismatches);
});
