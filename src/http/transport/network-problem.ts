import { counted } from "../../utils/text/plural.js";
import { milliseconds, type Problem, requestProblem } from "../model/problem.js";
import { Http2Reset, headTooLarge, PROTOCOL_ERROR, TransportFailure, wrongBodyLength } from "./failures.js";
import { describeParseError, isHttp2Answer } from "./parse-failure.js";

/** How far a transfer had come when it failed. */
export interface Progress {
  readonly peer: string;
  readonly stage: "connecting" | "waiting" | "reading" | "uploading";
  readonly isBodyStreamed: boolean;
  readonly isReused: boolean;
  readonly receivedBytes: number;
  readonly announcedBytes: number | undefined;
}

const CLOSED = /^(?:ECONNRESET|EPIPE|UND_ERR_(?:SOCKET|INFO|RES_CONTENT_LENGTH_MISMATCH)|ERR_HTTP2_STREAM_\w+)$/;
const UNTRUSTED = /CERT|SIGNATURE|ISSUER/;
const TRUST_ADVICE = "To trust an authority of your own, use withConnection({ ca }).";
const HTTP2_ADVICE = "Does the server speak only HTTP/1.1? Then leave out withConnection({ http2: true }).";

export function timeoutProblem(timeout: number, progress: Progress): Problem {
  const what = {
    connecting: `connecting to ${progress.peer}`,
    waiting: "waiting for the response",
    reading: `reading the body, with ${bytesRead(progress)} in`,
    uploading: "sending the rest of the request's body, which the server accepted before it had it all",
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

  if (error instanceof TransportFailure) return named(code, message);
  if (error instanceof Http2Reset) return named(...howItWasReset(error, progress));
  if (code === "ERR_HTTP2_ERROR") {
    // Later versions of Node end the whole connection for a fault that Node 20 answers by resetting the stream.
    if (stage === "reading") return networkProblem(new Http2Reset("connection", PROTOCOL_ERROR), progress);
    return named("EPROTO", `the answer of ${peer} is not valid HTTP/2`, HTTP2_ADVICE);
  }
  if (code === "UND_ERR_SOCKET" && message.startsWith("bad ")) {
    return named("EPROTO", "the server sent a response that was not asked for, such as a 101 or a second one");
  }
  if (CLOSED.test(code) || code === "HPE_INVALID_EOF_STATE" || message.includes("Invalid EOF state")) {
    return named(code === "EPIPE" ? code : "ECONNRESET", ...howItClosed(progress));
  }
  if (code === "ECONNREFUSED") return named(code, `${peer} refused the connection`, "Is the server running there?");
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return named(code, `the name of ${peer} could not be resolved`);
  if (progress.isBodyStreamed && (code === "UND_ERR_ABORTED" || code === "ERR_STREAM_PREMATURE_CLOSE")) {
    return named("EIO", "the request's body is a stream that was destroyed before its end");
  }
  if (code === "UND_ERR_HEADERS_OVERFLOW") return networkProblem(headTooLarge(), progress);
  if (code === "UND_ERR_REQ_CONTENT_LENGTH_MISMATCH") return networkProblem(wrongBodyLength(), progress);
  if (error?.name === "HTTPParserError") {
    if (stage !== "reading" && isHttp2Answer(error)) {
      return named("EPROTO", `${peer} answered in HTTP/2`, "To speak that, use withConnection({ http2: true }).");
    }
    const reason = describeParseError(error, stage !== "reading");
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

function howItWasReset(reset: Http2Reset, progress: Progress): [code: string, summary: string, advice?: string] {
  const what = `the HTTP/2 ${reset.scope} was reset with ${reset.errorCode}`;
  if (progress.stage === "reading") {
    const mayBeLength = reset.errorCode === "PROTOCOL_ERROR" && progress.announcedBytes !== undefined;
    const advice = mayBeLength ? "Is the body as long as its content-length header says?" : undefined;
    return ["ECONNRESET", `the body was cut off: ${what} after ${bytesRead(progress)}`, advice];
  }
  // Node gives the same code whether it was the server or Node itself that found a fault.
  if (reset.errorCode === "PROTOCOL_ERROR" || reset.errorCode === "COMPRESSION_ERROR") {
    return [
      "EPROTO",
      what,
      `The answer of ${progress.peer} is not valid HTTP/2, or it holds the request to be invalid.`,
    ];
  }
  return ["ECONNRESET", `${progress.peer} did not answer: ${what}`];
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
