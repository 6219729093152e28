import type { MediaType } from "../../utils/body/media-type.js";
import { JsonError } from "../../utils/json/json-error.js";
import { parseJson } from "../../utils/json/parse.js";
import type { CallSite } from "../caller/call-site.js";
import { excerptLines } from "../excerpts/bad-body.js";
import { bodyLimitProblem, type Problem } from "../model/problem.js";
import type { StartedCall } from "../model/state.js";
import type { Inbox } from "./inbox.js";
import { decodeMessage, type Framer, openTextStream } from "./text-stream.js";
import type { MessageStream } from "./types.js";

export function openLines(call: StartedCall, site: CallSite): Promise<MessageStream> {
  return openTextStream<unknown>(call, site, {
    accept: "application/x-ndjson, */*",
    framer: (inbox, mediaType) => lineFramer(inbox, mediaType, call.context.bodyLimit),
  });
}

function lineFramer(inbox: Inbox<unknown>, { family }: MediaType, limit: number): Framer {
  // With a JSON media type, every line must be JSON. With any other, as for a log, a line may be plain text.
  const isStrict = family === "json" || family === "json-lines";
  const decode = isStrict ? parseJson : decodeMessage;
  let line = "";
  let number = 0;
  const finishLine = (): void => {
    const text = line.endsWith("\r") ? line.slice(0, -1) : line;
    line = "";
    number++;
    try {
      if (text.trim() !== "") inbox.put(decode(text), text.length);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      inbox.end({ problem: badLineProblem(error, text, number) });
    }
  };
  return {
    feed(text) {
      text.split("\n").forEach((piece, index) => {
        if (inbox.ending) return;
        if (index > 0) finishLine();
        line += piece;
        if (line.length > limit) inbox.end({ problem: bodyLimitProblem(`line ${number + 1}`, limit) });
      });
    },
    end: finishLine,
    isStrict,
  };
}

function badLineProblem({ reason, column, offset }: JsonError, text: string, number: number): Problem {
  return {
    code: "BAD_BODY",
    summary: `line ${number} is not valid JSON: ${reason} at column ${column}`,
    details: (secrets) => excerptLines(text, offset, secrets),
  };
}
