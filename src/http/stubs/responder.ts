import { createServer, type IncomingMessage, type Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { counted } from "../../utils/text/plural.js";
import { waitAtMost } from "../clock.js";
import { rememberCredentials } from "../exchange/credentials.js";
import type { Problem } from "../model/problem.js";
import { LARGEST_HEAD } from "../transport/head.js";
import { Faults, thrownProblem } from "./faults.js";
import { readBody } from "./read-body.js";
import { ReceivedRequest } from "./received-request.js";
import { type Reply, replyFrom, sendReply } from "./replies.js";
import { Rules } from "./rules.js";

/** How long `close` waits for reply functions that are still running. */
const GRACE = 250;

/** A stub's server: it reads each request, and answers it by the rules. */
export class Responder {
  readonly rules = new Rules();
  readonly faults = new Faults();
  readonly server: Server;
  onRequest: (received: ReceivedRequest) => void = () => {};
  readonly #answering = new Set<Promise<Reply>>();
  #unreadable = 0;

  constructor() {
    // If it closed idle connections, a caller that was just reusing one would get an error that no rule asked for.
    const options = { keepAliveTimeout: 0, maxHeaderSize: LARGEST_HEAD, requireHostHeader: false };
    const receive = (incoming: IncomingMessage, response: ServerResponse) => void this.#receive(incoming, response);
    this.server = createServer(options, receive);
    // Node would turn these away by itself, and the test would never hear of them.
    this.server.on("checkExpectation", receive);
    this.server.on("connect", (incoming, socket) => receive(incoming, lastResponseOn(socket as Socket, incoming)));
    this.server.on("clientError", ({ code = "" }: NodeJS.ErrnoException, socket) => {
      if (code.startsWith("HPE_")) this.#unreadable++;
      socket.end("HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\r\n", () => socket.destroy());
    });
  }

  /** For the report of a wait, since a caller that speaks TLS or HTTP/2 seems never to have called. */
  get notes(): string[] {
    if (this.#unreadable === 0) return [];
    return [`  ${counted(this.#unreadable, "connection")} sent something other than a whole HTTP/1 request.`];
  }

  async finishReplies(): Promise<void> {
    if (this.#answering.size > 0) await waitAtMost(GRACE, Promise.allSettled(this.#answering));
  }

  async #receive(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await readBody(incoming);
    if (!body) return;
    const received = new ReceivedRequest(incoming, body);
    rememberCredentials(received.sent, {}, []);
    this.onRequest(received);
    const { problem } = body;
    if (problem?.code === "BODY_LIMIT") return this.#refuse(received, response, 413, () => problem);
    try {
      const choice = this.rules.choose(received);
      if ("problem" in choice) return this.#refuse(received, response, 501, choice.problem);
      await sendReply(await this.#whileAnswering(choice.reply()), response);
    } catch (thrown) {
      this.#refuse(received, response, 500, () => thrownProblem(thrown), thrown);
    }
  }

  #whileAnswering(reply: Promise<Reply>): Promise<Reply> {
    this.#answering.add(reply);
    return reply.finally(() => this.#answering.delete(reply));
  }

  #refuse(
    received: ReceivedRequest,
    response: ServerResponse,
    status: number,
    problem: () => Problem,
    cause?: unknown,
  ): void {
    this.faults.add(received, status, problem, cause);
    // The service may pass this on, or log it, before the test gets as far as `close`.
    const reason = status === 501 ? "has no rule for" : "could not answer";
    const body = `The restest stub ${reason} this ${received.request.method} request. Its close() says why.\n`;
    // A reply that Node refused to write may have left the response unusable.
    sendReply(replyFrom({ status, body }), response).catch(() => response.destroy());
  }
}

/** After a CONNECT, Node hands over the bare socket. */
function lastResponseOn(socket: Socket, incoming: IncomingMessage): ServerResponse {
  const response = new ServerResponse(incoming);
  response.shouldKeepAlive = false;
  response.assignSocket(socket.on("error", () => socket.destroy()));
  return response.once("finish", () => socket.end());
}
