import { test } from "node:test";
import { explore } from "restest/explore";
import { loadContract } from "restest/openapi";
import { match } from "restest/strict";
import { documentPath, NEEDS_DOCUMENT, startAlertmanager } from "./service.js";

test("exploring reaches every operation, and finds the 500 for an unknown silence", NEEDS_DOCUMENT, async (t) => {
  const server = await startAlertmanager();
  t.after(() => server.close());
  const { result } = await explore(server, loadContract(documentPath), { seed: 1 }).catch((error) => error);
  match`{ total: 9, reached: 9 }`(result.operations);
  match`contains({ kind: "server-error", operation: "DELETE /silence/{silenceID}", .. })`(result.findings);
});
