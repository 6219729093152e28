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

// Each gives the user's id. Bare undici and `fetch` check nothing.
const contenders = {
  restest: async () => (await api.get("user").expect(200, match`{ id, name: "Ada", role: "admin", .. }`)).id,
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
await Promise.all([api.close(), dispatcher.close()]);
