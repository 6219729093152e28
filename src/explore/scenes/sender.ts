// Sends one request through the context. It waits out a 429, and notices if the server is gone.
import { Context } from "../../http/client/context.js";
import { Request } from "../../http/client/request.js";
import { Run } from "../../http/client/run.js";
import { waitAtMost } from "../../http/clock.js";
import type { Exchange } from "../../http/exchange/send.js";
import type { ContextState } from "../../http/model/state.js";
import type { Contract } from "../../openapi/contract.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { Draft } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { usualCredentials, withoutCredentials } from "./credentials.js";
import { onlyToLoopback, requireLoopback } from "./loopback.js";
import type { Answer } from "./step.js";
import { Stop } from "./stop.js";

const DEFAULT_TIMEOUT = 10_000;
const STREAM_TIMEOUT = 2000;
const LONGEST_WAIT_IN_SECONDS = 30;
const MOST_WAITS = 5;
/** A server that a supervisor starts again gets this long, in steps. */
const RESTART_PAUSES = [100, 400, 1000];
const MOST_TIMEOUTS_IN_A_ROW = 6;
const MOST_TIMEOUTS_AT_START = 3;
const NOT_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|ENOENT)$/;

export class Sender {
  requests = 0;
  /** Whether anything has come back so far. */
  hasHeard = false;
  /** Whether the last request showed that no more will be answered. */
  isDown = false;
  readonly context: ContextState;
  readonly #api: Context;
  readonly #contract: Contract;
  readonly #interruption: Promise<undefined>;
  readonly #signal: AbortSignal | undefined;
  #timeoutsInARow = 0;

  /** Throws a `TypeError` for a host that is not loopback, unless `remote` allows it. */
  constructor(api: Context, contract: Contract, remote: boolean, signal?: AbortSignal) {
    const { base, settings, middleware } = Context.stateOf(api);
    if (!remote) requireLoopback(base.origin);
    const bounded = api.withRedirects(0).withTimeout(settings.timeout ?? DEFAULT_TIMEOUT);
    // A middleware may change the URL.
    this.#api = !remote && middleware.length > 0 ? bounded.withMiddleware(onlyToLoopback) : bounded;
    this.context = Context.stateOf(api);
    this.#contract = contract;
    this.#signal = signal;
    this.#interruption = new Promise((resolve) => signal?.addEventListener("abort", () => resolve(undefined)));
  }

  /** `undefined` if HTTP has no way to write it, as for a line break in a header. */
  write({ route, operation }: Endpoint, { rawBody, isAnonymous: _, ...parts }: Draft): Request | undefined {
    try {
      const request = this.#contract.request(route, parts);
      // A document's path that is a whole URL would lead away from the context's server.
      if (Request.stateOf(request)?.address.origin !== undefined) return undefined;
      if (rawBody === undefined) return request;
      const mediaType = operation.body?.contents[0]?.range.replace("*/*", "application/json");
      return request.withBody(rawBody).withHeader("content-type", mediaType);
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }

  /** A clean-up is sent even after an interruption. */
  async send(endpoint: Endpoint, parts: Draft, isCleanUp: boolean): Promise<Answer | undefined> {
    const written = this.write(endpoint, parts);
    if (!written) return undefined;
    const timeout = Math.min(STREAM_TIMEOUT, this.context.settings.timeout ?? Infinity);
    const limited = endpoint.streams ? written.withTimeout(timeout) : written;
    const [api, request] = parts.isAnonymous
      ? withoutCredentials(this.#api, limited, usualCredentials(endpoint))
      : [this.#api, limited];

    for (let tries = 0; ; tries++) {
      if (!isCleanUp) this.#stopIfInterrupted();
      const run = api.run(request);
      this.requests++;
      const exchange = await this.#answerTo(run, isCleanUp);
      const pause = this.#pauseAfter(exchange, endpoint, tries);
      if (pause === undefined) return answerOf(run, exchange, endpoint);
      await waitAtMost(pause, this.#interruption);
    }
  }

  /** After an interruption, a request gets a moment to finish, so that what it made can be deleted. */
  async #answerTo(run: Run, isCleanUp: boolean): Promise<Exchange> {
    const answered = Run.exchangeOf(run);
    const signal = this.#signal;
    if (!signal) return answered;
    return new Promise((resolve, reject) => {
      const giveUp = (): void =>
        void waitAtMost(isCleanUp ? 5000 : 1000, answered).then(() => reject(interrupted()), reject);
      if (signal.aborted) giveUp();
      else signal.addEventListener("abort", giveUp);
      answered.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
    });
  }

  #stopIfInterrupted(): void {
    if (this.#signal?.aborted) throw interrupted();
  }

  /** How long to wait before sending the request again, or `undefined` if this is its answer. */
  #pauseAfter(exchange: Exchange, { route }: Endpoint, tries: number): number | undefined {
    const { problem, received } = exchange;
    const status = exchange.problem ? exchange.status : exchange.received.status;
    this.hasHeard ||= status !== undefined;
    const isSilence = problem?.code === "TIMEOUT" && status === undefined;
    this.#timeoutsInARow = isSilence ? this.#timeoutsInARow + 1 : 0;
    if (problem) {
      const isUnreachable = NOT_CONNECTED.test(problem.code ?? "");
      if (isUnreachable && this.hasHeard && tries < RESTART_PAUSES.length) return RESTART_PAUSES[tries];
      const isSilent = this.#timeoutsInARow >= (this.hasHeard ? MOST_TIMEOUTS_IN_A_ROW : MOST_TIMEOUTS_AT_START);
      this.isDown = isUnreachable || problem.code === "SERVER_EXITED" || isSilent;
      return undefined;
    }
    if (received.status !== 429) return undefined;
    const seconds = secondsToWait(received.head.last("retry-after"));
    if (seconds <= LONGEST_WAIT_IN_SECONDS && tries < MOST_WAITS) return seconds * 1000;
    const demand =
      tries < MOST_WAITS
        ? `asks for a wait of ${Math.ceil(seconds)} s, and the limit is ${LONGEST_WAIT_IN_SECONDS} s`
        : `still does so after ${MOST_WAITS} waits`;
    const advice = "Turn the server's rate limit off, or skip that operation.";
    throw new Stop("throttled", `${escapeControls(route)} answers 429 and ${demand}. ${advice}`);
  }
}

function interrupted(): Stop {
  return new Stop("interrupted", "It was interrupted.");
}

function answerOf(run: Run, exchange: Exchange, endpoint: Endpoint): Answer {
  if (exchange.problem) {
    const status = isEndless(exchange, endpoint) ? (exchange.status ?? 0) : 0;
    return { run, exchange, status, body: undefined };
  }
  const { status, decoded } = exchange.received;
  return { run, exchange, status, body: decoded.problem ? undefined : decoded.value };
}

/** Whether it was restest that gave up on a response which may rightly go on. */
export function isEndless({ problem }: Exchange, { streams }: Endpoint): boolean {
  return problem?.code === "BODY_LIMIT" || (problem?.code === "TIMEOUT" && streams);
}

function secondsToWait(retryAfter = ""): number {
  if (/^\s*\d+(?:\.\d+)?\s*$/.test(retryAfter)) return Number(retryAfter);
  const date = Date.parse(retryAfter);
  return Number.isNaN(date) ? 1 : Math.max(0, (date - Date.now()) / 1000);
}
