import type { Transform } from "node:stream";
import { quote } from "../../text/escape.js";
import type { FlowControl, Sink } from "./body-sink.js";

const MOST_CODINGS = 5;
const CHUNKS = { chunkSize: 64 * 1024 };

/** Decompresses a body through each of its content codings into `output`. `onFault` gets the reason for a failure. */
export function decompressAll(
  codings: readonly string[],
  output: Sink,
  resumeInput: () => void,
  onFault: (reason: string) => void,
): Sink & FlowControl {
  const streams: (Transform | undefined)[] = [];
  let isStopped = false;
  const fail = (reason: string): void => {
    if (!isStopped) onFault(reason);
  };

  // The coding that is listed last was applied last, so bytes go from the last stage to the first.
  const stage = (index: number): Sink => {
    const coding = codings[index];
    if (coding === undefined) return output;
    const next = stage(index - 1);
    const open = (firstChunk: Buffer): Transform | undefined =>
      decompressorFor(coding, firstChunk)
        ?.on("data", (chunk: Buffer) => next.write(chunk) || streams[index]?.pause())
        .on("drain", () => (index === codings.length - 1 ? resumeInput() : streams[index + 1]?.resume()))
        .on("end", () => next.end())
        .on("error", (error) => fail(`it is not valid ${coding}: ${error.message}`));
    return {
      write(chunk) {
        if (isStopped || chunk.length === 0) return true;
        streams[index] ??= open(chunk);
        if (!streams[index]) fail(whyUnknown(coding));
        return streams[index]?.write(chunk) ?? true;
      },
      // An empty body has nothing to decode, whatever its headers say.
      end: () => void (streams[index] ?? next).end(),
    };
  };

  const refusal: Sink = {
    write() {
      fail(`it has more than ${MOST_CODINGS} content codings`);
      return true;
    },
    end: () => output.end(),
  };
  return {
    ...(codings.length > MOST_CODINGS ? refusal : stage(codings.length - 1)),
    resume: () => void streams[0]?.resume(),
    stop() {
      isStopped = true;
      for (const stream of streams) stream?.destroy();
    },
  };
}

function decompressorFor(coding: string, firstChunk: Buffer): Transform | undefined {
  // Loaded here, since most test servers never compress.
  const zlib = process.getBuiltinModule("node:zlib");
  switch (coding) {
    case "gzip":
    case "x-gzip":
      return zlib.createGunzip(CHUNKS);
    case "deflate":
      // The standard asks for a zlib wrapper, whose first byte names method 8. Some servers leave it out.
      return ((firstChunk[0] ?? 0) & 0x0f) === 8 ? zlib.createInflate(CHUNKS) : zlib.createInflateRaw(CHUNKS);
    case "br":
      return zlib.createBrotliDecompress(CHUNKS);
    case "zstd":
      return (zlib as { createZstdDecompress?(options: object): Transform }).createZstdDecompress?.(CHUNKS);
    default:
      return undefined;
  }
}

function whyUnknown(coding: string): string {
  if (coding === "zstd") return "it is compressed with zstd, which Node reads from version 22.15 on";
  return `its content-encoding ${quote(coding)} is unknown`;
}
