import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { DEFAULT_HEADERS } from "../exchange/build-request.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { RequestChain } from "../exchange/request-chain.js";
import { EXPECTS_BODY, type OutgoingRequest, urlOf } from "../model/wire.js";
import { proxyFor } from "../transport/proxy-choice.js";
import { type BodyArguments, bodyArguments, EMPTY_BODY } from "./curl-body.js";
import { collectsCookies, curlFollowsAlike, needsMethodOption } from "./curl-redirects.js";
import { redactHeader } from "./redaction.js";
import { shellLine, shellWord } from "./shell.js";

const MOST_COMMANDS = 4;

interface Command {
  readonly text: string;
  /** What the reader has to supply, and where curl differs. */
  readonly notes: readonly string[];
}

interface CommandOptions {
  readonly context: RequestChain["context"];
  readonly secrets: Secrets;
  readonly wasCompressed: boolean;
  readonly isPlainProxied: boolean;
  /** The arguments that make curl follow redirects. */
  readonly following?: readonly string[];
}

/** A line for a POSIX shell that sends the request again. A comment at its end says where it cannot. */
export function curlLine(chain: RequestChain, secrets: Secrets, received: ReceivedResponse | undefined): string {
  const wasCompressed = received?.head.last("content-encoding") !== undefined;
  const isPlainProxied = received?.isPlainProxied ?? false;
  const commands = commandsFor(chain, { context: chain.context, secrets, wasCompressed, isPlainProxied });
  const notes = [...new Set(commands.flatMap((command) => command.notes))];
  const comment = notes.length === 0 ? "" : ` # ${escapeControls(secrets.scrub(notes.join("; ")))}`;
  return shellLine(commands.map((command) => command.text)) + comment;
}

/** One command with -L where curl follows redirects as the request did, and otherwise a command for each request. */
function commandsFor(chain: RequestChain, options: CommandOptions): Command[] {
  const { context, first, redirects } = chain;
  if (context.maxRedirects === 0) return [commandFor(first, options)];
  if (canFollow(chain, options.secrets)) {
    const following = [
      "-L",
      ...(redirects.length === context.maxRedirects ? [`--max-redirs ${context.maxRedirects}`] : []),
      ...(context.cookies && !first.headers.cookie ? ["-b ''"] : []),
    ];
    const command = commandFor(first, { ...options, following });
    if (!collectsCookies(chain)) return [command];
    return [
      withNote(command, "after a redirect, curl has only the cookies set on the way, and keeps a given content-type"),
    ];
  }
  if (redirects.length >= MOST_COMMANDS) {
    const note = `the first request only: curl would follow the ${counted(redirects.length, "redirect")} differently`;
    return [withNote(commandFor(first, options), note)];
  }
  return [first, ...redirects.map(({ next }) => next)].map((request) => commandFor(request, options));
}

function canFollow(chain: RequestChain, secrets: Secrets): boolean {
  const { first, redirects } = chain;
  if (redirects.length > 0) return curlFollowsAlike(chain, givenHeaders(first, secrets));
  // The server may redirect the next time, and -L must not then carry a method or a credential where it does not belong.
  const isForwardedSecret = (name: string): boolean =>
    !/^(?:authorization|cookie)$/.test(name) && secrets.isSecret(name);
  return !needsMethodOption(first) && !Object.keys(first.headers).some(isForwardedSecret);
}

function withNote({ text, notes }: Command, note: string): Command {
  return { text, notes: [...notes, note] };
}

function commandFor(request: OutgoingRequest, options: CommandOptions): Command {
  const { context, secrets, wasCompressed, following } = options;
  const url = secrets.scrub(urlOf(request));
  const body = bodyOf(request, secrets, following !== undefined);
  const words = [
    ...(body.input ? [body.input, "|"] : []),
    "curl",
    ...methodArguments(request, following !== undefined),
    shellWord(url),
    ...(/[[\]{}]/.test(url) ? ["--globoff"] : []),
    ...(/\/(?:\.|%2e){1,2}(?:[/?]|$)/i.test(request.path) ? ["--path-as-is"] : []),
    ...headerArguments(request, body, options),
    ...body.words,
    ...(wasCompressed ? ["--compressed"] : []),
    ...(following ?? []),
    ...connectionArguments(request.origin, options),
  ];
  const namesTlsHost = request.headers.host !== undefined && request.origin.startsWith("https:");
  const notes = [
    ...(body.notes ?? []),
    ...(namesTlsHost ? ["for TLS, curl uses the URL's host, not the host header"] : []),
    ...(context.dispatcher ? ["curl does not go through the dispatcher"] : []),
  ];
  return { text: words.join(" "), notes };
}

