import { tagOf } from "../../utils/values/kinds.js";
import { describeArgument } from "../caller/arguments.js";
import type { CallSite } from "../caller/call-site.js";
import { headersHabitError } from "../caller/habits.js";
import { clearTimeout, now, setDeadline, setTimeout } from "../clock.js";
import { buildRequest, tokenSourceOf } from "../exchange/build-request.js";
import { createJarIn, withCookies } from "../exchange/cookies.js";
import { encodeBody, needsEncoding } from "../exchange/encode-body.js";
import { changedRequest, plainRequest } from "../exchange/plain-request.js";
import type { RequestChain } from "../exchange/request-chain.js";
import type { Exchange, SendOptions } from "../exchange/send.js";
import { withBodyAsLabelled } from "../model/form-body.js";
import type { Closable } from "../model/lifecycle.js";
import type { MiddlewareOf } from "../model/middleware.js";
import { closedProblem, milliseconds, type Problem, requestProblem } from "../model/problem.js";
import { bearerAuthorization } from "../model/sendable.js";
import { type StartedCall, timeoutOf } from "../model/state.js";
import type { OutgoingRequest } from "../model/wire.js";
import { errorFor, responseFor, sharedErrorFor } from "../results/from-exchange.js";
import { Response } from "../results/response.js";
import { sendAndLog } from "./log.js";

const DEEPEST_NESTING = 16;
const SIGNATURE_HEADER = /(?:signature|hmac|(?:^|[-_])sign?)(?:[-_]?(?:sha|v)?[-_]?\d+)?$/;

/**
 * Carries out a call, through the context's middleware if it has any. A failure is part of the result: this rejects
 * only with what a middleware or a token's function throws, or with the `TypeError` for a mistake in one or in a form.
 */
export function perform(started: StartedCall, site: CallSite, options: SendOptions = {}): Promise<Exchange> {
  let call: StartedCall;
  try {
    call = withBodyAsLabelled(started);
  } catch (mistake) {
    return Promise.reject(site.blame(mistake as Error));
  }
  const runsUserCode = call.context.middleware.length > 0 || tokenSourceOf(call) !== undefined;
  return runsUserCode ? new MiddlewareChain(call, site, options).run() : sendAndLog(call, options);
}

/** Takes one call through its token's function and its middleware, within one timeout. */
class MiddlewareChain implements Closable {
  readonly #call: StartedCall;
  readonly #site: CallSite;
  readonly #options: SendOptions;
  readonly #deadline: number;
  /** The request before any middleware has changed it. */
  #written: OutgoingRequest;
  /** Each request that came out of the innermost middleware. */
  readonly #sent: OutgoingRequest[] = [];
  /** The errors that `next` gave. One that comes back out is a failure of the request, and not of the middleware. */
  readonly #failures: { readonly error: unknown; readonly exchange: Exchange }[] = [];
  #lastChain: RequestChain | undefined;
  #underWay: Promise<Exchange> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #resolve: (exchange: Exchange | Promise<Exchange>) => void = () => {};
  #isOver = false;
  #stage = "in a middleware";

  constructor(call: StartedCall, site: CallSite, options: SendOptions) {
    this.#site = site;
    this.#call = call;
    this.#options = options;
    this.#deadline = now() + timeoutOf(call);
    this.#written = buildRequest(call, options.defaults);
  }

