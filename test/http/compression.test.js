import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import zlib from "node:zlib";
import { describe, expect, test } from "vitest";
import { failureOf } from "./support/outcomes.js";
import { serve } from "./support/servers.js";

const TEXT = "data: 1\n\ndata: 22\n\n";
const hasZstd = "zstdCompressSync" in zlib;
const withChecksum = (text) => zlib.zstdCompressSync(text, { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } });
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Gives a function that makes the server answer with these chunks, a moment apart, and returns the server's context. */
async function chunkServer(coding) {
  let next = [];
  const api = await serve(async (_request, response) => {
    response.writeHead(200, { "content-type": "text/event-stream", "content-encoding": coding }).flushHeaders();
    for (const [index, chunk] of next.entries()) {
      if (index > 0) await sleep(3);
      response.write(chunk);
    }
    response.end();
  });
  return (...chunks) => {
    next = chunks;
    return api;
  };
}

const textOf = async (api) => (await api.get("")).text;
async function readAll(opening) {
  const messages = [];
  for await (const message of await opening) messages.push(message);
  return messages;
}

async function expectBadBody(api, reason = "it is not valid") {
  for (const read of [() => textOf(api), () => readAll(api.events("")), () => readAll(api.lines(""))]) {
    expect(await failureOf(read())).toMatchObject({ code: "BAD_BODY", message: expect.stringContaining(reason) });
  }
}

describe.each([
  ["gzip", "gzip", zlib.gzipSync, true],
  ["deflate", "deflate", zlib.deflateSync, false],
  ["raw deflate", "deflate", zlib.deflateRawSync, false],
  ["br", "br", zlib.brotliCompressSync, false],
  ["br in gzip", "br, gzip", (text) => zlib.gzipSync(zlib.brotliCompressSync(text)), false],
  ["zstd", "zstd", zlib.zstdCompressSync, true],
  ["zstd with a checksum", "zstd", withChecksum, true],
])("%s", (_name, coding, compress, hasMembers) => {
  const it = test.skipIf(coding === "zstd" && !hasZstd);

  it("is refused when it is cut off at any offset", async () => {
    const [answer, bytes] = [await chunkServer(coding), compress(TEXT)];
    for (let length = 1; length < bytes.length; length++) await expectBadBody(answer(bytes.subarray(0, length)));
  });

  it("is refused when other bytes follow, at once or later", async () => {
    const answer = await chunkServer(coding);
    for (const junk of ["\n", "garbage", "\0\0x"]) {
      await expectBadBody(answer(joined(compress(TEXT), junk)));
      await expectBadBody(answer(compress(TEXT), ...junk));
    }
  });

  it(`of several members is ${hasMembers ? "read whole" : "refused"}`, async () => {
    const [answer, members] = [await chunkServer(coding), [compress(TEXT), compress(""), compress(TEXT)]];
    const bytes = joined(...members);
    if (!hasMembers) {
      await expectBadBody(answer(bytes), "more bytes follow the end of the compressed data");
      return expectBadBody(answer(...members), "more bytes follow the end of the compressed data");
    }
    for (const chunks of [[bytes], members, Array.from(bytes, (byte) => Buffer.of(byte))]) {
      expect(await textOf(answer(...chunks))).toBe(TEXT + TEXT);
    }
    expect((await readAll(answer(bytes).events(""))).map(({ data }) => data)).toEqual([1, 22, 1, 22]);
    for (let cut = 1; cut < members[2].length; cut++) await expectBadBody(answer(bytes.subarray(0, -cut)));
  });
});

test("zeros may pad gzip, but may not hide a further member", async () => {
  const [answer, member] = [await chunkServer("gzip"), zlib.gzipSync(TEXT)];
  expect(await textOf(answer(joined(member, "\0\0"), "\0"))).toBe(TEXT);
  expect(await textOf(answer(member, "\0"))).toBe(TEXT);
  await expectBadBody(answer(joined(member, "\0", member)));
});

describe.skipIf(!hasZstd)("zstd frames", () => {
  const skippable = (content) => joined([0x5e, 0x2a, 0x4d, 0x18, content.length, 0, 0, 0], content);

  test("that are skippable are skipped, unless they are cut off", async () => {
    const [answer, frame] = [await chunkServer("zstd"), zlib.zstdCompressSync(TEXT)];
    const bytes = joined(skippable("a"), frame, skippable(""), frame, skippable(frame));
    expect(await textOf(answer(bytes))).toBe(TEXT + TEXT);
    await expectBadBody(answer(bytes.subarray(0, -1)), "unexpected end of file");
  });

  test("of every size and kind of block are found", async () => {
    const contents = [255, 300, 65_536, 131_072, 700_000].flatMap((size) => [Buffer.alloc(size), randomBytes(size)]);
    const unsized = { params: { [zlib.constants.ZSTD_c_contentSizeFlag]: 0 } };
    const frames = contents.flatMap((content) => [withChecksum(content), zlib.zstdCompressSync(content, unsized)]);
    const { bytes } = await (await chunkServer("zstd"))(joined(...frames)).get("");
    expect(joined(...contents.flatMap((content) => [content, content])).equals(bytes)).toBe(true);
  });
});
