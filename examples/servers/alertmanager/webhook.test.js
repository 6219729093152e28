// Alertmanager delivers its notifications to a stub, which stands in for a team's pager.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Context, match, stub } from "restest/strict";

const pager = await stub();
pager.on(match`{ method: "POST", path: "/alerts", headers: { authorization: "Bearer example-token" } }`);

const folder = await mkdtemp(join(tmpdir(), "restest-alertmanager-"));
const webhook = { url: `${pager.url}/alerts`, http_config: { authorization: { credentials: "example-token" } } };
const configuration = {
  route: { receiver: "pager", group_by: ["alertname"], group_wait: "0s", group_interval: "1s" },
  receivers: [{ name: "pager", webhook_configs: [webhook] }],
};
// JSON is YAML too.
await writeFile(join(folder, "alertmanager.yml"), JSON.stringify(configuration));

const api = await Context.spawn(
  "prometheus-alertmanager",
  [
    "--config.file=alertmanager.yml",
    "--storage.path=data",
    "--web.listen-address=127.0.0.1:{port}",
    // An empty address turns clustering off.
    "--cluster.listen-address=",
  ],
  { cwd: folder, ready: "-/ready" },
);

after(async () => {
  await api.close();
  await rm(folder, { recursive: true });
  await pager.close();
});

test("the pager hears of an alert, and then of its end", async () => {
  const labels = { alertname: "DiskFull", host: "db1" };
  await api.post("api/v2/alerts", [{ labels, annotations: { summary: "97% used" } }]).expect(200);

  const { fingerprint } = await pager.expect(match`{
    body: {
      version: "4",
      status: "firing",
      groupLabels: { alertname: "DiskFull" },
      alerts: [{ labels: ${labels}, annotations: { summary: "97% used" }, startsAt: DateTime, fingerprint @ String, .. }],
      ..
    },
  }`);

  await api.post("api/v2/alerts", [{ labels, endsAt: new Date() }]).expect(200);

  await pager.expect(match`{ body: { status: "resolved", alerts: [{ fingerprint: ${fingerprint}, .. }], .. } }`);
});

test("a notification is sent again when the pager is down", async () => {
  const notification = match`{ body: { status: "firing", groupLabels: { alertname: "SlowQueries" }, .. } }`;
  pager.on(notification, { status: 503 }, { times: 1 });

  await api.post("api/v2/alerts", [{ labels: { alertname: "SlowQueries" } }]).expect(200);

  await pager.expect(notification);
  await pager.expect(notification);
});
