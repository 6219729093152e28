import type { Problem } from "../problem.js";
import type { Call } from "../state.js";
import type { Outgoing } from "./outgoing.js";
import type { Received } from "./received.js";

/** A redirect that was followed. */
export interface Hop {
  readonly status: number;
  readonly next: Outgoing;
}

/** What was sent, which is what a report needs to name the request and to repeat it. */
export interface Trail extends Call {
  readonly first: Outgoing;
  readonly hops: readonly Hop[];
}

/** A request with its outcome: an answer, or the problem that kept one from coming. */
export type Exchange =
  | { readonly trail: Trail; readonly received: Received; readonly problem?: undefined }
  | { readonly trail: Trail; readonly received?: undefined; readonly problem: Problem; readonly status?: number };
