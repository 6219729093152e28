import { type Pattern, requirePattern } from "../../pattern/pattern.js";
import { counted } from "../../utils/text/plural.js";
import { INSPECT } from "../../utils/text/terminal.js";
import { requireMilliseconds, requireOptions } from "../caller/arguments.js";
import { CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { requirePort } from "../model/address.js";
import type { ManagedServer } from "../model/lifecycle.js";
import { byteSize, requestProblem, withDetails } from "../model/problem.js";
import { DEFAULT_TIMEOUT } from "../model/state.js";
import { RequestError } from "../results/request-error.js";
import { serve } from "../servers/serve.js";
import { BufferedStream } from "../streams/buffered-stream.js";
import { type Ending, Inbox } from "../streams/inbox.js";
import type { MessageSource } from "../streams/message-source.js";
import { errorWith, reportWith } from "./faults.js";
import { ReceivedRequest, secretsOfRequests } from "./received-request.js";
import { essentialsOf, evaluateRequest, refuseUnknownFields, requestMismatch } from "./request-patterns.js";
import { Responder } from "./responder.js";
import type { Stub, StubOptions, StubRequest } from "./types.js";

const MOST_KEPT = 10_000;
const MOST_BYTES_KEPT = 256 * 1024 * 1024;

const CLOSED: Ending = { by: "test", problem: requestProblem("STREAM_CLOSED", "it was closed") };
const OVERFLOWED: Ending = {
  problem: requestProblem(
    "STREAM_CLOSED",
    `it keeps ${counted(MOST_KEPT, "request")} within ${byteSize(MOST_BYTES_KEPT)}, and more than that were unread`,
  ),
};

export async function startStub(options: StubOptions, site: CallSite): Promise<Stub> {
  const { port, timeout } = site.guard(() => {
    requireOptions(options, ["port", "timeout"], "stub()");
    return {
      port: options.port === undefined ? undefined : requirePort(options.port),
      timeout: requireMilliseconds(options.timeout ?? DEFAULT_TIMEOUT, "The timeout"),
    };
  });
  const responder = new Responder();
  try {
    return new RunningStub(responder, await serve(responder.server, site, port), timeout);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const reason = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw site.blame(new RequestError(`The stub was not started: port ${port} ${reason}.`, code));
  }
}

class RunningStub extends BufferedStream<StubRequest> implements Stub {
  static {
    limitArguments(RunningStub.prototype, { on: { takes: 3, parameters: "pattern, reply, options" } });
  }

  readonly url: string;
  readonly #responder: Responder;
  readonly #inbox: Inbox<StubRequest>;
  readonly #kept: ReceivedRequest[] = [];
  #keptBytes = 0;
  #dropped = 0;

  constructor(responder: Responder, server: ManagedServer, timeout: number) {
    const inbox = new Inbox<StubRequest>();
    super(sourceOf(server.origin, timeout, responder), inbox, () => server.close());
    this.url = server.origin;
    this.#responder = responder;
    this.#inbox = inbox;
    responder.onRequest = (received) => this.#keep(received);
  }

  get requests(): readonly StubRequest[] {
    return this.#kept.map(({ request }) => request);
  }

  on(pattern: Pattern<unknown>, reply: unknown = {}, options: unknown = {}): this {
    onBehalfOf(this.on, () => {
      requirePattern(pattern, "on(pattern, reply)");
      refuseUnknownFields(pattern);
      this.#responder.rules.add(pattern, reply, options);
    });
    return this;
  }

  override expectEnd(): never {
    throw new TypeError("A stub's requests have no end. To check how many came, read its `requests`.");
  }

  override async close(): Promise<void> {
    const site = new CallSite(this.close);
    this.#inbox.end(CLOSED);
    await this.#responder.finishReplies();
    await super.close();
    const error = this.#responder.faults.take(this.url);
    if (error) throw site.blame(error);
  }

  override [INSPECT](): string {
    return `Stub ${this.url} (${counted(this.#dropped + this.#kept.length, "request")})`;
  }

  #keep(received: ReceivedRequest): void {
    this.#kept.push(received);
    this.#keptBytes += received.size;
    while (this.#kept.length > MOST_KEPT || this.#keptBytes > MOST_BYTES_KEPT) {
      this.#keptBytes -= (this.#kept.shift() as ReceivedRequest).size;
      this.#dropped++;
    }
    // A stream that skipped a request could let a wrong one pass, so it ends instead.
    if (this.#dropped > this.messagesRead) this.#inbox.end(OVERFLOWED);
    this.#inbox.put(received.request, received.size);
  }
}

function sourceOf(url: string, timeout: number, responder: Responder): MessageSource<StubRequest> {
  const secretsOf = (requests: readonly StubRequest[]) => secretsOfRequests(requests.map(ReceivedRequest.behind));
  return {
    noun: "request",
    timeout,
    evaluate: evaluateRequest,
    validate: refuseUnknownFields,
    // The summary of an error is cleared of credentials, so it can name the path as it is.
    mismatch: (position, refusal) =>
      requestMismatch(
        `request ${position}, ${refusal.message.method} ${refusal.message.path}, does not match`,
        refusal,
      ),
    preview: (request, width, secrets) => ReceivedRequest.behind(request).preview(width, secrets),
    forUpdate: (request) => ({ value: essentialsOf(request), secrets: secretsOf([request]) }),
    error(problem, recent) {
      const noted = withDetails(problem, () => responder.notes);
      return errorWith(reportWith(`The stub at ${url}`, noted, secretsOf(recent)), problem);
    },
  };
}
