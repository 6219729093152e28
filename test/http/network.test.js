import { createServer } from "node:http";
import { networkInterfaces } from "node:os";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { Context, match, Request, RequestError } from "restest";
import { describe, expect, onTestFinished, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { closedPort, echo, flood, listen, rawServer, sendJson, serve } from "./support/servers.js";

const OK = "HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nok";
const HAS_IPV6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === "::1"));

test("a refused connection names the request and the cause", async () => {
  const port = await closedPort();
  const error = await failureOf(new Context().withPort(port).run(Request.get("users").withContext("list users")));
  expect(error).toBeInstanceOf(RequestError);
  expect(error.code).toBe("ECONNREFUSED");
  expect(headline(error)).toBe(`GET /users (list users): localhost:${port} refused the connection (ECONNREFUSED)`);
});

test.for(["127.0.0.1", "::1"])("localhost reaches a server on %s", async (host, { skip }) => {
  skip(host === "::1" && !HAS_IPV6);
  const port = await listen(createServer(echo), { host, port: 0 });
  expect((await new Context().withPort(port).get("")).status).toBe(200);
});

describe("the timeout", () => {
  test("ends the wait for a silent server, and the request's own wins", async () => {
    const api = (await serve(() => {})).withTimeout(50_000);
    const error = await failureOf(api.run(Request.get("slow").withTimeout(60)));
    expect([error.code, headline(error)]).toEqual([
      "TIMEOUT",
      "GET /slow: timed out after 60 ms waiting for the response",
    ]);
  });

  test("covers a body that trickles", async () => {
    const api = await serve((_request, response) => {
      const timer = setInterval(() => response.write("x"), 5);
      response.on("close", () => clearInterval(timer));
    });
    await expect(api.withTimeout(300).get("")).rejects.toThrow(/200 OK: timed out after 300 ms reading the body/);
  });

  test("covers all redirects together", async () => {
    const api = await serve((_request, response) =>
      setTimeout(() => response.writeHead(302, { location: "/" }).end(), 40),
    );
    expect((await failureOf(api.withRedirects(100).withTimeout(200).get(""))).code).toBe("TIMEOUT");
  });

  test("covers a TLS handshake that never ends", async () => {
    const { baseUrl } = await rawServer(() => {});
    const api = new Context(baseUrl.replace("http", "https")).withTimeout(80);
    await expect(api.get("")).rejects.toThrow("timed out after 80 ms connecting to");
  });

  test("may be endless", async () => {
    const api = await serve((_request, response) => setTimeout(() => response.end(), 20));
    expect((await api.withTimeout(Infinity).get("")).status).toBe(200);
  });
});

test.each([
  ["content-length: 10\r\n\r\n[1]", "the body was cut off: the connection closed after 3 of 10 bytes"],
  ["connection: close\r\ncontent-length: 10\r\n\r\n[1]", "after 3 of 10 bytes"],
  ["transfer-encoding: chunked\r\n\r\n3\r\n[1]\r\n", "after 3 bytes"],
  ["connection: close\r\ntransfer-encoding: chunked\r\n\r\n3\r\n[1]\r\n", "after 3 bytes"],
])("a cut-off body never passes (%#)", async (rest, reason) => {
  const api = await rawServer((socket) => socket.end(`HTTP/1.1 200 OK\r\n${rest}`));
  const error = await failureOf(api.get("").expect(200));
  expect(error.code).toBe("ECONNRESET");
  expect(headline(error)).toContain(reason);
});

test("a body that ends with its connection is whole", async () => {
  const api = await rawServer((socket) => socket.end("HTTP/1.0 200 OK\r\n\r\n[1]"));
  expect(await api.get("").expectStatus(200)).toEqual([1]);
});

