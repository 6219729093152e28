import type { Call } from "../model/state.js";
import { type FollowedRedirect, type OutgoingRequest, urlOf } from "../model/wire.js";

/** A redirect that was followed. */
export interface Redirect {
  readonly status: number;
  /** As the server wrote it. */
  readonly location: string;
  readonly next: OutgoingRequest;
}

/** The requests that one call sent. A report needs them to name the request and to repeat it with curl. */
export interface RequestChain extends Call {
  readonly first: OutgoingRequest;
  readonly redirects: readonly Redirect[];
  /** The request before a middleware changed it, and its earlier tries. A report hides their credentials too. */
  readonly related?: readonly OutgoingRequest[] | undefined;
}

export function lastRequestOf({ first, redirects }: RequestChain): OutgoingRequest {
  return redirects.at(-1)?.next ?? first;
}

export function followedRedirects({ first, redirects }: RequestChain): FollowedRedirect[] {
  return redirects.map(({ status, location }, index) => {
    const url = urlOf(redirects[index - 1]?.next ?? first);
    return { status, url, location: new URL(location, url).href };
  });
}
