import { mkdtempSync, rmSync } from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Context, match } from "restest";
import { Agent, MockAgent } from "undici";
import { describe, expect, onTestFinished, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { certificate, closedPort, echo, listen, rawServer, sendJson, serve } from "./support/servers.js";

const ca = certificate("ca");
const identity = { cert: certificate("server"), key: certificate("server-key") };

describe("TLS", () => {
  test("trusts an own authority, and a trusting context lends no socket to another", async () => {
    const api = await serve(https.createServer(identity, echo));
    await api.withConnection({ ca }).get("").expect(200);
    await api.withConnection({ rejectUnauthorized: false }).get("").expect(200);
    const error = await failureOf(api.get(""));
    expect(error.code).toBe("UNABLE_TO_VERIFY_LEAF_SIGNATURE");
    expect(error.message).toContain("withConnection({ ca })");
  });

  test("checks the host's name", async () => {
    const api = (await serve(https.createServer(identity, echo))).withConnection({ ca });
    expect((await failureOf(api.withHost("other.localhost").get(""))).code).toBe("ERR_TLS_CERT_ALTNAME_INVALID");
  });

  test("presents a client certificate", async () => {
    const server = https.createServer({ ...identity, ca, requestCert: true }, (request, response) =>
      sendJson(response, request.socket.getPeerCertificate().subject.CN),
    );
    const api = (await serve(server)).withConnection({ ca });
    const client = api.withConnection({ cert: certificate("client"), key: certificate("client-key") });
    await client.get("").expect(200, match`"test client"`);
    expect((await failureOf(api.get(""))).code).toMatch(/CERTIFICATE_REQUIRED|ECONNRESET/);
  });

  test("notices a server that speaks plain HTTP", async () => {
    const api = (await serve(echo)).withHost("https://127.0.0.1");
    await expect(api.get("")).rejects.toThrow("Does the server speak plain http://");
  });
});

describe("HTTP/2", () => {
  test("is chosen over TLS only when asked for", async () => {
    const port = await listen(http2.createSecureServer({ ...identity, allowHTTP1: true }, echo));
    const api = new Context(`https://localhost:${port}`).withConnection({ ca });
    await api.get("").expect(200, match`{ httpVersion: "1.1", .. }`);
    const modern = api.withConnection({ http2: true });
    for (const body of ["a", "b"])
      await modern.post("", body).expect(200, match`{ httpVersion: "2.0", body: ${body}, .. }`);
  });

  test("works without TLS, and serve turns it on", async () => {
    const api = await serve(http2.createServer(echo));
    expect((await api.get("")).body.httpVersion).toBe("2.0");
  });

  test.each([
    ["short", { "content-length": 10 }, (stream) => stream.close()],
    ["reset", {}, (stream) => stream.destroy(new Error("failed"))],
    ["dropped", {}, (stream) => stream.session.destroy()],
  ])("a body that is %s never passes, and is not asked for again", async (_how, headers, cut) => {
    let requests = 0;
    const server = http2.createServer().on("stream", (stream) => {
      requests++;
      stream.on("error", () => {}).respond({ ":status": 200, ...headers });
      stream.write("[1]", () => setTimeout(cut, 10, stream));
    });
    const error = await failureOf((await serve(server)).get("").expect(200));
    expect([error.code, requests]).toEqual(["ECONNRESET", 1]);
  });

  test("a cancelled body of unknown length never passes", async () => {
    // Node's server always ends a stream before it cancels it, so these frames are written by hand.
    const frame = (type, flags, stream, ...payload) =>
      Buffer.of(0, 0, payload.length, type, flags, 0, 0, 0, stream, ...payload);
    const [settings, status200, data] = [frame(4, 0, 0), frame(1, 4, 1, 0x88), frame(0, 0, 1, ...Buffer.from("[1]"))];
    let chunks = 0;
    const api = await rawServer(async (socket) => {
      if (chunks++ > 0) return;
      for (const bytes of [settings, status200, data, frame(3, 0, 1, 0, 0, 0, http2.constants.NGHTTP2_CANCEL)]) {
        await sleep(20);
        socket.write(bytes);
      }
    });
    await expect(api.withConnection({ http2: true }).get("")).rejects.toThrow("200 OK: the body was cut off");
  });
});

test.skipIf(process.platform === "win32")("a Unix socket", async () => {
  const folder = mkdtempSync(join(tmpdir(), "restest-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const socketPath = join(folder, "api.sock");
  const api = new Context(`http://localhost:${await closedPort()}`).withConnection({ socketPath });
  expect(headline(await failureOf(api.get("")))).toBe(`GET /: could not connect to ${socketPath} (ENOENT)`);
  await listen(http.createServer(echo), { path: socketPath });
  await api.get("a").expect(200, match`{ url: "/a", headers: { host: /^localhost:/, .. }, .. }`);
});

describe("a proxy", () => {
  async function proxyFor(server = http.createServer()) {
    const tunnels = [];
    server.on("connect", ({ url, headers }, client) => {
      if (headers["proxy-authorization"] !== `Basic ${btoa("ada:open sesame")}`)
        return client.end("HTTP/1.1 407 No\r\n\r\n");
      tunnels.push(url);
      const target = connect(Number(url.split(":")[1]), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
      return client.pipe(target.on("error", () => {})).pipe(client);
    });
    return { tunnels, at: `127.0.0.1:${await listen(server)}` };
  }

  test("carries HTTP and HTTPS, and keeps its credentials from the server", async () => {
    const { tunnels, at } = await proxyFor();
    const targets = [await serve(echo), await serve(https.createServer(identity, echo))];
    for (const api of targets) {
      const run = api.withConnection({ ca, proxy: `http://ada:open%20sesame@${at}` }).get("");
      await run.expect(200, match`{ headers: { "proxy-authorization": absent, .. }, .. }`);
    }
    expect(tunnels).toEqual(targets.map((api) => new URL(api.baseUrl).host));
  });

  test("may itself be behind TLS", async () => {
    const { tunnels, at } = await proxyFor(https.createServer(identity));
    await (await serve(echo))
      .withConnection({ ca, proxy: `https://ada:open%20sesame@${at}` })
      .get("")
      .expect(200);
    expect(tunnels).toHaveLength(1);
  });

  test("is named in its own failures, without its password", async () => {
    const api = await serve(echo);
    const through = (at) => failureOf(api.withConnection({ proxy: `http://ada:wrong-word@${at}` }).get(""));
    const { message } = await through((await proxyFor()).at);
    expect(message).toMatch(/the proxy \S+ refused a tunnel to \S+ with status 407/);
    expect(message).not.toContain("wrong-word");
    expect((await through(`127.0.0.1:${await closedPort()}`)).message).toMatch(/the proxy \S+ could not be reached/);
    expect((await through(`127.0.0.1:${await listen(http.createServer())}`)).message).toMatch(/proxy \S+ closed the/);
  });
});

describe("a dispatcher", () => {
  test("carries the request, has the timeout, and stays open", async () => {
    const agent = new Agent();
    onTestFinished(() => agent.destroy());
    const api = (
      await serve((request, response) => request.url === "/silent" || echo(request, response))
    ).withDispatcher(agent);
    await api.post("", "a").expect(200, match`{ body: "a", .. }`);
    expect((await failureOf(api.withTimeout(50).get("silent"))).code).toBe("TIMEOUT");
    await api.close();
    expect([agent.closed, agent.destroyed]).toEqual([false, false]);
  });

  test("may be a mock", async () => {
    const api = new Context().withPort(await closedPort());
    const mock = new MockAgent();
    mock.disableNetConnect();
    mock.get(api.baseUrl).intercept({ path: "/users", method: "POST", body: '{"a":1}' }).reply(201, { id: 1 });
    await api.withDispatcher(mock).post("users", { a: 1 }).expect(201, match`{ id: 1 }`);
    await expect(api.withDispatcher(mock).get("other")).rejects.toThrow("Mock dispatch not matched");
  });
});
