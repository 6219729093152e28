import { quote } from "../../utils/text/escape.js";
import type { ParseError } from "./undici.js";

const LONGEST_NAME = 60;

/** Says why an HTTP/1.1 response cannot be parsed. A header at fault is named, but its value may be a credential. */
export function describeParseError(error: ParseError, isInHead: boolean): string {
  const reason = /\((.*)\)$/.exec(error.message)?.[1] ?? "it cannot be parsed";
  const name = isInHead ? headerAtFault(error, reason) : undefined;
  return name ? `${reason}, in the header ${quote(name.slice(0, LONGEST_NAME))}` : reason;
}

/** An HTTP/2 server opens with a SETTINGS frame: three bytes of length, and then the type 4. */
export function isHttp2Answer({ fault }: ParseError): boolean {
  return fault?.chunk[0] === 0 && fault.chunk[3] === 4;
}

function headerAtFault({ fault }: ParseError, reason: string): string | undefined {
  if (!fault) return undefined;
  const { chunk, offset, headers } = fault;
  const lastName = headers[headers.length - 2 + (headers.length % 2)]?.toString("latin1");
  if (!/header (?:token|field)/i.test(reason)) return lastName;
  // The parser stopped inside a name, and holds only the part of it that came in earlier chunks.
  const lineStart = chunk.subarray(0, offset).lastIndexOf("\n") + 1;
  const earlier = lineStart === 0 && headers.length % 2 === 1 ? lastName : "";
  return earlier + (chunk.toString("latin1", lineStart, offset + LONGEST_NAME).split(/[:\r\n]/, 1)[0] as string);
}