function bodyOf({ method, body }: OutgoingRequest, secrets: Secrets, follows: boolean): BodyArguments {
  if (body && method === "HEAD") return { words: [], notes: ["curl cannot send the body of a HEAD request"] };
  if (body) return bodyArguments(body, secrets);
  if (method === "POST" && follows) return EMPTY_BODY;
  return { words: EXPECTS_BODY.has(method) ? ["-H 'content-length: 0'"] : [] };
}

function methodArguments(request: OutgoingRequest, follows: boolean): string[] {
  const { method } = request;
  if (method === "HEAD") return ["--head"];
  // With -L, POST is left implicit, so that curl changes it to GET where the request did.
  if (!needsMethodOption(request) && (method !== "POST" || follows)) return [];
  return ["-X", /^[A-Z]+$/.test(method) ? method : shellWord(method)];
}

/** The headers that curl treats as the user's own, and so repeats after a redirect. Those of --json are among them. */
function givenHeaders(request: OutgoingRequest, secrets: Secrets): string[] {
  const headers = headersFor(request);
  const isImplied = (name: string): boolean =>
    request.body?.kind !== "json" && headers[name] === bodyOf(request, secrets, true).impliedHeaders?.[name];
  return Object.keys(request.headers).filter((name) => !isImplied(name));
}

/** A form's type goes without its parameters, since curl chooses a boundary of its own. */
function headersFor({ headers, body }: OutgoingRequest): OutgoingRequest["headers"] {
  if (body?.kind !== "multipart") return headers;
  return { ...headers, "content-type": String(headers["content-type"] ?? "multipart/form-data").replace(/;.*/, "") };
}

function headerArguments(request: OutgoingRequest, body: BodyArguments, options: CommandOptions): string[] {
  const headers = headersFor(request);
  // curl's own `user-agent` and `accept-encoding` stand in for the default ones.
  const implied: Record<string, unknown> = { ...DEFAULT_HEADERS, ...body.impliedHeaders };
  const lines = Object.entries(headers)
    .filter(([name, values]) => values !== implied[name] && name !== "content-length")
    .flatMap(([name, values]) =>
      [values].flat().map((value) =>
        // To curl, `name:` removes a header and `name;` sends it empty.
        /^[ \t]*$/.test(value) ? `${name};` : `${name}: ${redactHeader(name, value, options.secrets)}`,
      ),
    );
  const sentByCurl = Object.keys(implied).filter((name) => name !== "accept-encoding" || options.wasCompressed);
  const removals = sentByCurl.filter((name) => !(name in headers)).map((name) => `${name}:`);
  return [...lines, ...removals].map((line) => `-H ${shellWord(line, "latin1")}`);
}

function connectionArguments(origin: string, { context, secrets, isPlainProxied }: CommandOptions): string[] {
  const { ca, cert, rejectUnauthorized, socketPath } = context.connection;
  const http2 = context.connection.http2 && !isPlainProxied;
  const proxy = proxyFor(context.connection, origin);
  const isTls = origin.startsWith("https:");
  return [
    ca !== undefined && "--cacert ca.pem",
    cert !== undefined && "--cert cert.pem --key key.pem",
    rejectUnauthorized === false && "--insecure",
    socketPath !== undefined && `--unix-socket ${shellWord(socketPath)}`,
    proxy !== undefined && !isPlainProxied && "--proxytunnel",
    proxy !== undefined && `--proxy ${shellWord(secrets.scrub(proxy))}`,
    http2 === true && (isTls ? "--http2" : "--http2-prior-knowledge"),
    // Over TLS, curl offers HTTP/2 unless it is told not to.
    http2 !== true && isTls && "--http1.1",
  ].filter((argument) => argument !== false);
}
