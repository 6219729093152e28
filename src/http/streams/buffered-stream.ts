import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import { evaluate } from "../../pattern/evaluate.js";
import { type Pattern, requirePattern } from "../../pattern/pattern.js";
import { recorder } from "../../pattern/update-hook.js";
import type { Secrets } from "../../report/secrets.js";
import { previewValue } from "../../report/value-text.js";
import { isRestestError } from "../../utils/errors/restest-error.js";
import { counted } from "../../utils/text/plural.js";
import { INSPECT, terminalColumns } from "../../utils/text/terminal.js";
import { mismatchProblem } from "../assertions/mismatch-problems.js";
import { CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { STREAM_WAITS } from "../caller/signatures.js";
import { now } from "../clock.js";
import type { Exchange } from "../exchange/send.js";
import { secretsOf } from "../messages/known-secrets.js";
import { milliseconds, type Problem, requestProblem, withDetails } from "../model/problem.js";
import { timeoutOf } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";
import type { Delivery, Ending, Inbox } from "./inbox.js";
import type { MessageStream } from "./types.js";

const MESSAGES_LISTED = 10;

export const CLOSED_BY_TEST: Ending = { by: "test", problem: requestProblem("STREAM_CLOSED", "the stream was closed") };

/** Reads messages from an inbox. Server-sent events, NDJSON and WebSockets differ only in how they fill it. */
export class BufferedStream<Message> implements MessageStream<Message> {
  static {
    limitArguments(BufferedStream.prototype, STREAM_WAITS);
  }

  readonly #exchange: Exchange;
  readonly #inbox: Inbox<Message>;
  readonly #stop: () => void | Promise<void>;
  readonly #recent: Message[] = [];
  #count = 0;
  #lastWait: Promise<unknown> = Promise.resolve();

  constructor(exchange: Exchange, inbox: Inbox<Message>, stop: () => void | Promise<void>) {
    this.#exchange = exchange;
    this.#inbox = inbox;
    this.#stop = stop;
  }

  next(): Promise<Message> {
    return this.#inTurn(new CallSite(this.next), (deadline) => this.#message(deadline));
  }

  expect<B>(pattern: Pattern<B>): Promise<B> {
    onBehalfOf(this.expect, () => requirePattern(pattern, "expect(pattern)"));
    const site = new CallSite(this.expect);
    return this.#inTurn(site, async (deadline) => {
      const message = await this.#message(deadline);
      const verdict = evaluate(pattern, message);
      if (verdict.ok) return verdict.value;
      const bindings = recorder()?.failed(
        matcherOf(pattern) as FilledTemplate,
        message,
        site,
        secretsOf(this.#exchange.chain),
      );
      if (bindings) return bindings as B;
      const problem = mismatchProblem(`message ${this.#count} does not match`, verdict);
      throw this.#count === 1 ? this.error(problem) : this.#errorWithRecent(problem);
    });
  }

  until<B>(pattern: Pattern<B>): Promise<B> {
    onBehalfOf(this.until, () => requirePattern(pattern, "until(pattern)"));
    const site = new CallSite(this.until);
    return this.#inTurn(site, async (deadline) => {
      let lastMismatch: Problem | undefined;
      for (;;) {
        // The deadline is checked here too, or a flood of other messages would keep the loop going for ever.
        const delivery = lastMismatch && now() > deadline ? ({ kind: "timeout" } as const) : await this.#take(deadline);
        if (delivery.kind !== "message") {
          const problem = this.#noMessageProblem(delivery, "a message that matches");
          recorder()?.refused("until", site);
          const comparison = lastMismatch?.details;
          if (!comparison) throw this.#errorWithRecent(problem);
          throw this.#errorWithRecent(withDetails(problem, (secrets) => ["  The last one:", ...comparison(secrets)]));
        }
        const verdict = evaluate(pattern, delivery.message);
        if (verdict.ok) return verdict.value;
        lastMismatch = mismatchProblem("", verdict);
      }
    });
  }

  expectEnd(): Promise<void> {
    return this.#inTurn(new CallSite(this.expectEnd), async (deadline) => {
      const delivery = await this.#take(deadline);
      if (delivery.kind === "end" && delivery.by === "server") return;
      if (delivery.kind !== "message")
        throw this.#errorWithRecent(this.#noMessageProblem(delivery, "the server to end it"));
      throw this.#errorWithRecent({
        summary: `expected the stream to end, but message ${this.#count} arrived`,
        mismatches: () => [{ path: [], expected: "the end of the stream", actual: delivery.message }],
      });
    });
  }

  async close(): Promise<void> {
    this.#inbox.end(CLOSED_BY_TEST);
    await this.#stop();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.asyncIterator](): AsyncIterator<Message, undefined> {
    const next = (): Promise<IteratorResult<Message, undefined>> =>
      this.#inTurn(new CallSite(next), async (deadline) => {
        const delivery = await this.#take(deadline);
        if (delivery.kind === "message") return { done: false, value: delivery.message };
        if (delivery.kind === "end" && delivery.by) return { done: true, value: undefined };
        throw this.#errorWithRecent(this.#noMessageProblem(delivery, "a message"));
      });
    return { next, return: () => this.close().then(() => ({ done: true, value: undefined })) };
  }

  [INSPECT](): string {
    return `MessageStream (${this.#inbox.ending ? "ended" : "open"}, ${counted(this.#count, "message")} read)`;
  }

  protected error(problem: Problem): Error {
    return errorFor(this.#exchange, problem);
  }

  /** Waits that overlap get messages in the order in which they were called. */
  #inTurn<T>(site: CallSite, wait: (deadline: number) => Promise<T>): Promise<T> {
    const deadline = now() + timeoutOf(this.#exchange.chain);
    const result = this.#lastWait.then(() => wait(deadline));
    this.#lastWait = result.catch(() => {});
    return result.catch((error: unknown) => {
      throw isRestestError(error) ? site.blame(error) : error;
    });
  }

  async #take(deadline: number): Promise<Delivery<Message>> {
    const delivery = await this.#inbox.take(deadline);
    if (delivery.kind === "message") {
      this.#count++;
      if (this.#recent.push(delivery.message) > MESSAGES_LISTED) this.#recent.shift();
    }
    return delivery;
  }

  async #message(deadline: number): Promise<Message> {
    const delivery = await this.#take(deadline);
    if (delivery.kind === "message") return delivery.message;
    throw this.#errorWithRecent(this.#noMessageProblem(delivery, "a message"));
  }

  #noMessageProblem(delivery: Exclude<Delivery<Message>, { kind: "message" }>, awaited: string): Problem {
    if (delivery.kind === "timeout") {
      const timeout = milliseconds(timeoutOf(this.#exchange.chain));
      return requestProblem("TIMEOUT", `timed out after ${timeout} waiting for ${awaited}`);
    }
    const { problem, by } = delivery;
    return by ? { ...problem, summary: `${problem.summary} while the test waited for ${awaited}` } : problem;
  }

  #errorWithRecent(problem: Problem): Error {
    return this.error(withDetails(problem, (secrets) => this.#recentLines(secrets)));
  }

  #recentLines(secrets: Secrets): string[] {
    if (this.#count === 0) return ["  No message arrived."];
    const skipped = this.#count - this.#recent.length;
    const digits = String(this.#count).length;
    const width = terminalColumns() - digits - 6;
    return [
      `  ${counted(this.#count, "message")} arrived${skipped > 0 ? `; the last ${MESSAGES_LISTED}` : ""}:`,
      ...this.#recent.map(
        (message, index) =>
          `    ${String(skipped + index + 1).padStart(digits)}  ${previewValue(message, { width, secrets })}`,
      ),
    ];
  }
}
