// Reads the bodies that OpenAPI 3.2 calls sequential as arrays. JSON Lines need nothing here: a response decodes those.
import { JsonError } from "../../utils/json/json-error.js";
import { parseJson } from "../../utils/json/parse.js";
import { library } from "../../utils/lazy/library.js";

const RECORD_SEPARATOR = "\x1e";

export function isJsonSequence(essence: string): boolean {
  return /[/+]json-seq$/.test(essence);
}

/** The records of RFC 7464. A `JsonError` gives its place in the whole text. */
export function parseJsonSequence(text: string): unknown[] {
  const [lead = "", ...pieces] = text.split(RECORD_SEPARATOR);
  if (lead.trim() !== "") throw new JsonError("a record has to start with the separator U+001E", text, 0);
  const records: unknown[] = [];
  let start = lead.length + 1;
  for (const piece of pieces) {
    try {
      if (piece.trim() !== "") records.push(parseRecord(piece));
    } catch (error) {
      throw error instanceof JsonError ? new JsonError(error.reason, text, start + error.offset) : error;
    }
    start += piece.length + 1;
  }
  return records;
}

function parseRecord(text: string): unknown {
  const record = parseJson(text);
  // Only the white space after a number shows that it is whole.
  if (/\d$/.test(text)) throw new JsonError("a number with no line end after it may be cut off", text, text.length);
  return record;
}

/** Each server-sent event has the fields that were sent for it. Its `data` stays text. */
export function parseEvents(text: string): object[] {
  const events: object[] = [];
  let retry: number | undefined;
  const parser = library("eventsource-parser").createParser({
    onRetry(milliseconds) {
      retry = milliseconds;
    },
    onEvent(event) {
      const fields = Object.entries({ ...event, retry }).filter(([, value]) => value !== undefined);
      events.push(Object.fromEntries(fields));
      retry = undefined;
    },
  });
  // The parser waits after a final CR to see whether LF follows.
  parser.feed(text.endsWith("\r") ? `${text}\n` : text);
  return events;
}
