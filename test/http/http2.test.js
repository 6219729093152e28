// What only HTTP/2 can do. What both versions share is in conformance.test.js.
import { randomBytes } from "node:crypto";
import http2 from "node:http2";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { match } from "restest";
import { describe, expect, test } from "vitest";
import { rawHttp2Server } from "./support/http2-frames.js";
import { failureOf, headline, runModule } from "./support/outcomes.js";
import { echo, serve } from "./support/servers.js";

const CODES = { NO_ERROR: 0, INTERNAL_ERROR: 2, REFUSED_STREAM: 7, CANCEL: 8, "error code 99": 99 };

function serveStreams(onStream) {
  return serve(
    http2.createServer().on("stream", (stream, headers) =>
      onStream(
        stream.on("error", () => {}),
        headers,
      ),
    ),
  );
}

/** Frames can arrive together or one by one, and Node orders its events differently for each. */
const PACES = {
  together: (socket, frames) => new Promise((resolve) => socket.write(Buffer.concat(frames), resolve)),
  async apart(socket, frames) {
    for (const bytes of frames) {
      socket.write(bytes);
      await sleep(10);
    }
  },
};

describe.each(Object.keys(PACES))("with frames that arrive %s", (pace) => {
  const answering = (framesOf, ending) =>
    rawHttp2Server(async (socket, frames) => {
      await PACES[pace](socket, framesOf(frames));
      if (ending) socket[ending]();
    });

  describe.each(Object.entries(CODES))("a reset with %s", (name, code) => {
    test("before the answer is named", async () => {
      for (const framesOf of [({ reset }) => [reset(code)], ({ head, reset }) => [head(103), reset(code)]]) {
        const error = await failureOf((await answering(framesOf)).post("", Buffer.alloc(100_000)));
        expect(headline(error)).toContain(`did not answer: the HTTP/2 stream was reset with ${name} (ECONNRESET)`);
      }
    });

    test("in the body never passes", async () => {
      // Without a length, a reset with NO_ERROR cannot be told from the end of the body.
      for (const fields of code === 0 ? [[["content-length", 9]]] : [[["content-length", 9]], []]) {
        const api = await answering(({ head, data, reset }) => [head(200, fields), data("[1]"), reset(code)]);
        const error = await failureOf(api.get("").expect(200));
        expect([error.code, headline(error)]).toEqual(["ECONNRESET", expect.stringContaining("the body was cut off")]);
      }
    });

    test("after a whole answer only stops the upload", async () => {
      const api = await answering(({ head, data, reset }) => [head(413), data("big", true), reset(code)]);
      expect(await api.post("", Buffer.alloc(1 << 20)).expectStatus(413)).toBe("big");
    });
  });

  test("a graceful GOAWAY lets the answer finish", async () => {
    const api = await answering((to) => [to.goaway(0), to.head(200), to.data("a"), to.data("b", true)], "end");
    for (let count = 0; count < 3; count++) expect((await api.get("")).text).toBe("ab");
  });

  test("a GOAWAY with an error is named, unless the answer was whole", async () => {
    const early = await answering(({ goaway }) => [goaway(11)]);
    await expect(early.get("")).rejects.toThrow("connection was reset with ENHANCE_YOUR_CALM (ECONNRESET)");
    const midway = await answering(({ head, data, goaway }) => [head(200), data("a"), goaway(2)]);
    await expect(midway.get("")).rejects.toThrow(/cut off: .* INTERNAL_ERROR after 1 byte/);
    const late = await answering(({ head, data, goaway }) => [head(200), data("a", true), goaway(2)]);
    for (let count = 0; count < 2; count++) expect((await late.get("")).text).toBe("a");
  });

  test.each(["end", "resetAndDestroy"])("a body is cut off by a graceful GOAWAY and then %s", async (ending) => {
    const api = await answering(({ head, data, goaway }) => [head(500), data("a"), goaway(0)], ending);
    expect((await failureOf(api.post("", "a"))).code).toBe("ECONNRESET");
  });

  test("a compressed body that is still being read outlives its connection", async () => {
    const bytes = randomBytes(60_000);
    const packed = gzipSync(bytes);
    const parts = [0, 1, 2, 3].map((index) => packed.subarray(index * 16_384, (index + 1) * 16_384));
    const api = await answering(
      ({ head, data, goaway }) => [
        head(200, [["content-encoding", "gzip"]]),
        ...parts.map((part, index) => data(part, index === 3)),
        goaway(0),
      ],
      "end",
    );
    expect(bytes.equals((await api.get("")).bytes)).toBe(true);
  });

  test.each([
    ["a status that is no number", ({ head }) => [head("abc", [], true)]],
    ["a 101", ({ head }) => [head(101)]],
    ["an informational response that ends the stream", ({ head }) => [head(103, [], true)]],
    [
      "two lengths",
      ({ head }) => [
        head(
          200,
          [1, 2].map((length) => ["content-length", length]),
        ),
      ],
    ],
    ["a header of HTTP/1.1", ({ head }) => [head(200, [["connection", "close"]], true)]],
    ["a push, which was turned off", ({ push }) => [push([[":method", "GET"]])]],
  ])("%s is an EPROTO", async (_what, framesOf) => {
    expect((await failureOf((await answering(framesOf)).withTimeout(5000).get(""))).code).toBe("EPROTO");
  });

  test("a body that is longer than its length never passes", async () => {
    const api = await answering(({ head, data }) => [head(200, [["content-length", 1]]), data("a"), data("b", true)]);
    expect((await failureOf(api.withTimeout(5000).get(""))).code).toBe("ECONNRESET");
  });
});

