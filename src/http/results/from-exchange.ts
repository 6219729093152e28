import { MatchError } from "../../report/match-error.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { Exchange } from "../exchange/send.js";
import { errorMessage } from "../messages/error-message.js";
import { inspectResponse } from "../messages/inspect-response.js";
import type { Problem } from "../model/problem.js";
import { RequestError } from "./request-error.js";
import { Response } from "./response.js";

const sharedErrors = new WeakMap<Problem, MatchError | RequestError>();

/** A middleware, awaiting a run and `error.response` all get the same object. */
export function responseFor(received: ReceivedResponse): Response {
  received.response ??= new Response({
    received,
    read: (form) => read(received, form),
    inspect: (coloured) => inspectResponse(received, coloured),
  });
  return received.response as Response;
}

/** A problem with a code becomes a `RequestError`, and one with mismatches a `MatchError`. */
export function errorFor(exchange: Exchange, problem: Problem): MatchError | RequestError {
  const shared = sharedErrors.get(problem);
  if (shared) return shared;
  const message = errorMessage(exchange, problem);
  if (problem.code !== undefined) return new RequestError(message, problem.code);
  return new MatchError(message, problem.mismatches, exchange.received && responseFor(exchange.received));
}

/** The error that a middleware gets from `next`. If it lets that pass, the test gets the same object. */
export function sharedErrorFor(exchange: Exchange, problem: Problem): MatchError | RequestError {
  const error = errorFor(exchange, problem);
  sharedErrors.set(problem, error);
  return error;
}

function read(received: ReceivedResponse, form: "body" | "text" | "bytes"): unknown {
  const problem = form === "body" ? received.decoded.problem : received.undecodable;
  if (problem) throw errorFor({ chain: received.chain, received }, problem);
  return form === "body" ? (received.decoded as { value: unknown }).value : received[form];
}
