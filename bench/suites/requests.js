import { createRequire } from "node:module";
import { resolve } from "node:path";
import pactum from "pactum";
import { match } from "restest";
import supertest from "supertest";
import { Agent, request } from "undici";
import { inTurns, requireAgreement, timed } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { startServer } from "../start-server.js";

const REQUESTS_A_ROUND = 500;

const api = await startServer();
const url = `${api.baseUrl}/user`;
const dispatcher = new Agent();

const wrapped = api.withMiddleware((request, next) => next(request));
const checkUser = async (context, match) =>
  (await context.get("user").expect(200, match`{ id, name: "Ada", role: "admin", .. }`)).id;

// To compare with another build, such as the last release, set RESTEST_BASELINE to its folder.
const folder = process.env.RESTEST_BASELINE;
const baseline = folder ? createRequire(import.meta.url)(resolve(folder)) : undefined;
const baselineApi = baseline && new baseline.Context(api.baseUrl);

// Each gives the user's id. Bare undici and `fetch` check nothing.
const contenders = {
  restest: () => checkUser(api, match),
  "restest, a middleware": () => checkUser(wrapped, match),
  ...(baseline && { "the baseline build": () => checkUser(baselineApi, baseline.match) }),
  "bare undici": async () => (await (await request(url, { dispatcher })).body.json()).id,
  PactumJS: () => pactum.spec().get(url).expectStatus(200).expectJsonLike({ name: "Ada", role: "admin" }).returns("id"),
  fetch: async () => (await (await fetch(url)).json()).id,
  supertest: async () => {
    const check = ({ body }) => {
      if (body.name !== "Ada" || body.role !== "admin") throw new Error("another user");
    };
    return (await supertest(api.baseUrl).get("/user").expect(200).expect(check)).body.id;
  },
};
requireAgreement(await Promise.all(Object.entries(contenders).map(async ([name, send]) => [name, await send()])));

const times = await inTurns(contenders, async (send) => {
  const elapsed = await timed(async () => {
    for (let sent = 0; sent < REQUESTS_A_ROUND; sent++) await send();
  });
  return elapsed / REQUESTS_A_ROUND;
});
printTimes("One checked request on loopback, with the server in another process", times);
printTarget("against bare undici", times.restest / times["bare undici"], 1.25);
printTarget(
  "against the fastest other client",
  times.restest / Math.min(times.PactumJS, times.fetch, times.supertest),
  1,
);
printTarget("a pass-through middleware, against none", times["restest, a middleware"] / times.restest, 1.1);
if (baseline)
  printTarget("no middleware, against the baseline build", times.restest / times["the baseline build"], 1.02);
await Promise.all([api.close(), baselineApi?.close(), dispatcher.close()]);
