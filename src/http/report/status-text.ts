import { reasonPhrase } from "../../compiler/status-codes.js";

/** `404 Not Found`. The phrase is the standard's, since the server's may say anything. */
export function statusText(status: number): string {
  const phrase = reasonPhrase(status);
  return phrase === undefined ? String(status) : `${status} ${phrase}`;
}
