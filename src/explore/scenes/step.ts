import type { Run } from "../../http/client/run.js";
import type { Exchange } from "../../http/exchange/send.js";
import { type Change, type Draft, type Key, placeOf } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";

/** A request to make. It names no id, so it can be played again in another scene, which makes the things it needs. */
export interface Move {
  readonly endpoint: Endpoint;
  readonly draft: Draft;
  readonly changes?: readonly Change[];
  /** It takes the scene's things as they are, even deleted: none is made anew, and there is no prelude. */
  readonly isBare?: boolean;
  /** It sends just what its operation sent last. */
  readonly repeats?: boolean;
  /** It only looks at what the move before it did. */
  readonly isFollowUp?: boolean;
  /** Milliseconds to wait between its set-up and its own request. */
  readonly pause?: number;
}

/** The place in a response where a value was found. */
export type Access =
  | { readonly kind: "body"; readonly at: readonly Key[] }
  | { readonly kind: "header"; readonly name: string }
  | { readonly kind: "location" };

/** Where a value in a request came from. */
export interface Origin {
  readonly step: Step;
  /** It is `undefined` for a value that was made up for that step's request. */
  readonly access: Access | undefined;
  /** Whether it names a thing that this run made. */
  readonly isOwn: boolean;
  /** Whether one of the document's links says to use it. */
  readonly isLinked: boolean;
}

/** A request whose values are all known. */
export interface Filled {
  readonly endpoint: Endpoint;
  readonly parts: Draft;
  /** By `placeOf` each value that came from an earlier step. */
  readonly origins: ReadonlyMap<string, Origin>;
}

/** What came of sending a request. */
export interface Answer {
  readonly run: Run;
  readonly exchange: Exchange;
  /** It is 0 if there was no response. */
  readonly status: number;
  /** The decoded body, or `undefined` if it has none or a malformed one. */
  readonly body: unknown;
}

/** Why a request was sent. A check is the read that shows an id not to exist. */
export type Purpose = "move" | "set-up" | "check" | "clean-up";

export interface Step extends Filled, Answer {
  readonly purpose: Purpose;
  /** Those of its move, or for a follow-up those of the move that it follows. */
  readonly changes: readonly Change[];
  /** Whether its operation had yet to get a 2xx. */
  readonly isBeforeBaseline: boolean;
  /** Whether it made a thing that was not there before. */
  readonly hasCreated: boolean;
}

export function succeeded(answer: Answer | undefined): boolean {
  return answer !== undefined && answer.status >= 200 && answer.status < 300;
}

export function wasRefused({ status }: Answer): boolean {
  return status >= 400 && status < 500;
}

/** The move that is known to work. */
export function baselineOf(endpoint: Endpoint, changes: readonly Change[] = []): Move {
  return { endpoint, draft: endpoint.baseline ?? {}, changes };
}

/** The path that was sent, without its query. */
export function routeOf({ exchange }: Answer): string {
  return exchange.chain.request.address.route.replace(/\/$/, "");
}

/** Where the id came from that names the thing which a request acts on. */
export function targetOriginOf({ endpoint, origins }: Filled): Origin | undefined {
  if (endpoint.target) return origins.get(placeOf(["path", endpoint.target.name]));
  // Some operations take the id in the body or the query, as in `PUT /pets`.
  const isOfItsKind = ({ isOwn, step }: Origin): boolean => isOwn && step.endpoint.noun === endpoint.noun;
  return endpoint.creates ? undefined : [...origins.values()].find(isOfItsKind);
}
