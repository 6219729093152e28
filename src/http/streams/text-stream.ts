import { EVENT_STREAM, type MediaType, parseMediaType } from "../../utils/body/media-type.js";
import { JsonError } from "../../utils/json/json-error.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { statusProblem } from "../assertions/status.js";
import type { CallSite } from "../caller/call-site.js";
import { perform } from "../calls/perform.js";
import { bodySection } from "../messages/body-preview.js";
import { type Problem, requestProblem, undecodableProblem, withDetails } from "../model/problem.js";
import type { StartedCall } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";
import type { FlowControl, StreamSink } from "../transport/body-sink.js";
import type { Head } from "../transport/head.js";
import { BufferedStream, CLOSED_BY_TEST } from "./buffered-stream.js";
import { ChunkDecoder } from "./chunk-decoder.js";
import { type Ending, Inbox } from "./inbox.js";
import { sourceOfExchange } from "./message-source.js";
import { Openings } from "./openings.js";
import type { MessageStream } from "./types.js";

/** Cuts the text of a response into messages and puts them in the inbox. It reports a failure with `inbox.end`. */
export interface Framer {
  feed(text: string): void;
  end(): void;
  /** If set, bytes that are invalid in the charset end the stream. Otherwise they are read as U+FFFD. */
  readonly isStrict?: boolean;
}

interface TextFormat<Message> {
  readonly accept: string;
  /** The media type that the response must have, if any. */
  readonly mediaType?: string;
  framer(inbox: Inbox<Message>, mediaType: MediaType): Framer;
}

const ENDED: Ending = { by: "server", problem: requestProblem("STREAM_CLOSED", "the server ended the stream") };

/** Opens a response that stays open and carries messages as text. */
export async function openTextStream<Message>(
  call: StartedCall,
  site: CallSite,
  format: TextFormat<Message>,
): Promise<MessageStream<Message>> {
  const openings = new Openings<{ inbox: Inbox<Message>; flow: FlowControl }>(({ flow }) => flow.stop());
  const isRightType = (head: Head): boolean =>
    format.mediaType === undefined ||
    format.mediaType === parseMediaType(head.last("content-type")).essence ||
    head.status === 204;
  const open = (head: Head, flow: FlowControl): StreamSink | undefined => {
    if (head.status >= 300 || !isRightType(head)) return undefined;
    const mediaType = parseMediaType(head.last("content-type"));
    const inbox = new Inbox<Message>();
    openings.add(head, { inbox, flow });
    inbox.onRoom = flow.resume;
    return sinkInto(inbox, format.framer(inbox, mediaType), mediaType, flow);
  };
  // A server that compresses may hold messages back until it has a block of them.
  const defaults = { accept: format.accept, "accept-encoding": "identity" };
  const { exchange, opened } = await openings.choose(perform(call, site, { defaults, reader: { open } }));

  const { received, problem } = exchange;
  if (problem) throw site.blame(errorFor(exchange, problem));
  if (opened) return new BufferedStream(sourceOfExchange(exchange), opened.inbox, opened.flow.stop);
  if (received.status >= 300) throw site.blame(errorFor(exchange, statusProblem(received, "2xx")));
  if (isRightType(received.head)) {
    throw site.blame(new TypeError("To open a stream, a middleware must return a response from its own next()"));
  }
  const wrongType = requestProblem("BAD_BODY", `expected the content-type ${format.mediaType}`);
  throw site.blame(
    errorFor(
      exchange,
      withDetails(wrongType, (secrets) => bodySection(received, secrets)),
    ),
  );
}

/** Parses a message as JSON, or gives its text if it is not JSON. */
export function decodeMessage(text: string): unknown {
  try {
    const value = tryParseJson(text);
    return value === undefined ? text : value;
  } catch (error) {
    if (error instanceof JsonError) return text;
    throw error;
  }
}

function sinkInto<Message>(
  inbox: Inbox<Message>,
  framer: Framer,
  { essence, charset }: MediaType,
  flow: FlowControl,
): StreamSink {
  const decoder = new ChunkDecoder({
    charset,
    heedsMark: essence !== EVENT_STREAM,
    isStrict: framer.isStrict ?? false,
  });
  const feed = (chunk: Buffer | undefined): void => {
    const { text, fault } = decoder.decode(chunk);
    framer.feed(text);
    if (fault) inbox.end({ problem: undecodableProblem(fault) });
  };
  return {
    write(chunk) {
      feed(chunk);
      if (inbox.ending) flow.stop();
      return inbox.hasRoom;
    },
    end() {
      feed(undefined);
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
