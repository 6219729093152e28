import { mkdtempSync, rmSync } from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Context, match } from "restest";
import { Agent, MockAgent } from "undici";
import { describe, expect, onTestFinished, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { certificate, closedPort, echo, listen, sendJson, serve } from "./support/servers.js";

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

describe.each([false, true])("TLS with http2: %s", (asksForHttp2) => {
  const client = { cert: certificate("client"), key: certificate("client-key") };

  async function secure(handler, options) {
    const port = await listen(http2.createSecureServer({ ...identity, ...options, allowHTTP1: true }, handler));
    return new Context(`https://127.0.0.1:${port}`).withConnection({ ca, http2: asksForHttp2 });
  }

  test("a host header sets the name that is asked for and verified, whatever socket is idle", async () => {
    const api = await secure((request, response) => sendJson(response, request.socket.servername));
    await api.withHeader("host", "localhost:1").get("").expect(200, match`"localhost"`);
    for (let count = 0; count < 3; count++) await api.get("").expect(200, match`false`);
    const error = await failureOf(api.withHeader("host", "other.localhost").get(""));
    expect(error.code).toBe("ERR_TLS_CERT_ALTNAME_INVALID");
    await api.withHost("other.localhost").withHeader("host", "localhost").get("").expect(200);
  });

  test("a client certificate follows a redirect to another origin", async () => {
    const asksWho = (request, response) => sendJson(response, request.socket.getPeerCertificate().subject.CN);
    const { baseUrl: location } = await secure(asksWho, { ca, requestCert: true });
    const api = await secure((_request, response) => response.writeHead(302, { location }).end());
    await api.withConnection(client).withRedirects().get("").expect(200, match`"test client"`);
  });

  test("an unknown authority, a missing certificate and a key that does not fit are reported", async () => {
    const api = await secure(echo, { ca, requestCert: true });
    const codeWith = async (options) => (await failureOf(api.withConnection(options).get(""))).code;
    expect(await codeWith({ ca: undefined })).toBe("SELF_SIGNED_CERT_IN_CHAIN");
    expect(await codeWith({})).toMatch(/CERTIFICATE_REQUIRED|ECONNRESET/);
    expect(await codeWith({ ...client, key: identity.key })).toMatch(/KEY_VALUES_MISMATCH/);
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
});

test.skipIf(process.platform === "win32").each([http, http2])("a Unix socket (%#)", async (module) => {
  const folder = mkdtempSync(join(tmpdir(), "restest-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const socketPath = join(folder, "api.sock");
  const api = new Context(`http://localhost:${await closedPort()}`).withConnection({
    socketPath,
    http2: module === http2,
  });
  expect(headline(await failureOf(api.get("")))).toBe(`GET /: could not connect to ${socketPath} (ENOENT)`);
  await listen(module.createServer(echo), { path: socketPath });
  const { url, headers } = (await api.get("a")).body;
  expect([url, headers.host ?? headers[":authority"]]).toEqual(["/a", new URL(api.baseUrl).host]);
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

  test("carries both versions with and without TLS, and keeps its credentials from the server", async () => {
    const { tunnels, at } = await proxyFor();
    const apps = [
      echo,
      https.createServer(identity, echo),
      http2.createServer(echo),
      http2.createSecureServer(identity, echo),
    ];
    const targets = await Promise.all(apps.map(serve));
    for (const api of targets) {
      const run = api.withConnection({ ca, proxy: `http://ada:open%20sesame@${at}` }).get("");
      await run.expect(200, match`{ headers: { "proxy-authorization": absent, .. }, .. }`);
    }
    expect(tunnels).toEqual(targets.map((api) => new URL(api.baseUrl).host));
  });

  test("does not let a key that cannot be read end the process", async () => {
    const proxy = `http://ada:open%20sesame@${(await proxyFor()).at}`;
    const api = await serve(https.createServer(identity, echo));
    const error = await failureOf(api.withConnection({ ca, proxy, cert: identity.cert, key: "-----BEGIN X" }).get(""));
    expect(error.code).toMatch(/^ERR_OSSL/);
  });

  test.each([() => echo, () => http2.createServer(echo)])("may itself be behind TLS (%#)", async (makeApp) => {
    const { tunnels, at } = await proxyFor(https.createServer(identity));
    await (await serve(makeApp()))
      .withConnection({ ca, proxy: `https://ada:open%20sesame@${at}` })
      .get("")
      .expect(200);
    expect(tunnels).toHaveLength(1);
  });

  test.each(["a tunnel", "a plain request"])("behind TLS has its own name verified, for %s", async (form) => {
    const server = https.createServer(identity, echo);
    if (form === "a plain request") server.on("connect", (_request, client) => client.end("HTTP/1.1 405 No\r\n\r\n"));
    const at = form === "a tunnel" ? (await proxyFor(server)).at : `127.0.0.1:${await listen(server)}`;
    const api = await serve(echo);
    // The certificate is for `localhost`, and not for `other.localhost`.
    const through = (proxyHost, serverHost) =>
      api
        .withHost(serverHost)
        .withConnection({ ca, proxy: `https://ada:open%20sesame@${at.replace("127.0.0.1", proxyHost)}` })
        .get("");
    await through("localhost", "other.localhost").expect(200);
    expect((await failureOf(through("other.localhost", "localhost"))).code).toBe("ERR_TLS_CERT_ALTNAME_INVALID");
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
