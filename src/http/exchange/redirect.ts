import { Secrets } from "../../report/secrets.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";
import type { Head } from "../transport/head.js";
import { withBytesEncoded } from "./links.js";

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const BODY_HEADERS = /^content-(?:encoding|language|length|location|type)$/;

/** Where a response redirects to, as the server wrote it. */
export function locationOf(head: Head): string | undefined {
  const location = REDIRECT_STATUSES.has(head.status) ? head.last("location") : undefined;
  return location && withBytesEncoded(location);
}

/** The request that follows a redirect, by the Fetch standard's rules, or `undefined` if `location` is no HTTP URL. */
export function redirected(
  from: OutgoingRequest,
  status: number,
  location: string,
  secretNames: readonly string[],
): OutgoingRequest | undefined {
  const url = URL.canParse(location, urlOf(from)) ? new URL(location, urlOf(from)) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") return undefined;
  const becomesGet =
    status === 303 ? from.method !== "GET" && from.method !== "HEAD" : status <= 302 && from.method === "POST";
  const secrets = new Secrets(secretNames);
  const isDropped = (name: string): boolean =>
    (becomesGet && BODY_HEADERS.test(name)) ||
    (url.origin !== from.origin && (name === "host" || secrets.isSecret(name)));
  return {
    method: becomesGet ? "GET" : from.method,
    origin: url.origin,
    path: url.pathname + url.search,
    headers: Object.fromEntries(Object.entries(from.headers).filter(([name]) => !isDropped(name))),
    body: becomesGet ? undefined : from.body,
  };
}
