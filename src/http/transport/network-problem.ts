import { counted } from "../../text/plural.js";
import { milliseconds, type Problem, requestProblem } from "../model/problem.js";
import { ProxyFailure } from "./dial.js";

/** How far a transfer had come when it failed. */
export interface Progress {
  readonly peer: string;
  readonly stage: "connecting" | "waiting" | "reading";
  readonly isReused: boolean;
  readonly receivedBytes: number;
  readonly announcedBytes: number | undefined;
}

const CLOSED = /^(?:ECONNRESET|EPIPE|UND_ERR_(?:SOCKET|INFO|RES_CONTENT_LENGTH_MISMATCH)|ERR_HTTP2_STREAM_\w+)$/;
const UNTRUSTED = /CERT|SIGNATURE|ISSUER/;
const TRUST_ADVICE = "To trust an authority of your own, use withConnection({ ca }).";

export function timeoutProblem(timeout: number, progress: Progress): Problem {
  const what = {
    connecting: `connecting to ${progress.peer}`,
    waiting: "waiting for the response",
    reading: `reading the body, with ${bytesRead(progress)} in`,
  }[progress.stage];
  return requestProblem("TIMEOUT", `timed out after ${milliseconds(timeout)} ${what}`);
}

/** Describes an error from the system or from undici. The error itself is not kept, since it may hold credentials. */
export function networkProblem(thrown: Error, progress: Progress): Problem {
  // If both address families fail, Node throws an `AggregateError` with no message, so its first error is used.
  const error: NodeJS.ErrnoException & { reason?: string } = (thrown as AggregateError)?.errors?.[0] ?? thrown;
  const { peer, stage } = progress;
  const code = typeof error?.code === "string" ? error.code : "EIO";
  const message = String(error?.message ?? error).trim();
  const named = (name: string, summary: string, advice?: string): Problem =>
    requestProblem(name, `${summary} (${name})`, advice);

  if (error instanceof ProxyFailure) return named(code, message);
  if (code === "UND_ERR_SOCKET" && message.startsWith("bad ")) {
    return named("EPROTO", "the server sent a 100, a 101 or a second response that was not asked for");
  }
  if (CLOSED.test(code) || code === "HPE_INVALID_EOF_STATE" || message.includes("Invalid EOF state")) {
    return named(code === "EPIPE" ? code : "ECONNRESET", ...howItClosed(progress));
  }
  if (code === "ECONNREFUSED") return named(code, `${peer} refused the connection`, "Is the server running there?");
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return named(code, `the name of ${peer} could not be resolved`);
  if (code === "UND_ERR_HEADERS_OVERFLOW") return named("EPROTO", "the headers are past the limit of 256 KiB");
  if (code === "UND_ERR_REQ_CONTENT_LENGTH_MISMATCH") {
    return named("EINVAL", "the request's body is not as long as its content-length header says");
  }
  if (error?.name === "HTTPParserError") {
    const reason = /\((.*)\)$/.exec(message)?.[1] ?? "it cannot be parsed";
    return named("EPROTO", `the answer of ${peer} is not valid HTTP/1.1: ${reason}`);
  }
  if (code.startsWith("ERR_SSL_")) return named(code, `TLS with ${peer} failed: ${error.reason}`, tlsAdvice(code));
  if (UNTRUSTED.test(code)) {
    const advice = /SELF_SIGNED|SIGNATURE|ISSUER/.test(code) ? TRUST_ADVICE : undefined;
    return named(code, `the certificate of ${peer} was refused: ${message}`, advice);
  }
  const isConnectError = stage === "connecting" && error?.syscall === "connect";
  return named(code, isConnectError ? `could not connect to ${peer}` : `the request failed: ${message}`);
}

function howItClosed(progress: Progress): [summary: string, advice?: string] {
  if (progress.stage === "reading") return [`the body was cut off: the connection closed after ${bytesRead(progress)}`];
  if (!progress.isReused) return [`${progress.peer} closed the connection without answering`];
  return [
    `${progress.peer} closed a kept-alive connection without answering`,
    'If it drops idle connections unannounced, withHeader("connection", "close") gives each request a new one.',
  ];
}

function tlsAdvice(code: string): string | undefined {
  if (/WRONG_VERSION_NUMBER|PACKET_LENGTH/.test(code)) return "Does the server speak plain http:// on this port?";
  return code.includes("CERTIFICATE_REQUIRED")
    ? "Give a client certificate: withConnection({ cert, key })."
    : undefined;
}

function bytesRead({ receivedBytes, announcedBytes }: Progress): string {
  if (announcedBytes === undefined) return counted(receivedBytes, "byte");
  return `${receivedBytes.toLocaleString("en-US")} of ${counted(announcedBytes, "byte")}`;
}
