import { Context } from "restest";
import { loadContract } from "restest/openapi";
import { afterAll } from "vitest";
import { apiOf, EMPTY } from "./contracts.js";

/** A context for a server that accepts every request. It is closed when the file's tests end. */
export async function acceptingServer() {
  const api = await Context.serve((request, response) => {
    request.resume().on("end", () => response.writeHead(Number(request.headers["x-status"] ?? 200)).end());
  });
  afterAll(() => api.close());
  return api;
}

const operationOf = (operation) => ({
  post: { operationId: "it", responses: { 200: EMPTY, 400: EMPTY }, ...operation },
});

/** A strict contract with one operation, whose id is "it". */
export function contractOf(path, operation, more, options) {
  return loadContract(apiOf({ [path]: operationOf(operation) }, more), { strict: true, ...options });
}

export function swaggerContractOf(path, operation, more) {
  return loadContract({ swagger: "2.0", paths: { [path]: operationOf(operation) }, ...more }, { strict: true });
}

/** The places at which a request breaks the contract, as in `query.page`. */
export async function wrongPlaces(run) {
  const { error } = await run.ensure(200);
  if (error && !error.mismatches) throw error;
  return error?.mismatches.map(({ path }) => path.slice(1).join(".")) ?? [];
}
