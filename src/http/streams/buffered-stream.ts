import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import { type Pattern, requirePattern } from "../../pattern/pattern.js";
import { recorder } from "../../pattern/update-hook.js";
import type { Secrets } from "../../report/secrets.js";
import { isRestestError } from "../../utils/errors/restest-error.js";
import { counted } from "../../utils/text/plural.js";
import { INSPECT, terminalColumns } from "../../utils/text/terminal.js";
import { CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { STREAM_WAITS } from "../caller/signatures.js";
import { now } from "../clock.js";
import { milliseconds, type Problem, requestProblem, withDetails } from "../model/problem.js";
import type { Delivery, Ending, Inbox } from "./inbox.js";
import type { MessageSource } from "./message-source.js";
import type { MessageStream } from "./types.js";

const MESSAGES_LISTED = 10;

export const CLOSED_BY_TEST: Ending = { by: "test", problem: requestProblem("STREAM_CLOSED", "the stream was closed") };

/** Reads messages from an inbox. Server-sent events, NDJSON, WebSockets and stubs differ in how they fill it. */
export class BufferedStream<Message> implements MessageStream<Message> {
  static {
    limitArguments(BufferedStream.prototype, STREAM_WAITS);
  }

  readonly #source: MessageSource<Message>;
  readonly #inbox: Inbox<Message>;
  readonly #stop: () => void | Promise<void>;
  readonly #recent: Message[] = [];
  #count = 0;
  #lastWait: Promise<unknown> = Promise.resolve();

  constructor(source: MessageSource<Message>, inbox: Inbox<Message>, stop: () => void | Promise<void>) {
    this.#source = source;
    this.#inbox = inbox;
    this.#stop = stop;
  }

  next(): Promise<Message> {
    return this.#inTurn(new CallSite(this.next), (deadline) => this.#message(deadline));
  }

  expect<B>(pattern: Pattern<B>): Promise<B> {
    onBehalfOf(this.expect, () => this.#validate(pattern, "expect(pattern)"));
    const site = new CallSite(this.expect);
    return this.#inTurn(site, async (deadline) => {
      const message = await this.#message(deadline);
      const verdict = this.#source.evaluate(pattern, message);
      if (verdict.ok) {
        recorder()?.held(site);
        return verdict.value;
      }
      const problem = this.#source.mismatch(this.#count, { pattern, message, verdict });
      const error = this.#count === 1 ? this.error(problem) : this.#errorWithRecent(problem);
      const bindings = this.#carryOn(pattern, message, site, error);
      if (bindings) return bindings as B;
      throw error;
    });
  }

  until<B>(pattern: Pattern<B>): Promise<B> {
    onBehalfOf(this.until, () => this.#validate(pattern, "until(pattern)"));
    const site = new CallSite(this.until);
    return this.#inTurn(site, async (deadline) => {
      let lastMismatch: Problem | undefined;
      for (;;) {
        // The deadline is checked here too, or a flood of other messages would keep the loop going for ever.
        const delivery = lastMismatch && now() > deadline ? ({ kind: "timeout" } as const) : await this.#take(deadline);
        if (delivery.kind !== "message") {
          const problem = this.#noMessageProblem(delivery, `a ${this.#source.noun} that matches`);
          const comparison = lastMismatch?.details;
          const lastOne = (secrets: Secrets): string[] =>
            comparison ? ["  The last one:", ...comparison(secrets)] : [];
          const error = this.#errorWithRecent(withDetails(problem, lastOne));
          recorder()?.refused("until", site, error);
          throw error;
        }
        const { message } = delivery;
        const verdict = this.#source.evaluate(pattern, message);
        if (verdict.ok) return verdict.value;
        lastMismatch = this.#source.mismatch(this.#count, { pattern, message, verdict });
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
        throw this.#errorWithRecent(this.#noMessageProblem(delivery, `a ${this.#source.noun}`));
      });
    return { next, return: () => this.close().then(() => ({ done: true, value: undefined })) };
  }

  [INSPECT](): string {
    return `MessageStream (${this.#inbox.ending ? "ended" : "open"}, ${counted(this.#count, "message")} read)`;
  }

  protected get messagesRead(): number {
    return this.#count;
  }

  protected error(problem: Problem): Error {
    return this.#source.error(problem, this.#recent);
  }

  #validate(pattern: Pattern<unknown>, caller: string): void {
    requirePattern(pattern, caller);
    this.#source.validate?.(pattern);
  }

  /** Under `restest update`, gives the bindings to go on with if an edit of the pattern would make the check pass. */
  #carryOn(pattern: Pattern<unknown>, message: Message, site: CallSite, error: Error): unknown {
    if (!recorder()) return undefined;
    const { value, secrets } = this.#source.forUpdate(message);
    return recorder()?.failed({ matcher: matcherOf(pattern) as FilledTemplate, value, caller: site, error, secrets });
  }

  /** Waits that overlap get messages in the order in which they were called. */
  #inTurn<T>(site: CallSite, wait: (deadline: number) => Promise<T>): Promise<T> {
    const deadline = now() + this.#source.timeout;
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
    throw this.#errorWithRecent(this.#noMessageProblem(delivery, `a ${this.#source.noun}`));
  }

  #noMessageProblem(delivery: Exclude<Delivery<Message>, { kind: "message" }>, awaited: string): Problem {
    if (delivery.kind === "timeout") {
      const timeout = milliseconds(this.#source.timeout);
      return requestProblem("TIMEOUT", `timed out after ${timeout} waiting for ${awaited}`);
    }
    const { problem, by } = delivery;
    return by ? { ...problem, summary: `${problem.summary} while the test waited for ${awaited}` } : problem;
  }

  #errorWithRecent(problem: Problem): Error {
    return this.error(withDetails(problem, (secrets) => this.#recentLines(secrets)));
  }

  #recentLines(secrets: Secrets): string[] {
    const { noun, preview } = this.#source;
    if (this.#count === 0) return [`  No ${noun} arrived.`];
    const skipped = this.#count - this.#recent.length;
    const digits = String(this.#count).length;
    const width = terminalColumns() - digits - 6;
    return [
      `  ${counted(this.#count, noun)} arrived${skipped > 0 ? `; the last ${MESSAGES_LISTED}` : ""}:`,
      ...this.#recent.map(
        (message, index) => `    ${String(skipped + index + 1).padStart(digits)}  ${preview(message, width, secrets)}`,
      ),
    ];
  }
}
