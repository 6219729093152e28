// With no test written, `explore` finds the blank address, and that deleting an author who has a book fails.
import { after, test } from "node:test";
import { explore } from "restest/explore";
import { loadContract } from "restest/openapi";
import { match } from "restest/strict";
import { startLibrary } from "./service.js";

const server = await startLibrary();
after(() => server.close());

test("exploring reaches every operation, and finds two faults", async () => {
  const contract = loadContract(await server.get("schema/").expectStatus(200));
  const { result } = await explore(server, contract, { seed: 1, requests: 20 }).catch((error) => error);
  match`{ total: 13, reached: 13 }`(result.operations);
  match`[
    { kind: "server-error", operation: "DELETE /authors/{id}/", .. },
    { kind: "breach", message: includes("$.email"), .. },
  ]`(result.findings);
});
