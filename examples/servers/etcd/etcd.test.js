// etcd's JSON gateway writes keys and values in base64, and 64-bit integers as strings.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Context, freePort, match, Request } from "restest/strict";

const folder = await mkdtemp(join(tmpdir(), "restest-etcd-"));
const peerUrl = `http://127.0.0.1:${await freePort()}`;

const server = await Context.spawn("etcd", [], {
  ready: "health",
  env: {
    ETCD_NAME: "example",
    ETCD_DATA_DIR: folder,
    ETCD_LISTEN_CLIENT_URLS: "http://127.0.0.1:{port}",
    ETCD_ADVERTISE_CLIENT_URLS: "http://127.0.0.1:{port}",
    ETCD_LISTEN_PEER_URLS: peerUrl,
    ETCD_INITIAL_ADVERTISE_PEER_URLS: peerUrl,
    ETCD_INITIAL_CLUSTER: `example=${peerUrl}`,
  },
});
const api = new Context(`${server.baseUrl}/v3`);

after(async () => {
  await api.close();
  await server.close();
  await rm(folder, { recursive: true });
});

test("the only member has an ID of 64 bits, and listens for peers on the second port", async () => {
  const { id } = await api
    .post("cluster/member/list", {})
    .expect(200, match`{ members: [{ ID: numeric(id @ u64), name: "example", peerURLs: [${peerUrl}], .. }], .. }`);
  await api.post("maintenance/status", {}).expect(200, match`{ leader: numeric(${id}), dbSize: numeric(1..), .. }`);

  await new Context(peerUrl).get("members").expect(200, match`[{ id: ${id}, name: "example", .. }]`);
});

test("a value comes back as it was put", async () => {
  const key = btoa("users/ada");
  const { revision } = await api
    .post("kv/put", { key, value: btoa('{"name":"Ada","born":1815}') })
    .expect(200, match`{ header: { revision: numeric(revision @ u64), .. } }`);

  await api.post("kv/range", { key }).expect(
    200,
    match`{
      header: _,
      count: numeric(1),
      kvs: [{
        key: base64("users/ada"),
        value: base64(json({ name: "Ada", born: ..1900 })),
        version: numeric(1),
        create_revision: numeric(${revision}),
        mod_revision: numeric(${revision}),
      }],
    }`,
  );
});

test("a value may be any bytes", async () => {
  const key = btoa("logo");
  await api.post("kv/put", { key, value: btoa("\x89PNG\r\n") }).expect(200);

  await api
    .post("kv/range", { key })
    .expect(200, match`{ kvs: [{ value: base64(len(6) & [0x89, b'P', b'N', b'G', ..]), .. }], .. }`);
});

test("a range is sorted as asked", async () => {
  for (const name of ["pear", "apple", "quince"]) {
    await api.post("kv/put", { key: btoa(`fruit/${name}`), value: btoa("ripe") }).expect(200);
  }

  await api
    .post("kv/range", { key: btoa("fruit/"), range_end: btoa("fruit0"), sort_order: "DESCEND", limit: 2 })
    .expect(
      200,
      match`{
        kvs: [{ key: base64("fruit/quince"), .. }, { key: base64("fruit/pear"), .. }] & unique("mod_revision"),
        count: numeric(3),
        more: true,
        ..
      }`,
    );
});

test("a key goes when its lease is revoked", async () => {
  const key = btoa("sessions/ada");
  const { lease } = await api
    .post("lease/grant", { TTL: 60 })
    .expect(200, match`{ ID: numeric(lease @ i64), TTL: numeric(60), .. }`);
  await api.post("kv/put", { key, value: btoa("online"), lease }).expect(200);
  await api
    .post("lease/timetolive", { ID: lease, keys: true })
    .expect(200, match`{ TTL: numeric(30..=60), keys: [base64("sessions/ada")], .. }`);

  await api.post("lease/revoke", { ID: lease }).expect(200);

  await api.post("kv/range", { key }).expect(200, match`{ kvs: absent, .. }`);
  await api.post("lease/revoke", { ID: lease }).expect(404, match`{ message: /lease not found/, .. }`);
});

test("a key goes when its lease runs out", async () => {
  const key = btoa("sessions/grace");
  const { lease } = await api.post("lease/grant", { TTL: 2 }).expect(200, match`{ ID: lease @ String, .. }`);
  await api.post("kv/put", { key, value: btoa("online"), lease }).expect(200);

  const read = Request.post("kv/range").withBody({ key });
  await api.run(read).expect(200, match`{ kvs: [{ lease: ${lease}, .. }], .. }`);
  await api.poll(read, { timeout: 10_000 }).expect(200, match`{ kvs: absent, .. }`);
});

test("only the first transaction takes a lock", async () => {
  const key = btoa("locks/report");
  const compare = [{ key, target: "CREATE", create_revision: 0 }];
  const failure = [{ request_range: { key } }];

  await api
    .post("kv/txn", { compare, success: [{ request_put: { key, value: btoa("ada") } }], failure })
    .expect(200, match`{ succeeded: true, responses: [{ response_put: _ }], .. }`);

  await api.post("kv/txn", { compare, success: [{ request_put: { key, value: btoa("grace") } }], failure }).expect(
    200,
    match`{
      succeeded: absent,
      responses: [{ response_range: { kvs: [{ value: base64("ada"), .. }], .. } }],
      ..
    }`,
  );
});

test("a watch tells of each change", async () => {
  const key = btoa("flags/dark-mode");
  const watch = await api.lines(Request.post("watch").withBody({ create_request: { key, prev_kv: true } }));
  await watch.expect(match`{ result: { created: true, .. } }`);

  await api.post("kv/put", { key, value: btoa("on") }).expect(200);
  const { revision } = await watch.expect(
    match`{ result: { events: [{ kv: { value: base64("on"), mod_revision: numeric(revision @ u64), .. } }], .. } }`,
  );

  await api.post("kv/deleterange", { key }).expect(200, match`{ deleted: numeric(1), .. }`);
  await watch.expect(match`{
    result: {
      events: [{
        type: "DELETE",
        kv: { key: base64("flags/dark-mode"), mod_revision: numeric(${revision + 1}) },
        prev_kv: { value: base64("on"), .. },
      }],
      ..
    },
  }`);
  await watch.close();
});

test("the metrics say that there is a leader", async () => {
  await server.get("metrics").expect(200, match`lines(contains("etcd_server_has_leader 1"))`);
});