test("a server may close its session and then answer", async () => {
  const api = await serveStreams((stream) => {
    stream.session.close();
    setTimeout(() => {
      stream.respond({ ":status": 200 });
      stream.end("ok");
    }, 10);
  });
  for (let count = 0; count < 3; count++) expect(await api.get("").expectStatus(200)).toBe("ok");
});

describe("a request that meets the closing of an idle connection", () => {
  async function closingOnReuse(lastIdFor) {
    const seen = [];
    const api = await rawHttp2Server((socket, { head, goaway }, id) => {
      seen.push(id);
      if (id === 1) socket.write(head(200, [], true));
      else socket.end(goaway(0, lastIdFor(id)));
    });
    await api.get("").expect(200);
    await sleep(10);
    return { api, seen };
  }

  test("is sent on a new one, if the server says that it did not act on it", async () => {
    const { api, seen } = await closingOnReuse((id) => id - 2);
    await api.post("", "a").expect(200);
    expect(seen).toEqual([1, 3, 1]);
  });

  test.each([
    ["the server may have acted on it", (id) => id, () => "a"],
    ["its body is a stream", (id) => id - 2, () => Readable.from("a")],
  ])("fails if %s", async (_why, lastIdFor, make) => {
    const { api, seen } = await closingOnReuse(lastIdFor);
    expect([(await failureOf(api.post("", make()))).code, seen]).toEqual(["ECONNRESET", [1, 3]]);
  });
});

test("a request is not sent again once its answer has begun, whatever a GOAWAY says", async () => {
  const api = await rawHttp2Server((socket, { head, data, goaway }, id) => {
    socket.write(Buffer.concat(id === 1 ? [head(200), data("b", true)] : [head(200), data("a"), goaway(0, 1)]));
  });
  await api.get("").expect(200);
  await sleep(10);
  await expect(api.get("")).rejects.toThrow("the body was cut off");
});

test.each([
  [
    "malformed",
    ({ head }) =>
      head(200, [
        ["x-good", "a"],
        ["connection", "close"],
      ]),
  ],
  ["continued without end", ({ unendedHead }) => unendedHead([["x-good", "a"]], 20)],
])("a session whose head is %s can be collected without ending the process", async (_how, bytesOf) => {
  const api = await rawHttp2Server((socket, frames) => socket.end(bytesOf(frames)));
  const printed = await runModule(
    `import { Context } from "restest";
    const api = new Context("${api.baseUrl}").withConnection({ http2: true });
    const codeAfterCollecting = () => api.get("").catch(({ code }) => (gc(), code));
    console.log(...new Set(await Promise.all(Array.from({ length: 20 }, codeAfterCollecting))));`,
    ["--expose-gc"],
  );
  expect(printed).toBe("EPROTO");
});

test("a server that refuses every request is asked once", async () => {
  let requests = 0;
  const api = await rawHttp2Server((socket, { goaway }) => {
    requests++;
    socket.write(goaway(0, 0));
  });
  await expect(api.get("")).rejects.toThrow("REFUSED_STREAM");
  expect(requests).toBe(1);
});

test.each([
  ["short", { "content-length": 10 }, (stream) => stream.close()],
  ["reset", {}, (stream) => stream.destroy(new Error("failed"))],
  ["dropped", {}, (stream) => stream.session.destroy()],
])("a body that is %s never passes, and is not asked for again", async (_how, headers, cut) => {
  let requests = 0;
  const api = await serveStreams((stream) => {
    requests++;
    stream.respond({ ":status": 200, ...headers });
    stream.write("[1]", () => setTimeout(cut, 10, stream));
  });
  const error = await failureOf(api.get("").expect(200));
  expect([error.code, requests]).toEqual(["ECONNRESET", 1]);
});

test("a server is told not to push", async () => {
  const api = await serveStreams((stream) => {
    stream.respond({ ":status": 200 });
    stream.end(String(stream.pushAllowed));
  });
  expect((await api.get("")).text).toBe("false");
});

test("a header that Node would keep only once keeps its repeats", async () => {
  const fields = ["a", "b"].map((value) => ["etag", value]);
  const api = await rawHttp2Server((socket, { head }) => socket.write(head(200, fields, true)));
  expect((await api.get("")).headers.etag).toBe("a, b");
});

test("te keeps only trailers, and the headers of an HTTP/1.1 connection are left out", async () => {
  const api = (await serve(http2.createServer(echo))).withHeader("connection", "te");
  await api
    .withHeader("te", "gzip")
    .get("")
    .expect(200, match`{ headers: { te: absent, connection: absent, .. }, .. }`);
  await api.withHeader("te", "gzip, trailers").get("").expect(200, match`{ headers: { te: "trailers", .. }, .. }`);
});

test("a server that speaks only HTTP/1.1 is noticed", async () => {
  const error = await failureOf((await serve(echo)).withConnection({ http2: true }).get(""));
  expect([error.code, error.message]).toEqual(["EPROTO", expect.stringContaining("speak only HTTP/1.1?")]);
});

// Older versions of Node drop such a header before restest can see it.
const [major, minor] = process.versions.node.split(".").map(Number);
const showsPaddedHeaders = (major === 22 && minor >= 17) || (major === 24 && minor >= 2) || major > 24;

test.runIf(showsPaddedHeaders).each(["a ", " a", "a\t"])("the header value %j is refused", async (value) => {
  const api = await rawHttp2Server((socket, { head }) => socket.write(head(200, [["x-debug", value]], true)));
  const error = await failureOf(api.get("").expectResponse(match`{ headers: { "x-debug": absent } }`));
  expect(headline(error)).toContain("the header x-debug has a space around its value (EPROTO)");
});
