// Decides whether two suspicions have one cause, so that it is shrunk and reported once.
import { type Change, lineOf, placeOf } from "../drafts/draft.js";
import type { Suspicion } from "./suspicions.js";

const COMPARED_LENGTH = 300;

/** What is kept of a suspicion, without its requests and responses. */
export interface Cause {
  readonly kind: Suspicion["kind"];
  readonly route: string;
  readonly detail: string;
  /** What the server said, without the ids and values in it. */
  readonly message: string;
  readonly changes: readonly Change[];
  /** Whether the operation had not had a 2xx, so that the fault may lie in any part of the request. */
  readonly isBeforeBaseline: boolean;
}

export function causeOf({ kind, step, detail }: Suspicion, changes = step.changes): Cause {
  const text = step.status >= 500 ? (step.exchange.received?.text.slice(0, COMPARED_LENGTH) ?? "") : "";
  const message = text.replace(/[\w-]*\d[\w-]*/g, "0").replace(/\\".*?\\"|'.*?'|(?<=[ "])\/\S*/g, "''");
  return { kind, route: step.endpoint.route, detail, message, changes, isBeforeBaseline: !step.endpoint.baseline };
}

/** Whether what is known explains the other. It may say so before the other has been shrunk. */
export function explains(known: Cause, other: Cause): boolean {
  if (known.kind !== other.kind) return false;
  const areBothInvalid = breaksRule(known) && breaksRule(other);
  if (known.kind === "breach") return known.detail === other.detail || (known.route === other.route && areBothInvalid);
  if (known.route !== other.route || known.detail !== other.detail) return false;
  if (known.kind !== "server-error" && known.kind !== "no-response") return true;

  const isSameMessage = known.message === other.message;
  if (known.changes.length === 0) return isSameMessage && (known.isBeforeBaseline || other.changes.length !== 1);
  const otherChanges = other.changes.flatMap(lineOf);
  if (known.changes.every((change) => otherChanges.includes(change))) return true;
  // Of several changes, any may be to blame, so there it takes shrinking to tell.
  if (other.changes.length > known.changes.length) return false;
  const shares = (keyOf: (change: Change) => string): boolean =>
    known.changes.some((change) => other.changes.map(keyOf).includes(keyOf(change)));
  if (shares(({ at }) => placeOf(at))) return true;
  return isSameMessage && (areBothInvalid || other.changes.length === 0 || shares(kindOfValue));
}

function breaksRule({ changes }: Cause): boolean {
  return changes.some(({ breaks }) => breaks);
}

/** That two parts are both there, or both left out, says nothing about a common cause. */
function kindOfValue({ label, at }: Change): string {
  return /^(?:with|without|alternative|any|value .*)$/.test(label) ? placeOf(at) : label;
}