test.each([
  "HTTP/1.1 100 Continue\r\n\r\n",
  "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 100 \r\n\r\n",
  "HTTP/1.1 100 Continue\r\ncontent-length: 5\r\n\r\n",
  "HTTP/1.1 100 Continue\r\nconnection: close\r\n\r\n",
  "HTTP/1.0 100 Continue\r\n\r\n",
  "HTTP/1.1 103 Early Hints\r\ncontent-encoding: gzip\r\n\r\n",
  "HTTP/1.1 199 Unknown\r\n\r\n",
])("an informational response is not the answer: %j", async (interim) => {
  const together = await rawServer((socket) => socket.write(interim + OK));
  const apart = await rawServer((socket) => socket.write(interim, () => setTimeout(() => socket.write(OK), 10)));
  for (const api of [together, together, together, apart]) {
    const { status, text } = await api.withTimeout(5000).post("", "a");
    expect([status, text]).toEqual([200, "ok"]);
  }
});

test("an informational response with nothing after it is no answer", async () => {
  const api = await rawServer((socket) => socket.end("HTTP/1.1 100 Continue\r\n\r\n"));
  await expect(api.get("")).rejects.toThrow("without answering (ECONNRESET)");
});

describe.each(["", "content-length: 2\r\n"])("a bad header after %j is an EPROTO that names it", (before) => {
  const faults = [
    ["bad name: hunter2", "bad name"],
    ["x-space : hunter2", "x-space "],
    ["x-no-colon", "x-no-colon"],
    ["x-é: hunter2", "x-é"],
    ["x-control: hunter2\x01", "x-control"],
    ["x-first: \0hunter2", "x-first"],
    ["x-bare: hunter2\rb", "x-bare"],
    ["x-bare: hunter2\nb: c", "x-bare"],
    ["content-length: two", "content-length"],
    ["content-length: 2, 3", "content-length"],
    ["content-length: 2\r\ncontent-length: 3", "content-length"],
    ["content-length: 99999999999999999999999", "content-length"],
    before
      ? ["transfer-encoding: chunked", "transfer-encoding"]
      : ["transfer-encoding: chunked\r\ncontent-length: 2", "content-length"],
  ];

  test.each(faults)("%j", async (line, name) => {
    const bytes = Buffer.from(`HTTP/1.1 200 OK\r\n${before}x-good: 1\r\n${line}\r\nx-later: 1\r\n\r\nok`, "latin1");
    // The second answer is split inside the name.
    for (const cut of [0, bytes.indexOf("x-good") + 12]) {
      const api = await rawServer((socket) => {
        socket.write(bytes.subarray(0, cut), () => setTimeout(() => socket.end(bytes.subarray(cut)), cut && 10));
      });
      const error = await failureOf(api.get(""));
      expect([error.code, headline(error)]).toEqual(["EPROTO", expect.stringContaining(`in the header "${name}"`)]);
      expect(error.message).not.toContain("hunter2");
    }
  });
});

test.each([
  "HTTP/1.1 101 Switching\r\n\r\n",
  "HTTP/1.1 099 Low\r\n\r\n",
  "HTTP/1.1 000 None\r\ncontent-length: 0\r\n\r\n",
  "HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: x\r\n\r\n",
  "HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\nzz\r\n",
  "HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n0\r\nbad trailer: 1\r\n\r\n",
])("%j is an EPROTO", async (answer) => {
  expect((await failureOf((await rawServer((socket) => socket.write(answer))).get(""))).code).toBe("EPROTO");
});

test("an answer that is not HTTP says so", async () => {
  const api = await rawServer((socket) => socket.write("-ERR unknown command\r\n"));
  await expect(api.get("")).rejects.toThrow(/is not valid HTTP\/1.1/);
});

test("an answer in HTTP/2 says which option to set", async () => {
  const api = await rawServer((socket) => socket.write(Buffer.from([0, 0, 0, 4, 0, 0, 0, 0, 0])));
  await expect(api.get("")).rejects.toThrow(/answered in HTTP\/2 \(EPROTO\)\n.*http2: true/);
});

