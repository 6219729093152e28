import type { Pattern } from "../../pattern/pattern.js";
import type { MessageStream } from "../streams/types.js";

/** How `stub` starts its server. */
export interface StubOptions {
  /** The port on 127.0.0.1, in place of a free one. */
  readonly port?: number | undefined;
  /** How many milliseconds `next`, `expect` and `until` wait. The default is 30,000. */
  readonly timeout?: number | undefined;
}

/** A request that a stub received. In a pattern for it, `..` is implied outside the body. */
export interface StubRequest {
  readonly method: string;
  /** As it was sent, without the query. */
  readonly path: string;
  /** A repeated key has an array. */
  readonly query: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** By lower-case name. Repeats are joined with commas. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** Decoded as a response's is. Reading it throws if it is not what its `content-type` says. */
  readonly body: unknown;
  readonly text: string;
  /** What a signature is checked against. A compressed body has been decompressed. */
  readonly bytes: Uint8Array;
}

/** What a stub answers. `"hang-up"` closes the connection instead. */
export type StubReply =
  | "hang-up"
  | {
      /** The default is 200. */
      readonly status?: number | undefined;
      readonly headers?: Readonly<Record<string, string | number | readonly string[] | undefined>> | undefined;
      /** Sent as a request's body is: a string as text, bytes as they are, and other values as JSON. */
      readonly body?: unknown;
      /** How many milliseconds to wait first. */
      readonly delay?: number | undefined;
    };

export type ReplyFunction<B> = (bindings: B, request: StubRequest) => StubReply | PromiseLike<StubReply>;

/** A server that stands in for another service. Its requests are a message stream. */
export interface Stub extends Omit<MessageStream<StubRequest>, "expectEnd"> {
  /** Such as `http://127.0.0.1:40123`, with no slash at the end. */
  readonly url: string;
  /** The requests so far, whether or not they have been read: the latest 10,000, within 256 MiB. */
  readonly requests: readonly StubRequest[];
  /**
   * Adds a rule. The newest that matches wins, and `times` says how often it may.
   *
   * @example
   * payments.on(match`{ body: { amount, .. } }`, ({ amount }) => ({ status: 201, body: { amount } }));
   * payments.on(match`{ path: "/charges" }`, { status: 503 }, { times: 1 });
   */
  on<B>(
    pattern: Pattern<B>,
    reply?: StubReply | ReplyFunction<B>,
    options?: { readonly times?: number | undefined },
  ): this;
  /** Stops the server. It rejects if a request matched no rule, or if a reply function threw. */
  close(): Promise<void>;
}
