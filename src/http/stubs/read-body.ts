import type { IncomingMessage } from "node:http";
import { byteSize, type Problem, requestProblem, undecodableProblem } from "../model/problem.js";
import { DEFAULT_BODY_LIMIT } from "../model/state.js";
import { ByteCollector, type Sink } from "../transport/body-sink.js";
import { contentCodings, decompressAll } from "../transport/decompress.js";
import { HeaderList } from "../transport/head.js";

/** A request's bytes. With a problem, there are none. */
export interface ReadBody {
  readonly bytes: Buffer;
  readonly problem?: Problem;
}

const TOO_LARGE = requestProblem("BODY_LIMIT", `the body is larger than the limit of ${byteSize(DEFAULT_BODY_LIMIT)}`);

/** Reads and decompresses a body within the limit. It gives `undefined` if the caller hangs up before the end. */
export function readBody(incoming: IncomingMessage): Promise<ReadBody | undefined> {
  return new Promise((resolve) => {
    const collected = new ByteCollector();
    const giveUp = (outcome: ReadBody | undefined): void => {
      input.stop();
      collected.clear();
      // The rest is thrown away, so that the caller gets as far as reading the answer.
      incoming.removeAllListeners("data").resume();
      resolve(outcome);
    };
    const refuse = (problem: Problem): void => giveUp({ bytes: Buffer.alloc(0), problem });
    const output: Sink = {
      write(chunk) {
        if (collected.size + chunk.length > DEFAULT_BODY_LIMIT) refuse(TOO_LARGE);
        else collected.add(chunk);
        return true;
      },
      end: () => resolve({ bytes: collected.bytes() }),
    };
    const input = decompressAll(
      contentCodings(new HeaderList(incoming.rawHeaders)),
      output,
      () => incoming.resume(),
      (reason) => refuse(undecodableProblem(reason)),
    );
    incoming.on("data", (chunk: Buffer) => input.write(chunk) || incoming.pause());
    incoming.on("end", () => input.end());
    incoming.on("error", () => giveUp(undefined));
    if (Number(incoming.headers["content-length"]) > DEFAULT_BODY_LIMIT) refuse(TOO_LARGE);
  });
}
