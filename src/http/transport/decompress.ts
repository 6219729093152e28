import type { Transform } from "node:stream";
import type { Zlib } from "node:zlib";
import { quote } from "../../utils/text/escape.js";
import type { FlowControl, Sink } from "./body-sink.js";
import type { HeaderList } from "./head.js";
import { ZstdFrames } from "./zstd-frames.js";

const MOST_CODINGS = 5;
const CHUNKS = { chunkSize: 64 * 1024 };

type Decompressor = Transform & Zlib;

export function contentCodings(headers: HeaderList): string[] {
  const values = headers.all("content-encoding");
  if (values.length === 0) return values;
  const listed = values.flatMap((value) => value.toLowerCase().split(","));
  return listed.map((coding) => coding.trim()).filter((coding) => coding !== "" && coding !== "identity");
}

/** Decompresses a body through each of its content codings into `output`. `onFault` gets the reason for a failure. */
export function decompressAll(
  codings: readonly string[],
  output: Sink,
  resumeInput: () => void,
  onFault: (reason: string) => void,
): Sink & FlowControl {
  const stages: Stage[] = [];
  let isStopped = false;
  const fail = (reason: string): void => {
    if (!isStopped) onFault(reason);
  };

  // The coding that is listed last was applied last, so bytes go from the last stage to the first.
  for (const [index, coding] of codings.slice(0, MOST_CODINGS).entries()) {
    const resumeSource = (): void => (stages[index + 1] ?? { resume: resumeInput }).resume();
    stages.push(new Stage(coding, stages.at(-1) ?? output, resumeSource, fail));
  }
  const input = stages.at(-1) ?? output;
  return {
    write(chunk) {
      if (codings.length <= MOST_CODINGS) return input.write(chunk);
      fail(`it has more than ${MOST_CODINGS} content codings`);
      return true;
    },
    end: () => input.end(),
    resume: () => stages[0]?.resume(),
    stop() {
      isStopped = true;
      for (const stage of stages) stage.stop();
    },
  };
}

/** Undoes one content coding. Its output ends only if the compressed data is whole and nothing else follows it. */
class Stage implements Sink, FlowControl {
  readonly #coding: string;
  readonly #output: Sink;
  readonly #resumeSource: () => void;
  readonly #fail: (reason: string) => void;
  readonly #frames: ZstdFrames | undefined;
  #decompressor: Decompressor | undefined;
  #bytesReceived = 0;
  #bytesBeforePadding = 0;
  #hasInputEnded = false;
  #isStopped = false;

  constructor(coding: string, output: Sink, resumeSource: () => void, fail: (reason: string) => void) {
    this.#coding = coding;
    this.#output = output;
    this.#resumeSource = resumeSource;
    this.#fail = fail;
    this.#frames = coding === "zstd" ? new ZstdFrames() : undefined;
  }

  write(chunk: Buffer): boolean {
    if (this.#isStopped || chunk.length === 0) return true;
    this.#count(chunk);
    this.#decompressor ??= this.#open(chunk);
    const decompressor = this.#decompressor;
    if (!decompressor) this.#fail(whyUnknown(this.#coding));
    else if (decompressor.readableEnded) this.#finish(decompressor);
    else return (this.#frames?.split(chunk) ?? [chunk]).map((piece) => decompressor.write(piece)).every(Boolean);
    return true;
  }

  end(): void {
    if (this.#isStopped) return;
    this.#hasInputEnded = true;
    if (this.#decompressor?.readableEnded) this.#finish(this.#decompressor);
    // An empty body has nothing to decode, whatever its headers say.
    else (this.#decompressor ?? this.#output).end();
  }

  resume(): void {
    this.#decompressor?.resume();
  }

  stop(): void {
    this.#isStopped = true;
    this.#decompressor?.destroy();
  }

  #count(chunk: Buffer): void {
    // Like the gzip program, we take zeros after gzip data for padding.
    const length = this.#coding.endsWith("gzip") ? chunk.findLastIndex((byte) => byte !== 0) + 1 : chunk.length;
    if (length > 0) this.#bytesBeforePadding = this.#bytesReceived + length;
    this.#bytesReceived += chunk.length;
  }

  #open(firstChunk: Buffer): Decompressor | undefined {
    const decompressor = decompressorFor(this.#coding, firstChunk);
    return decompressor
      ?.on("data", (chunk: Buffer) => this.#output.write(chunk) || decompressor.pause())
      .on("drain", this.#resumeSource)
      .on("end", () => this.#finish(decompressor))
      .on("error", (error) => this.#refuse(error.message));
  }

  /** A decompressor ends by itself, with no error, at the first byte that it has no use for. */
  #finish({ bytesWritten }: Decompressor): void {
    if (bytesWritten < this.#bytesBeforePadding) this.#refuse("more bytes follow the end of the compressed data");
    else if (this.#frames?.isBetweenFrames === false) this.#refuse("unexpected end of file");
    else if (this.#hasInputEnded) this.#output.end();
  }

  #refuse(reason: string): void {
    this.#fail(`it is not valid ${this.#coding}: ${reason}`);
  }
}

function decompressorFor(coding: string, firstChunk: Buffer): Decompressor | undefined {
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
      return (zlib as { createZstdDecompress?(options: object): Decompressor }).createZstdDecompress?.(CHUNKS);
    default:
      return undefined;
  }
}

function whyUnknown(coding: string): string {
  if (coding === "zstd") return "it is compressed with zstd, which Node reads from version 22.15 on";
  return `its content-encoding ${quote(coding)} is unknown`;
}