  run(): Promise<Exchange> {
    const { lifecycle } = this.#call.context;
    if (lifecycle.generation !== this.#call.generation) return Promise.resolve(this.#failed(closedProblem()));
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#timer = setDeadline(this.#deadline, () => this.#timeOut());
      lifecycle.open.add(this);
      this.#start().then(
        (exchange) => this.#finish(exchange),
        (thrown) => {
          const failure = this.#failures.find(({ error }) => error === thrown);
          const habit = headersHabitError(thrown);
          if (!failure) reject(habit ? this.#site.blame(habit) : thrown);
          this.#finish(failure?.exchange);
        },
      );
    });
  }

  close(): void {
    this.#finish(this.#failed(closedProblem()));
  }

  async #start(): Promise<Exchange> {
    const { cookies } = this.#call.context;
    if (cookies && !cookies.jar) await createJarIn(cookies);
    const askForToken = tokenSourceOf(this.#call);
    if (askForToken) await this.#addToken(askForToken);
    if (this.#call.context.middleware.length > 0 && needsEncoding(this.#written)) {
      const { outgoing, problem } = await encodeBody(this.#written);
      if (problem) return this.#failed(problem);
      this.#written = outgoing;
    }
    const received = Response.receivedOf(await this.#through(0, this.#written));
    return { chain: received.chain, received };
  }

  async #addToken(askForToken: () => unknown): Promise<void> {
    const { headers } = this.#written;
    const stage = this.#stage;
    this.#stage = "waiting for the function given to withBearer()";
    const token = await this.#callUserCode(askForToken);
    const authorization = this.#site.guard(() =>
      bearerAuthorization(token, "The token from the function given to withBearer()"),
    );
    this.#written = { ...this.#written, headers: { ...headers, authorization } };
    this.#stage = stage;
  }

  /** Runs the middleware from `index` inward, and then sends. */
  #through(index: number, written: OutgoingRequest): Promise<Response> {
    if (now() >= this.#deadline) this.#timeOut();
    if (this.#isOver) return this.#refuseLateRequest();
    const layer = this.#call.context.middleware[index];
    return layer ? this.#runLayer(layer, index, written) : this.#send(written);
  }

  async #runLayer(layer: MiddlewareOf<unknown>, index: number, written: OutgoingRequest): Promise<Response> {
    const shown = withCookies(written, this.#call.context.cookies?.jar);
    const next = (given: unknown): Promise<Response> => {
      let response: Promise<Response>;
      try {
        response = this.#through(index + 1, withoutJarCookies(changedRequest(given, shown), shown, written));
      } catch (mistake) {
        response = Promise.reject(mistake);
      }
      // A middleware may drop this promise, and its failure must not then end the process.
      response.catch(() => {});
      return response;
    };
    const returned = await this.#callUserCode(() => layer(plainRequest(shown), next));
    if (!Response.is(returned)) throw this.#site.blame(notAResponse(returned, layer.name));
    return returned;
  }

  async #send(written: OutgoingRequest): Promise<Response> {
    const prepared = { written, deadline: this.#deadline, related: [this.#written, ...this.#sent] };
    this.#sent.push(written);
    const underWay = sendAndLog(this.#hidingSignatures(written), { reader: this.#options.reader, prepared });
    this.#underWay = underWay;
    const exchange = await underWay;
    if (this.#underWay === underWay) this.#underWay = undefined;
    this.#lastChain = exchange.chain;
    if (!exchange.problem) return responseFor(exchange.received);
    const error = sharedErrorFor(exchange, exchange.problem);
    this.#failures.push({ error, exchange });
    throw error;
  }

  /** A signature that a middleware adds is a credential, as if `withSecrets` had named its header. */
  #hidingSignatures({ headers }: OutgoingRequest): StartedCall {
    const call = this.#call;
    const names = Object.keys(headers).filter(
      (name) => headers[name] !== this.#written.headers[name] && SIGNATURE_HEADER.test(name),
    );
    if (names.length === 0) return call;
    return { ...call, context: { ...call.context, secretNames: [...call.context.secretNames, ...names] } };
  }

  /** Notes the depth for any call that the code starts at once, since endless nesting would outrun every timer. */
  #callUserCode(code: () => unknown): unknown {
    const { context, nesting } = this.#call;
    if (nesting >= DEEPEST_NESTING) {
      throw this.#site.blame(
        new TypeError(
          "A middleware or a token's function sends a request that runs it again, without end. " +
            "Send that request from the context as it was before withMiddleware() or withBearer().",
        ),
      );
    }
    const outer = context.lifecycle.nesting;
    context.lifecycle.nesting = nesting + 1;
    try {
      return code();
    } finally {
      context.lifecycle.nesting = outer;
    }
  }

  /** The pause keeps a middleware that retries for ever from blocking the process, or from keeping it alive. */
  async #refuseLateRequest(): Promise<never> {
    await new Promise((resolve) => setTimeout(resolve, 1).unref());
    const problem = requestProblem(
      "ECONNABORTED",
      "next() was called after the request had ended, so nothing was sent",
    );
    throw errorFor(this.#failed(problem), problem);
  }

  #timeOut(): void {
    const summary = `timed out after ${milliseconds(timeoutOf(this.#call))} ${this.#stage}`;
    const timedOut = (): Exchange => this.#failed(requestProblem("TIMEOUT", summary));
    // A request that is under way has the same deadline, and can say what it was waiting for.
    this.#finish(
      this.#underWay?.then((exchange) => (exchange.problem?.code === "TIMEOUT" ? exchange : timedOut())) ?? timedOut(),
    );
  }

  #failed(problem: Problem): Exchange {
    const first = this.#sent.at(-1) ?? this.#written;
    const { context, request } = this.#hidingSignatures(first);
    return { chain: this.#lastChain ?? { context, request, first, redirects: [] }, problem };
  }

  #finish(result: Exchange | Promise<Exchange> | undefined): void {
    if (this.#isOver) return;
    this.#isOver = true;
    clearTimeout(this.#timer);
    this.#call.context.lifecycle.open.delete(this);
    if (result) this.#resolve(result);
  }
}

/** A middleware sees the jar's cookies. Unless it changes them, they are chosen afresh when the request leaves. */
function withoutJarCookies(
  changed: OutgoingRequest,
  shown: OutgoingRequest,
  written: OutgoingRequest,
): OutgoingRequest {
  const { cookie } = written.headers;
  if (shown === written || changed.headers.cookie !== shown.headers.cookie) return changed;
  const { cookie: _fromJar, ...others } = changed.headers;
  return { ...changed, headers: cookie === undefined ? others : { ...others, cookie } };
}

function notAResponse(returned: unknown, name: string): TypeError {
  const what = tagOf(returned) === "Response" ? "fetch's Response" : describeArgument(returned);
  const advice = returned === undefined ? "Is a `return` missing? " : "";
  const subject = name === "" ? "A middleware" : `The middleware ${name}`;
  return new TypeError(
    `${subject} must return a response from next(), but returned ${what}. ${advice}Write \`return next(request)\`.`,
  );
}
