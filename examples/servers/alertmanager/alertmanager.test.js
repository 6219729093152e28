// Alertmanager has a Swagger 2.0 document that was written by hand, and that leaves out its validator's answers.
import { randomUUID } from "node:crypto";
import { after, before, describe, test } from "node:test";
import { loadContract } from "restest/openapi";
import { match, path } from "restest/strict";
import { documentPath, NEEDS_DOCUMENT, startAlertmanager } from "./service.js";

const HOUR = 60 * 60 * 1000;

const silenceFor = (service) => ({
  matchers: [{ name: "service", value: service, isRegex: false }],
  startsAt: new Date(),
  endsAt: new Date(Date.now() + HOUR),
  createdBy: "ada",
  comment: "planned work",
});

describe("Alertmanager", NEEDS_DOCUMENT, () => {
  let contract;
  let api;
  before(async () => {
    contract = loadContract(documentPath, {
      strict: true,
      allow: [
        match`{ kind: "status", status: 422 }`,
        match`{ operation: "GET /silences", kind: "status", status: 400 }`,
        match`{ status: 400, kind: "body", at: "$", value: { code: 400, message: String } }`,
      ],
    });
    api = (await startAlertmanager()).withContract(contract);
  });
  after(() => api.close());

  test("it runs alone, with one receiver", async () => {
    await api.get("status").expect(200, contract.match`AlertmanagerStatus { cluster: { status: "disabled", .. }, .. }`);
    await api.get("receivers").expect(200, match`[{ name: "nobody" }]`);
  });

  test("alerts are filtered by a repeated parameter", async () => {
    const alerts = ["page", "ticket"].map((severity) => ({ labels: { service: "shop", severity } }));
    await api.run(contract.request("postAlerts", { body: alerts })).expect(200);

    const query = { filter: ['service="shop"', 'severity="page"'], active: true };
    await api
      .run(contract.request("GET /alerts", { query }))
      .expect(200, contract.match`[GettableAlert { labels: { service: "shop", severity: "page" }, .. }]`);
    await api.poll(contract.request("getAlertGroups", { query })).expect(200, match`[{ alerts: [_], .. }]`);
  });

  test("a silence suppresses an alert until it is deleted", async () => {
    const { silenceID } = await api.post("silences", silenceFor("mail")).expect(200, match`{ silenceID @ Uuid }`);
    await api.post("alerts", [{ labels: { service: "mail" } }]).expect(200);
    await api
      .get("alerts")
      .withQuery({ filter: 'service="mail"' })
      .expect(200, match`[{ status: { state: "suppressed", silencedBy: [${silenceID}], .. }, .. }]`);
    await api.get("silences").expect(200, match`contains({ id: ${silenceID}, .. })`);

    await api.run(contract.request("deleteSilence", { path: { silenceID } })).expect(200);
    await api
      .get(path`silence/${silenceID}`)
      .expect(200, contract.match`GettableSilence { status: { state: "expired" }, .. }`);
  });

  test("wrong requests are refused", async () => {
    await api.post("silences", { comment: "no matchers" }).expect(422, match`{ code: u32, message: String }`);
    await api.post("silences", { ...silenceFor("past"), endsAt: new Date(0) }).expect(400, match`String`);
    await api.get("alerts?filter=%7B%7B").expect(400);
    await api.get("silences?filter=%7B%7B").expect(400);
    await api.get("silence/seven").expect(422);
    await api.get(path`silence/${randomUUID()}`).expect(404);
    await api.post("alerts").withBody("{").withHeader("content-type", "application/json").expect(400);
  });

  test("a misspelt filter, which Alertmanager ignores, fails the test", async () => {
    const { error } = await api.get("alerts?silencd=false").ensure(200);
    match`[{ path: ["request", "query", "silencd"], .. }]`(error?.mismatches);
  });
});
