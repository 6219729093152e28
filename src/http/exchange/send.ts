import { counted } from "../../utils/text/plural.js";
import { now } from "../clock.js";
import { outputLines } from "../excerpts/server-text.js";
import { type Problem, requestProblem } from "../model/problem.js";
import { type StartedCall, timeoutOf } from "../model/state.js";
import { type OutgoingRequest, type RequestHeaders, urlOf } from "../model/wire.js";
import { type StreamReader, transfer } from "../transport/transfer.js";
import { buildRequest } from "./build-request.js";
import { createJarIn, withCookies } from "./cookies.js";
import { rememberCredentials } from "./credentials.js";
import { encodeBody, LARGEST_BLOB_HELD, needsEncoding } from "./encode-body.js";
import { ReceivedResponse } from "./received-response.js";
import { locationOf, redirected } from "./redirect.js";
import type { Redirect, RequestChain } from "./request-chain.js";

/**
 * The requests that were sent, with the last response or the problem that prevented one. `status` is there if the
 * problem came after the headers.
 */
export type Exchange =
  | { readonly chain: RequestChain; readonly received: ReceivedResponse; readonly problem?: undefined }
  | {
      readonly chain: RequestChain;
      readonly received?: undefined;
      readonly problem: Problem;
      readonly status?: number;
    };

export interface SendOptions {
  /** Headers that the context and the request can override. */
  readonly defaults?: Readonly<RequestHeaders>;
  readonly reader?: StreamReader | undefined;
  /** The request as it came out of the middleware, in place of the one that the call describes. */
  readonly prepared?: { readonly written: OutgoingRequest; readonly deadline: number } & Pick<RequestChain, "related">;
}

/** Sends a request, with its cookies and through its redirects. A failure is part of the result. */
export async function send(call: StartedCall, options: SendOptions = {}): Promise<Exchange> {
  const { context, request } = call;
  const jar = context.cookies && (context.cookies.jar ?? (await createJarIn(context.cookies)));
  const started = now();
  const { prepared } = options;
  const deadline = prepared?.deadline ?? started + timeoutOf(call);
  const { server } = context.lifecycle;
  const printedSince = server?.watchOutput?.();

  // `written` never holds the jar's cookies, since they are chosen afresh for the URL of each redirect.
  let written = prepared?.written ?? buildRequest(call, options.defaults);
  const encoded = needsEncoding(written, LARGEST_BLOB_HELD) ? await encodeBody(written) : undefined;
  written = encoded?.outgoing ?? written;
  let outgoing = withCookies(written, jar);
  const redirects: Redirect[] = [];
  const chain: RequestChain = { context, request, first: outgoing, redirects, related: prepared?.related };
  if (encoded?.problem) return failed(chain, encoded.problem, undefined);

  for (;;) {
    const result = await transfer(outgoing, call, deadline, options.reader);
    rememberCredentials(outgoing, result, context.secretNames);
    if (result.head) jar?.store(urlOf(outgoing), result.head.all("set-cookie"));
    if (result.problem) return failed(chain, await explainCrash(chain, result.problem), result.head?.status);

    const { status } = result.head;
    const location = context.maxRedirects > 0 ? locationOf(result.head) : undefined;
    if (location === undefined) {
      const received = new ReceivedResponse(chain, result, urlOf(outgoing), now() - started);
      const isOwnServer = outgoing.origin === context.base.origin || outgoing.origin === server?.origin;
      if (status >= 500 && printedSince && isOwnServer) received.serverOutput = await printedSince();
      return { chain, received };
    }
    if (redirects.length === context.maxRedirects) {
      const summary = `still redirected after the limit of ${counted(redirects.length, "redirect")}`;
      return failed(chain, requestProblem("TOO_MANY_REDIRECTS", summary), status);
    }
    const next = redirected(written, status, location, context.secretNames);
    if (!next) {
      const summary = `the location ${location.split(/[?#@]/, 1)[0]} is not an HTTP URL`;
      return failed(chain, requestProblem("ERR_INVALID_URL", summary), status);
    }
    written = next;
    outgoing = withCookies(written, jar);
    redirects.push({ status, location, next: outgoing });
  }
}

function failed(chain: RequestChain, problem: Problem, status: number | undefined): Exchange {
  return { chain, problem, status };
}

/** If a connection failed because the spawned server crashed, reports the crash instead. */
async function explainCrash({ context, first }: RequestChain, problem: Problem): Promise<Problem> {
  const { server } = context.lifecycle;
  if (server?.origin !== first.origin || !/^(?:ECONNRE|EPIPE)/.test(problem.code ?? "")) return problem;
  const crash = await server.crashReport?.();
  if (!crash) return problem;
  const summary = `${crash.summary}, so ${problem.summary}`;
  return { code: "SERVER_EXITED", summary, details: (secrets) => outputLines(crash.output, secrets) };
}
