// A breach as the patterns of `allow` see it.
import { BREACH_KINDS } from "../../http/model/contract-checker.js";

/** Only `explore` finds the last four. */
export const RECORD_KINDS = [...BREACH_KINDS, "server-error", "no-response", "lost", "unprotected"] as const;
export const RECORD_FIELDS = ["operation", "status", "kind", "at", "value"] as const;

export interface BreachRecord {
  /** As in `GET /users/{id}`. For an undocumented one, the method and the path that was sent. */
  readonly operation: string;
  /** It is `null` where no response came. */
  readonly status: number | null;
  readonly kind: (typeof RECORD_KINDS)[number];
  /** As in `$.items[*].email` or `query.page`. */
  readonly at: string | null;
  /** What stood there. It is absent if that was missing. */
  readonly value?: unknown;
}
