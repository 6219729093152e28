import type { RequestChain } from "../exchange/request-chain.js";
import type { OutgoingRequest } from "../model/wire.js";

/** The headers that curl keeps from another origin. It forwards every other one, secret or not. */
const KEPT_FROM_OTHER_ORIGINS = ["authorization", "cookie"];

/** Whether curl has to be told the method with -X. It then keeps that method through every redirect. */
export function needsMethodOption({ method, body }: OutgoingRequest): boolean {
  return method !== "POST" && method !== "HEAD" && (method !== "GET" || body !== undefined);
}

/** Whether cookies that were set on the way are the only ones, so that curl's own jar can collect them. */
export function collectsCookies({ context, first, redirects }: RequestChain): boolean {
  return Boolean(context.cookies) && !first.headers.cookie && redirects.some(({ next }) => next.headers.cookie);
}

/** Whether `curl -L` would send the requests of the chain. `givenHeaders` names the headers that are on its line. */
export function curlFollowsAlike(chain: RequestChain, givenHeaders: readonly string[]): boolean {
  const { first, redirects } = chain;
  // A line that used curl's jar is worth a stray `content-type`, since the cookies would otherwise be redacted.
  const excused = collectsCookies(chain) ? ["cookie", "content-type"] : [];
  return redirects.every(({ status, next }) => {
    // Even with -X, curl drops the body at a 301, a 302 and a 303.
    if (needsMethodOption(first) && (next.method !== first.method || (first.body && status < 307))) return false;
    const curlSends = (name: string): unknown => {
      const isOtherOrigin = next.origin !== first.origin;
      if (isOtherOrigin && KEPT_FROM_OTHER_ORIGINS.includes(name)) return undefined;
      if (name === "content-type" && !next.body && !givenHeaders.includes(name)) return undefined;
      return first.headers[name];
    };
    return Object.keys({ ...first.headers, ...next.headers }).every(
      (name) => excused.includes(name) || name === "content-length" || curlSends(name) === next.headers[name],
    );
  });
}
