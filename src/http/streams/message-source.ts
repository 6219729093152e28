import { evaluate, type Verdict } from "../../pattern/evaluate.js";
import type { Pattern } from "../../pattern/pattern.js";
import type { Secrets } from "../../report/secrets.js";
import { previewValue } from "../../report/value-text.js";
import { mismatchProblem, type Rejection } from "../assertions/mismatch-problems.js";
import type { Exchange } from "../exchange/send.js";
import { secretsOf } from "../messages/known-secrets.js";
import type { Problem } from "../model/problem.js";
import { timeoutOf } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";

/** A message that a pattern refused. */
export interface Refusal<Message> {
  readonly pattern: Pattern<unknown>;
  readonly message: Message;
  readonly verdict: Rejection;
}

/** Where a stream's messages come from, and so how reports speak of them. */
export interface MessageSource<Message> {
  /** What one message is called. */
  readonly noun: string;
  readonly timeout: number;
  /** Throws for a pattern that makes no sense for these messages. */
  validate?(pattern: Pattern<unknown>): void;
  evaluate<B>(pattern: Pattern<B>, message: Message): Verdict<B>;
  /** `position` counts from 1. */
  mismatch(position: number, refusal: Refusal<Message>): Problem;
  preview(message: Message, width: number, secrets: Secrets): string;
  /** What `restest update` writes a pattern from, and what it must keep out of that. */
  forUpdate(message: Message): { readonly value: unknown; readonly secrets: Secrets };
  /** `recent` has the messages that the report may show. */
  error(problem: Problem, recent: readonly Message[]): Error;
}

/** The source for a response that stays open. */
export function sourceOfExchange<Message>(exchange: Exchange): MessageSource<Message> {
  return {
    noun: "message",
    timeout: timeoutOf(exchange.chain),
    evaluate,
    mismatch: (position, { verdict }) => mismatchProblem(`message ${position} does not match`, verdict),
    preview: (message, width, secrets) => previewValue(message, { width, secrets: secrets.knowing(message) }),
    forUpdate: (message) => ({ value: message, secrets: secretsOf(exchange.chain).knowing(message) }),
    error: (problem, recent) => errorFor(exchange, knowingMessages(problem, recent)),
  };
}

/** A message may repeat, under any name, a credential that an earlier one brought. */
function knowingMessages(problem: Problem, messages: readonly unknown[]): Problem {
  const { details } = problem;
  if (!details || messages.length === 0) return problem;
  return { ...problem, details: (secrets) => details(secrets.knowing(messages)) };
}
