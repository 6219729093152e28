import { counted } from "../../text/plural.js";
import { now } from "../clock.js";
import { closedProblem, type Problem, requestProblem } from "../problem.js";
import { outputLines } from "../report/server-output.js";
import { type Jar, type Order, timeoutOf } from "../state.js";
import { type Arrival, type StreamReader, transfer } from "../transport/transfer.js";
import type { Exchange, Hop, Trail } from "./exchange.js";
import { type Headers, type Outgoing, outgoingOf, urlOf } from "./outgoing.js";
import { claimBody, dispatchOptionsOf } from "./payload.js";
import { Received } from "./received.js";
import { locationOf, redirected } from "./redirect.js";

export interface SendOptions {
  /** Headers that the context and the request can override. */
  readonly defaults?: Readonly<Headers>;
  readonly reader?: StreamReader;
}

/** Sends a request, with its cookies and through its redirects. A failure is part of the result. */
export async function send(call: Order, options: SendOptions = {}): Promise<Exchange> {
  const { context, request } = call;
  const jar = context.cookies && (context.cookies.jar ?? (await fillJar(context.cookies)));
  const started = now();
  const deadline = started + timeoutOf(call);

  // The jar's cookies are kept out of `written`, since each hop needs its own.
  let written = outgoingOf(call, options.defaults);
  let outgoing = withCookies(written, jar);
  const hops: Hop[] = [];
  const trail: Trail = { context, request, first: outgoing, hops };

  for (;;) {
    const arrival = await sendOnce(outgoing, call, deadline, options.reader);
    if (arrival.head) jar?.store(urlOf(outgoing), arrival.head.all("set-cookie"));
    if (arrival.problem) return failed(trail, await blameServer(trail, arrival.problem), arrival.head?.status);

    const { status } = arrival.head;
    const location = context.maxRedirects > 0 ? locationOf(arrival.head) : undefined;
    if (location === undefined) {
      return { trail, received: new Received(trail, arrival, urlOf(outgoing), now() - started) };
    }
    if (hops.length === context.maxRedirects) {
      const summary = `still redirected after the limit of ${counted(hops.length, "redirect")}`;
      return failed(trail, requestProblem("TOO_MANY_REDIRECTS", summary), status);
    }
    const next = redirected(written, status, location, context.secretNames);
    if (!next) {
      const summary = `the location ${location.split(/[?#@]/, 1)[0]} is not an HTTP URL`;
      return failed(trail, requestProblem("ERR_INVALID_URL", summary), status);
    }
    written = next;
    outgoing = withCookies(written, jar);
    hops.push({ status, next: outgoing });
  }
}

function sendOnce(
  outgoing: Outgoing,
  call: Order,
  deadline: number,
  reader?: StreamReader,
): Arrival | Promise<Arrival> {
  const unsent = (problem: Problem): Arrival => ({ head: undefined, problem });
  const refusal = claimBody(outgoing);
  if (refusal) return unsent(refusal);
  const start = (options: Awaited<typeof prepared>): Arrival | Promise<Arrival> =>
    call.context.lifecycle.generation === call.generation
      ? transfer(options, call, deadline, reader)
      : unsent(closedProblem());
  const prepared = dispatchOptionsOf(outgoing, reader?.upgrade && "websocket");
  if (!(prepared instanceof Promise)) return start(prepared);
  return prepared.then(start, (error) => unsent(requestProblem("EIO", `the form cannot be read: ${error.message}`)));
}

function failed(trail: Trail, problem: Problem, status: number | undefined): Exchange {
  return { trail, problem, status };
}

async function fillJar(holder: { jar?: Jar }): Promise<Jar> {
  const { createJar } = await import("./cookie-jar.js");
  holder.jar ??= createJar();
  return holder.jar;
}

function withCookies(outgoing: Outgoing, jar: Jar | undefined): Outgoing {
  const cookie = jar?.headerFor(urlOf(outgoing), outgoing.headers.cookie as string | undefined);
  return cookie === undefined ? outgoing : { ...outgoing, headers: { ...outgoing.headers, cookie } };
}

/** A connection that breaks because the spawned server crashed is better explained by the crash. */
async function blameServer({ context, first }: Trail, problem: Problem): Promise<Problem> {
  const { server } = context.lifecycle;
  if (server?.origin !== first.origin || !/^(?:ECONNRE|EPIPE)/.test(problem.code ?? "")) return problem;
  const death = await server.postMortem?.();
  if (!death) return problem;
  const summary = `${death.summary}, so ${problem.summary}`;
  return { code: "SERVER_EXITED", summary, details: (secrets) => outputLines(death.output, secrets) };
}
