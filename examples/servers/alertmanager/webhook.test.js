// Alertmanager delivers its notifications to a stub, which stands in for a team's pager.
import { after, test } from "node:test";
import { match, stub } from "restest/strict";
import { startAlertmanager } from "./service.js";

const pager = await stub();
pager.on(match`{ method: "POST", path: "/alerts", headers: { authorization: "Bearer example-token" } }`);

const webhook = { url: `${pager.url}/alerts`, http_config: { authorization: { credentials: "example-token" } } };
const api = await startAlertmanager({
  route: { receiver: "pager", group_by: ["alertname"], group_wait: "0s", group_interval: "1s" },
  receivers: [{ name: "pager", webhook_configs: [webhook] }],
});

after(async () => {
  await api.close();
  await pager.close();
});

test("the pager hears of an alert, and then of its end", async () => {
  const labels = { alertname: "DiskFull", host: "db1" };
  await api.post("alerts", [{ labels, annotations: { summary: "97% used" } }]).expect(200);

  const { fingerprint } = await pager.expect(match`{
    body: {
      version: "4",
      status: "firing",
      groupLabels: { alertname: "DiskFull" },
      alerts: [{ labels: ${labels}, annotations: { summary: "97% used" }, startsAt: DateTime, fingerprint @ String, .. }],
      ..
    },
  }`);

  await api.post("alerts", [{ labels, endsAt: new Date() }]).expect(200);

  await pager.expect(match`{ body: { status: "resolved", alerts: [{ fingerprint: ${fingerprint}, .. }], .. } }`);
});

test("a notification is sent again when the pager is down", async () => {
  const notification = match`{ body: { status: "firing", groupLabels: { alertname: "SlowQueries" }, .. } }`;
  pager.on(notification, { status: 503 }, { times: 1 });

  await api.post("alerts", [{ labels: { alertname: "SlowQueries" } }]).expect(200);

  await pager.expect(notification);
  await pager.expect(notification);
});
