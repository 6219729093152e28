import { Context } from "restest";
import { loadContract } from "restest/openapi";
import { onTestFinished } from "vitest";

export const JSON_TYPE = { "content-type": "application/json" };

/** A response with a JSON body of this schema. */
export const json = (schema, more) => ({ description: "", content: { "application/json": { schema } }, ...more });

export const EMPTY = { description: "" };

export const apiOf = (paths, more) => ({ openapi: "3.1.0", info: { title: "Test", version: "1" }, paths, ...more });

/** A context under a contract, for a server that answers as a request's `x-answer` header says. */
export async function underContract(document, options) {
  const api = await Context.serve((request, response) => {
    const { status = 200, headers, text } = JSON.parse(request.headers["x-answer"] ?? "{}");
    request.resume();
    response.writeHead(status, headers).end(text);
  });
  onTestFinished(() => api.close());
  return api.withContract(loadContract(document, options));
}

/** Asks the server for an answer. A `body` is sent as JSON, and a `text` as it is. */
export function answer(run, { body, ...rest }) {
  const asJson = body === undefined ? {} : { text: JSON.stringify(body), headers: { ...JSON_TYPE, ...rest.headers } };
  return run.withHeader("x-answer", JSON.stringify({ ...rest, ...asJson }));
}

/** The error for an answer whose status the test expects, or `undefined` if it passes. */
export async function breachOf(run, wanted = {}) {
  return (await answer(run, wanted).ensure(wanted.status ?? 200)).error;
}

export async function pathsOf(run, wanted) {
  return (await breachOf(run, wanted))?.mismatches.map(({ path }) => path.join(".")) ?? [];
}
