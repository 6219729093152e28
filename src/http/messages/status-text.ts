import { StatusCode } from "../../utils/status-codes.js";

const IRREGULAR_PHRASES: Readonly<Record<number, string>> = {
  203: "Non-Authoritative Information",
  207: "Multi-Status",
  418: "I'm a Teapot",
};
const STAYS_UPPER_CASE = /^(?:OK|IM|URI|HTTP)$/;

/** `Not Found` for 404. */
function reasonPhrase(status: number): string | undefined {
  const name = Object.entries(StatusCode).find(([, code]) => code === status)?.[0];
  const capitalise = (word: string): string =>
    STAYS_UPPER_CASE.test(word) ? word : word.charAt(0) + word.slice(1).toLowerCase();
  return IRREGULAR_PHRASES[status] ?? name?.split("_").map(capitalise).join(" ");
}

/** `404 Not Found`. The phrase is the standard's, since the server's may say anything. */
export function statusText(status: number): string {
  const phrase = reasonPhrase(status);
  return phrase === undefined ? String(status) : `${status} ${phrase}`;
}
