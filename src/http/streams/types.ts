import type { Pattern } from "../../pattern/pattern.js";

/** A server-sent event. */
export interface ServerEvent {
  /** The event's type, `"message"` where the server names none. */
  readonly event: string;
  /** The event's text, decoded if it is JSON. */
  readonly data: unknown;
  /** The `id` that came with this event, if any. */
  readonly id?: string;
}

/**
 * Messages from a server, in order. None is lost while the test is busy elsewhere. Each wait has the context's
 * timeout, and a failure lists what did arrive.
 */
export interface MessageStream<Message = unknown> extends AsyncIterable<Message>, AsyncDisposable {
  /** The next message. */
  next(): Promise<Message>;
  /** The next message must match. Resolves to the bindings. */
  expect<B>(pattern: Pattern<B>): Promise<B>;
  /** Skips messages until one matches, within one timeout. Resolves to the bindings. */
  until<B>(pattern: Pattern<B>): Promise<B>;
  /** The server must end the stream cleanly, with no further message. */
  expectEnd(): Promise<void>;
  /** Closes the stream. Closing the context does so too, and so does leaving a `for await` loop early. */
  close(): Promise<void>;
}

/** A WebSocket. Text messages are decoded if they are JSON, and binary ones are bytes. */
export interface MessageSocket extends MessageStream {
  /** Sends a string as text, bytes as a binary message, and anything else as JSON. */
  send(message: unknown): void;
  /** The subprotocol that the server chose, or an empty string. */
  readonly protocol: string;
  /** The code that the socket closed with, once it has. */
  readonly closeCode: number | undefined;
  /** The reason that came with the close code. */
  readonly closeReason: string | undefined;
}