describe("an answer that comes before the upload has ended", () => {
  test("is read, and the next request does not wait behind the upload", async () => {
    const api = await rawServer((socket, chunk) => {
      if (chunk.includes("GET /")) socket.write(OK);
      else socket.pause().write("HTTP/1.1 413 Too Large\r\ncontent-length: 0\r\n\r\n");
    });
    await api.post("", Buffer.alloc(32 << 20)).expect(413);
    expect((await api.withTimeout(5000).get("")).text).toBe("ok");
  });

  test("is read though another process hangs up on the upload at once", async () => {
    const script = `require("http").createServer((_, response) => {
      response.writeHead(413, { connection: "close" }).end("[1]");
    }).listen(Number(process.env.PORT), "127.0.0.1")`;
    const api = await Context.spawn(process.execPath, ["--eval", script]);
    onTestFinished(() => api.close());
    const upload = Request.post("").withBody(Buffer.alloc(16 << 20));
    for (let count = 0; count < 20; count++) expect(await api.run(upload).expectStatus(413)).toEqual([1]);
  });

  test("counts though it is a success, if the server then hangs up", async () => {
    const api = await rawServer((socket) => socket.writable && socket.end(OK));
    const endless = new PassThrough();
    flood(endless, Buffer.alloc(65_536));
    for (const body of [Buffer.alloc(16 << 20), endless]) await api.post("", body).expect(200, match`"ok"`);
  });

  test("that says `connection: close` still gets the whole body", async () => {
    let count = 0;
    const api = await rawServer((socket, chunk) => {
      if (count === 0) socket.write("HTTP/1.1 202 Accepted\r\nconnection: close\r\ncontent-length: 0\r\n\r\n");
      count += chunk.length;
    });
    await api.post("", Buffer.alloc(16 << 20)).expect(202);
    await expect.poll(() => count).toBeGreaterThan(16 << 20);
  });

  test("is not needed for a hang-up to be noticed", async () => {
    const api = await rawServer((socket) => socket.destroy());
    expect((await failureOf(api.post("", Buffer.alloc(16 << 20)))).code).toBe("ECONNRESET");
  });

  test("ends an endless stream", async () => {
    const api = await serve((_request, response) => sendJson(response, { error: "too large" }, 413));
    const upload = new PassThrough();
    flood(upload, Buffer.alloc(65_536));
    await api.post("", upload).expect(413, match`{ error: "too large" }`);
    await expect.poll(() => upload.destroyed).toBe(true);
  });
});

describe("kept-alive sockets", () => {
  test("are reused, by new contexts too", async () => {
    const ports = new Set();
    const { baseUrl } = await serve((request, response) => {
      ports.add(request.socket.remotePort);
      response.end();
    });
    for (let count = 0; count < 50; count++) await new Context(baseUrl).get("").expect(200);
    expect(ports.size).toBeLessThanOrEqual(2);
  });

  test("are not used once the server has closed them", async () => {
    const api = await rawServer((socket) => socket.end(OK));
    for (let count = 0; count < 100; count++) expect((await api.post("", "x")).text).toBe("ok");
  });

  test("that close under a request give an error, and no second try", async () => {
    let requests = 0;
    const api = await rawServer((socket) => (++requests === 1 ? socket.write(OK) : socket.destroy()));
    await api.get("").expect(200);
    await sleep(10);
    await expect(api.get("")).rejects.toThrow("closed a kept-alive connection without answering (ECONNRESET)");
    expect(requests).toBe(2);
  });
});

describe("a body that runs up to the end of the connection", () => {
  const endedBy = (ending, status = "200 OK") =>
    rawServer((socket) => socket.write(`HTTP/1.1 ${status}\r\n\r\n12`, () => setTimeout(() => socket[ending](), 50)));

  test("is whole after a close, and cut off after a reset", async () => {
    expect(await (await endedBy("end")).get("").expectStatus(200)).toBe("12");
    await expect((await endedBy("resetAndDestroy")).get("").expect(200)).rejects.toThrow("the body was cut off");
  });

  test("may refuse an upload and then reset", async () => {
    await (await endedBy("resetAndDestroy", "413 Content Too Large")).post("", "an upload").expect(413);
  });
});
