// The errors that the transport raises itself. `network-problem.ts` turns them, and all others, into problems.

/** A failure whose message is ready for a report, such as a proxy's refusal or a header that cannot be sent. */
export class TransportFailure extends Error {
  readonly code: string;

  constructor(message: string, code: string) {
    super(message);
    this.code = code;
  }
}

/** A proxy's answer to `CONNECT`, where it is no success. */
export class TunnelRefusal extends TransportFailure {
  readonly status: number;

  constructor(proxy: string, authority: string, status: number) {
    super(`the proxy ${proxy} refused a tunnel to ${authority} with status ${status}`, "ECONNREFUSED");
    this.status = status;
  }
}

/** An HTTP/2 stream or connection that was ended with an error code, such as `INTERNAL_ERROR`. */
export class Http2Reset extends Error {
  readonly scope: "stream" | "connection";
  readonly errorCode: string;

  constructor(scope: "stream" | "connection", errorCode: number) {
    super(`the ${scope} was reset`);
    this.scope = scope;
    this.errorCode = HTTP2_ERROR_CODES[errorCode] ?? `error code ${errorCode}`;
  }
}

/** By number, as in section 7 of RFC 9113. */
const HTTP2_ERROR_CODES = [
  "NO_ERROR",
  "PROTOCOL_ERROR",
  "INTERNAL_ERROR",
  "FLOW_CONTROL_ERROR",
  "SETTINGS_TIMEOUT",
  "STREAM_CLOSED",
  "FRAME_SIZE_ERROR",
  "REFUSED_STREAM",
  "CANCEL",
  "COMPRESSION_ERROR",
  "CONNECT_ERROR",
  "ENHANCE_YOUR_CALM",
  "INADEQUATE_SECURITY",
  "HTTP_1_1_REQUIRED",
];

export const PROTOCOL_ERROR = HTTP2_ERROR_CODES.indexOf("PROTOCOL_ERROR");

export function connectionClosed(): Error {
  return Object.assign(new Error("the connection closed"), { code: "ECONNRESET" });
}

/** A status below 100, or a 101 that upgrades to nothing. */
export function impossibleStatus(status: number): TransportFailure {
  const why = status === 101 ? "without the headers of an upgrade" : "which is not one of HTTP";
  return new TransportFailure(`the answer has the status ${status}, ${why}`, "EPROTO");
}

export function headTooLarge(): TransportFailure {
  return new TransportFailure("the headers are past the limit of 256 KiB", "EPROTO");
}

export function paddedHeader(name: string): TransportFailure {
  return new TransportFailure(
    `the answer is not valid HTTP/2: the header ${name} has a space around its value`,
    "EPROTO",
  );
}

export function wrongBodyLength(): TransportFailure {
  return new TransportFailure("the request's body is not as long as its content-length header says", "EINVAL");
}
