import { JsonError } from "../../json/json-error.js";
import { tryParseJson } from "../../json/parse.js";
import type { CallSite } from "../call-site.js";
import { statusProblem } from "../checks/mismatch-problems.js";
import { type MediaType, parseMediaType } from "../exchange/media-type.js";
import { send } from "../exchange/send.js";
import { type Problem, requestProblem, withDetails } from "../problem.js";
import { bodySection } from "../report/body-lines.js";
import { errorFor } from "../report/report.js";
import type { Order } from "../state.js";
import type { Head } from "../transport/head.js";
import type { Flow, StreamSink } from "../transport/sink.js";
import { type Ending, Inbox } from "./inbox.js";
import type { MessageStream } from "./message-stream.js";
import { CLOSED_BY_TEST, OpenStream } from "./open-stream.js";

/** Turns the text of a response into messages, which it puts in the inbox. A failure it reports with `inbox.end`. */
export interface Framer {
  feed(text: string): void;
  end(): void;
}

export interface TextFormat<Message> {
  readonly accept: string;
  /** The media type that the response must have, if any. */
  readonly mediaType?: string;
  framer(inbox: Inbox<Message>, mediaType: MediaType): Framer;
}

const ENDED: Ending = { by: "server", problem: requestProblem("STREAM_CLOSED", "the server ended the stream") };

/** Opens a response that stays open and carries messages as text. */
export async function openTextStream<Message>(
  call: Order,
  site: CallSite,
  format: TextFormat<Message>,
): Promise<MessageStream<Message>> {
  const inbox = new Inbox<Message>();
  let openFlow: Flow | undefined;
  const open = (head: Head, flow: Flow): StreamSink | undefined => {
    const mediaType = parseMediaType(head.last("content-type"));
    const isRightType = format.mediaType === undefined || format.mediaType === mediaType.essence || head.status === 204;
    if (head.status >= 300 || !isRightType) return undefined;
    openFlow = flow;
    inbox.onRoom = flow.resume;
    return sinkInto(inbox, format.framer(inbox, mediaType), decoderFor(mediaType.charset), flow);
  };
  // A server that compresses may hold messages back until it has a block of them.
  const defaults = { accept: format.accept, "accept-encoding": "identity" };
  const exchange = await send(call, { defaults, reader: { open } });

  const { received, problem } = exchange;
  if (problem) throw site.blame(errorFor(exchange, problem));
  if (openFlow) return new OpenStream(exchange, inbox, openFlow.stop);
  if (received.status >= 300) throw site.blame(errorFor(exchange, statusProblem(received, "2xx")));
  const wrongType = requestProblem("BAD_BODY", `expected the content-type ${format.mediaType}`);
  throw site.blame(
    errorFor(
      exchange,
      withDetails(wrongType, (secrets) => bodySection(received, secrets)),
    ),
  );
}

/** A message's text, or the value that it spells. */
export function decodeMessage(text: string): unknown {
  try {
    const value = tryParseJson(text);
    return value === undefined ? text : value;
  } catch (error) {
    if (error instanceof JsonError) return text;
    throw error;
  }
}

function sinkInto<Message>(inbox: Inbox<Message>, framer: Framer, decoder: Decoder, flow: Flow): StreamSink {
  return {
    write(chunk) {
      framer.feed(decoder.decode(chunk, { stream: true }));
      if (inbox.ending) flow.stop();
      return inbox.hasRoom;
    },
    end() {
      framer.feed(decoder.decode());
      framer.end();
      inbox.end(ENDED);
    },
    fail: (problem) => inbox.end(endingFor(problem)),
  };
}

function endingFor(problem: Problem): Ending {
  if (problem.code === "ECONNABORTED") return CLOSED_BY_TEST;
  if (problem.code === "BAD_BODY") return { problem };
  return { problem: requestProblem("STREAM_CLOSED", `the stream broke: ${problem.summary}`) };
}

type Decoder = InstanceType<typeof TextDecoder>;

function decoderFor(charset: string | undefined): Decoder {
  try {
    return new TextDecoder(charset);
  } catch {
    return new TextDecoder();
  }
}
