import { createHash } from "node:crypto";
import { createServer } from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import zlib from "node:zlib";
import { Hono } from "hono";
import { streamSSE } from "hono/streaming";
import { Context, MatchError, match, Request } from "restest";
import { describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { failureOf, headline } from "./support/outcomes.js";
import { answering, certificate, flood, listen, rawServer, serve } from "./support/servers.js";

const EVENTS = { "content-type": "text/event-stream" };
const LINES = { "content-type": "application/x-ndjson" };

function socketServer(onConnection, options = {}, server = createServer()) {
  new WebSocketServer({ server, ...options }).on("connection", (socket, request) => {
    onConnection(
      socket.on("error", () => {}),
      request,
    );
  });
  return serve(server);
}

function textKind(method, headers, frame, wrap) {
  const serveWith = (script) =>
    serve((request, response) => {
      response.writeHead(200, headers).flushHeaders();
      const peer = {
        send: (text) => response.write(frame(text)),
        end: () => response.end(),
        drop: () => setImmediate(() => response.socket.end()),
        onClose: (listener) => response.on("close", listener),
        backlog: () => response.writableLength,
      };
      script(peer, request);
    });
  return { method, wrap, serveWith };
}

/** Each kind serves a script that sends texts, and says how a text's value appears as a message. */
const KINDS = [
  textKind(
    "events",
    EVENTS,
    (text) => `data: ${text}\n\n`,
    (data) => ({ event: "message", data }),
  ),
  textKind(
    "lines",
    LINES,
    (text) => `${text}\n`,
    (data) => data,
  ),
  {
    method: "socket",
    wrap: (data) => data,
    serveWith: (script) =>
      socketServer((socket, request) => {
        const peer = {
          send: (text) => socket.send(text),
          end: () => socket.close(),
          drop: () => request.socket.end(),
          onClose: (listener) => socket.on("close", listener),
          backlog: () => socket.bufferedAmount,
        };
        script(peer, request);
      }),
  },
];

describe.each(KINDS)("$method", ({ method, wrap, serveWith }) => {
  const messageOf = (pattern) => match`${wrap(pattern)}`;
  const sending = (texts, then) =>
    serveWith((peer) => {
      for (const text of texts) peer.send(text);
      peer[then]?.();
    });

  test("keeps what arrives before the test waits, and decodes it", async () => {
    const stream = await (await sending(['{"id":9007199254740993}', "null", "3", "4", "5"], "end"))[method]("");
    await sleep(30);
    expect(await Promise.all([stream.next(), stream.next()])).toEqual([wrap({ id: 9007199254740993n }), wrap(null)]);
    expect(await stream.expect(messageOf(3))).toEqual({});
    expect(await stream.until(method === "events" ? match`{ data: n @ 5.., .. }` : match`n @ 5..`)).toEqual({ n: 5 });
    await stream.expectEnd();
    expect((await failureOf(stream.next())).code).toBe("STREAM_CLOSED");
  });

  test("carries the context's headers, query and cookies", async () => {
    const login = await answering("", { "set-cookie": "s=1" });
    const server = await serveWith((peer, { url, headers }) =>
      peer.send(JSON.stringify([url, headers.authorization, headers.cookie])),
    );
    const api = server.withCookies().withBearer("t").withQuery({ a: 1 });
    await api.get(login.baseUrl);
    const stream = await api[method](Request.get("feed").withQuery({ b: 2 }));
    expect(await stream.next()).toEqual(wrap(["/feed?a=1&b=2", "Bearer t", "s=1"]));
  });

  test("iterates to the end", async () => {
    const seen = [];
    for await (const message of await (await sending(["1", "2"], "end"))[method]("")) seen.push(message);
    expect(seen).toEqual([wrap(1), wrap(2)]);
  });

  test("a wrong or an extra message is a mismatch", async () => {
    const stream = await (await sending(["1", "2"], "end"))[method]("");
    const wrong = await failureOf(stream.expect(messageOf(2)));
    expect(wrong).toBeInstanceOf(MatchError);
    expect(headline(wrong)).toContain("message 1 does not match");
    await expect(stream.expectEnd()).rejects.toThrow("expected the stream to end, but message 2 arrived");
    expect(() => stream.until(undefined)).toThrow(TypeError);
  });

  test("silence is a timeout that lists what did arrive, and the stream goes on", async () => {
    let peer;
    const api = await serveWith((connected) => {
      peer = connected;
      peer.send('"first"');
    });
    const stream = await api.withTimeout(400)[method]("");
    const error = await failureOf(stream.until(messageOf("second")));
    expect(error.code).toBe("TIMEOUT");
    expect(error.message).toMatch(
      /timed out after 400 ms waiting for a message that matches.*1 message arrived:\n +1 .*"first"/s,
    );
    expect((await failureOf(stream.expectEnd())).code).toBe("TIMEOUT");
    peer.send('"second"');
    await stream.expect(messageOf("second"));
  });

  test("chatter does not hold `until` open", async () => {
    const api = await serveWith((peer) => {
      const timer = setInterval(peer.send, 2, "0");
      peer.onClose(() => clearInterval(timer));
    });
    const stream = await api.withTimeout(400)[method]("");
    await expect(stream.until(messageOf(1))).rejects.toThrow(/timed out.*messages arrived; the last 10:/s);
  });

  test("a broken connection is no end", async () => {
    const stream = await (await sending(["1"], "drop"))[method]("");
    await stream.expect(messageOf(1));
    expect((await failureOf(stream.expectEnd())).code).toBe("STREAM_CLOSED");
    await expect(stream[Symbol.asyncIterator]().next()).rejects.toThrow("broke");
  });

  test("a refusal shows its status and body", async () => {
    const error = await failureOf((await answering('{"error":"log in first"}', undefined, 401))[method]("feed"));
    expect(error.message).toMatch(/^GET \/feed → 401 Unauthorized: .*log in first/s);
    expect(error.response.status).toBe(401);
  });

  test("a redirect that is not followed opens nothing", async () => {
    const api = await answering("", { ...EVENTS, location: "/elsewhere" }, 302);
    expect((await failureOf(api[method]("feed"))).response.status).toBe(302);
  });

  test("a server that never answers is a timeout", async () => {
    const api = (await rawServer(() => {})).withTimeout(50);
    expect((await failureOf(api[method](""))).code).toBe("TIMEOUT");
  });

  test("closing it, leaving a loop and closing the context each hang up", async () => {
    let closed = 0;
    const server = await serveWith((peer) => {
      peer.send("1");
      peer.onClose(() => closed++);
    });
    const api = new server.constructor(server.baseUrl);
    const [first, second, third] = await Promise.all([api[method](""), api[method](""), api[method]("")]);
    await first.next();
    await first[Symbol.asyncDispose]();
    await expect(first.expectEnd()).rejects.toThrow("the stream was closed");
    for await (const _ of second) break;
    await expect.poll(() => closed).toBe(2);
    const waiting = failureOf(third.until(messageOf(2)));
    await api.close();
    expect((await waiting).code).toBe("STREAM_CLOSED");
    await expect.poll(() => closed).toBe(3);
  });

  test("a reader that lags holds the server back, and loses nothing", async () => {
    const count = 600;
    let peer;
    const api = await serveWith((connected) => {
      peer = connected;
      for (let n = 0; n < count; n++) peer.send(`[${n},"${"x".repeat(65_536)}"]`);
      peer.end();
    });
    const stream = await api[method]("");
    await sleep(300);
    expect(peer.backlog()).toBeGreaterThan(0);
    let next = 0;
    for await (const message of stream) expect((message.data ?? message)[0]).toBe(next++);
    expect(next).toBe(count);
  });

  test.each([2000, 2_000_000])("a message of %i bytes is past a limit of 1,000", async (size) => {
    const stream = await (await sending(["1", `"${"x".repeat(size)}"`])).withBodyLimit(1000)[method]("");
    await stream.expect(messageOf(1));
    expect((await failureOf(stream.next())).code).toBe("BODY_LIMIT");
  });
});

/** Sends text one byte at a time. */
function dripping(text, headers) {
  return serve(async (_request, response) => {
    response.writeHead(200, headers);
    for (const byte of Buffer.from(text))
      await new Promise((resolve) => response.write(Buffer.of(byte), () => setImmediate(resolve)));
    response.end();
  });
}

async function drain(stream) {
  const messages = [];
  for await (const message of stream) messages.push(message);
  return messages;
}

describe("events", () => {
  test("survive any split, with every line ending", async () => {
    const text =
      '\ufeff: hello\r\nid: 7\r\nevent: add\r\ndata: {"a":\r\ndata: "€"}\r\n\r\nretry: x\nodd\ndata: text\n\ndata:\r\rdata: unended\n';
    expect(await drain(await (await dripping(text, EVENTS)).events(""))).toStrictEqual([
      { event: "add", data: { a: "€" }, id: "7" },
      { event: "message", data: "text" },
      { event: "message", data: "" },
    ]);
  });

  test("may answer a POST, from a fetch app, and be compressed", async () => {
    const app = new Hono().post("/", (hono) =>
      streamSSE(hono, async (out) => out.writeSSE({ data: await hono.req.text() })),
    );
    await (await (await serve(app)).events(Request.post("").withBody([1]))).expect(match`{ data: [1], .. }`);

    const api = await serve((_request, response) => {
      const gzip = zlib.createGzip({ flush: zlib.constants.Z_SYNC_FLUSH });
      gzip.pipe(response.writeHead(200, { ...EVENTS, "content-encoding": "gzip" }));
      gzip.write("data: 1\n\n");
    });
    await (await api.events("")).expect(match`{ data: 1, .. }`);
  });

  test("one that the server left unfinished is told of", async () => {
    const events = await (await answering('data: 1\n\ndata: {"a"', EVENTS)).events("");
    await events.next();
    await expect(events.next()).rejects.toThrow("the server ended the stream in the middle of an event");
  });

  test("end at once with a 204, which has no media type", async () => {
    const stream = await (await answering("", {}, 204)).events("");
    await expect(stream.expectEnd()).resolves.toBeUndefined();
  });

  test("need their media type", async () => {
    await expect((await answering("[1]")).events("")).rejects.toThrow(
      /expected the content-type text\/event-stream.*\[1]/s,
    );
  });
});

describe("lines", () => {
  test("survive any split, blank lines and a missing last line break", async () => {
    expect(await drain(await (await dripping('{"a":"€"}\r\n\n[2]', LINES)).lines(""))).toEqual([{ a: "€" }, [2]]);
  });

  test("must be JSON where they say they are", async () => {
    const stream = await (await answering('1\n{"a":\n3\n', LINES)).lines("");
    await expect(stream.until(match`3`)).rejects.toThrow("line 2 is not valid JSON");
    const log = await answering("started\n2\n", { "content-type": "text/plain" });
    expect(await drain(await log.lines(""))).toEqual(["started", 2]);
  });

  test.each(['1\n"\xff"\n', '1\n"\xe2\x82'])("must be valid UTF-8 where they say they are JSON", async (text) => {
    const stream = await (await answering(Buffer.from(text, "latin1"), LINES)).lines("");
    expect(await stream.next()).toBe(1);
    await expect(stream.next()).rejects.toThrow("a byte is not valid UTF-8");
  });

  test("an endless line is refused", async () => {
    const api = await serve((_request, response) => flood(response.writeHead(200, LINES), Buffer.alloc(65_536, "1")));
    expect((await failureOf((await api.withBodyLimit(1 << 20).lines("")).next())).code).toBe("BODY_LIMIT");
  });
});

describe("socket", () => {
  const mirror = (socket) => socket.on("message", (data, binary) => socket.send(data, { binary }));

  test("sends text, JSON and bytes", async () => {
    const socket = await (await socketServer(mirror)).socket("");
    for (const message of ["plain", { id: 2n ** 64n }, Buffer.from([0, 255])]) {
      socket.send(message);
      expect(await socket.next()).toEqual(message);
    }
    expect(() => socket.send(undefined)).toThrow(TypeError);
  });

  test("joins fragments, and tells how it was closed", async () => {
    const api = await socketServer((peer) => {
      peer.send('{"a"', { fin: false });
      peer.send(":1}");
      peer.close(4001, "expired");
    });
    const socket = await api.socket(`${api.baseUrl.replace("http", "ws")}/chat`);
    await socket.expect(match`{ a: 1 }`);
    await expect(socket.next()).rejects.toThrow('the server closed the socket with code 4001 ("expired")');
    expect([socket.closeCode, socket.closeReason]).toEqual([4001, "expired"]);
    expect(() => socket.send("late")).toThrow("cannot send");
  });

  test("agrees on a subprotocol, over TLS", async () => {
    const server = https.createServer({ cert: certificate("server"), key: certificate("server-key") });
    const api = await socketServer(mirror, { handleProtocols: () => "v2" }, server);
    const request = Request.get("").withHeader("sec-websocket-protocol", "v1, v2");
    const socket = await api.withConnection({ ca: certificate("ca"), http2: true }).socket(request);
    expect(socket.protocol).toBe("v2");
  });

  test.each(["a b", "v1, v1", ""])("refuses the subprotocols %j", async (list) => {
    const api = (await socketServer(mirror)).withHeader("sec-websocket-protocol", list);
    await expect(api.socket("")).rejects.toThrow("The header sec-websocket-protocol must list different names");
  });

  test("refuses a 101 that is no WebSocket", async () => {
    const api = await rawServer((peer) =>
      peer.write("HTTP/1.1 101 OK\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n"),
    );
    await expect(api.socket("")).rejects.toThrow("the WebSocket handshake has a wrong accept key");
  });
});

describe("a close frame with no TCP close after it", () => {
  const FRAMES = Buffer.from("\x81\x011\x88\x05\x0f\xa0bye", "latin1");

  /** `script` gets the socket and the answer to the handshake. The server never closes its side. */
  async function lingering(script) {
    const server = createServer().on("upgrade", ({ headers }, peer) => {
      const key = `${headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
      const accept = `sec-websocket-accept: ${createHash("sha1").update(key).digest("base64")}`;
      script(peer, Buffer.from(`HTTP/1.1 101 OK\r\nconnection: upgrade\r\nupgrade: websocket\r\n${accept}\r\n\r\n`));
    });
    return new Context(`http://127.0.0.1:${await listen(server)}`).withTimeout(900).socket("");
  }

  test.each([
    ["with the handshake", (peer, answer) => peer.write(Buffer.concat([answer, FRAMES]))],
    ["later", (peer, answer) => peer.write(answer, () => setTimeout(() => peer.write(FRAMES), 20))],
  ])("ends the socket when it comes %s, and is answered", async (_when, write) => {
    let reply;
    const socket = await lingering((peer, answer) => {
      reply = new Promise((resolve) => peer.once("data", resolve));
      write(peer, answer);
    });
    expect(await socket.next()).toBe(1);
    await socket.expectEnd();
    expect([socket.closeCode, socket.closeReason, (await reply)[0]]).toEqual([4000, "bye", 0x88]);
  });

  test("gives its code when it answers the test's own", async () => {
    const socket = await lingering((peer, answer) => peer.once("data", () => peer.write(FRAMES)).write(answer));
    await socket.close();
    expect(socket.closeCode).toBe(4000);
  });
});
