import { createParser } from "eventsource-parser";
import { EVENT_STREAM } from "../../utils/body/media-type.js";
import type { CallSite } from "../caller/call-site.js";
import { bodyLimitProblem, requestProblem } from "../model/problem.js";
import type { StartedCall } from "../model/state.js";
import type { Inbox } from "./inbox.js";
import { decodeMessage, type Framer, openTextStream } from "./text-stream.js";
import type { MessageStream, ServerEvent } from "./types.js";

const UNFINISHED = "the server ended the stream in the middle of an event (no blank line came after it)";

export function openEvents(call: StartedCall, site: CallSite): Promise<MessageStream<ServerEvent>> {
  const framer = (inbox: Inbox<ServerEvent>): Framer => eventFramer(inbox, call.context.bodyLimit);
  return openTextStream(call, site, { accept: EVENT_STREAM, mediaType: EVENT_STREAM, framer });
}

function eventFramer(inbox: Inbox<ServerEvent>, limit: number): Framer {
  const refuse = (): void => inbox.end({ problem: bodyLimitProblem("an event", limit) });
  let hasEnded = false;
  const parser = createParser({
    maxBufferSize: limit,
    onEvent({ event = "message", data, id }) {
      if (hasEnded) inbox.end({ by: "server", problem: requestProblem("STREAM_CLOSED", UNFINISHED) });
      if (data.length > limit) refuse();
      inbox.put({ event, data: decodeMessage(data), ...(id === undefined ? {} : { id }) }, data.length);
    },
    // The standard has a client ignore an unknown field or a bad `retry`.
    onError: ({ type }) => type === "max-buffer-size-exceeded" && refuse(),
  });
  let endedInReturn = false;
  return {
    feed(text) {
      if (text === "" || inbox.ending) return;
      // The parser waits after a final CR to see whether LF follows, which would delay a complete event. So the LF is
      // added here, and dropped from the next chunk.
      const fresh = endedInReturn && text.startsWith("\n") ? text.slice(1) : text;
      endedInReturn = text.endsWith("\r");
      parser.feed(endedInReturn ? `${fresh}\n` : fresh);
    },
    // The standard drops a last event that has no blank line after it. It is completed here only so that the report can
    // say so.
    end() {
      if (inbox.ending) return;
      hasEnded = true;
      parser.feed("\n\n");
    },
  };
}
