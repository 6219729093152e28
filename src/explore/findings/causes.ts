// Decides whether two suspicions have one cause, so that it is shrunk and reported once.
import { type Change, lineOf, placeOf } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { succeeded, targetOriginOf } from "../scenes/step.js";
import type { Sighting } from "./shrink.js";
import type { Suspicion } from "./suspicions.js";

const COMPARED_LENGTH = 300;

/** What is kept of a suspicion, without its requests and responses. */
export interface Cause {
  readonly kind: Suspicion["kind"];
  readonly endpoint: Endpoint;
  readonly detail: string;
  /** What the server said, without the ids and values in it. */
  readonly message: string;
  readonly changes: readonly Change[];
  /** Whether each of the changes has been shown to be needed. */
  readonly isShrunk?: boolean;
  /** Whether the operation had not had a 2xx, so that the fault may lie in any part of the request. */
  readonly isBeforeBaseline: boolean;
  /** Whether the request names something that does not exist, by a made-up id or after a deletion. */
  readonly namesNothing: boolean;
}

export function causeOf({ suspicion, steps }: Sighting, changes = suspicion.step.changes): Cause {
  const { kind, step, detail } = suspicion;
  const text = step.status >= 500 ? (step.exchange.received?.text.slice(0, COMPARED_LENGTH) ?? "") : "";
  const message = text.replace(/[\w-]*\d[\w-]*/g, "0").replace(/\\".*?\\"|'.*?'|(?<=[ "])\/\S*/g, "''");
  const deletions = steps.filter((other) => other !== step && other.endpoint.method === "DELETE" && succeeded(other));
  const deleted = deletions.map((deletion) => targetOriginOf(deletion)?.step);
  const namesDeleted = [...step.origins.values()].some((origin) => deleted.includes(origin.step));
  const namesNothing = namesDeleted || step.purpose === "check" || changes.some(({ label }) => label === "unknown id");
  const { endpoint, isBeforeBaseline } = step;
  return { kind, endpoint, detail, message, changes, isBeforeBaseline, namesNothing };
}

/** Whether what is known explains the other. It may say so before the other has been shrunk. */
export function explains(known: Cause, other: Cause): boolean {
  if (known.kind !== other.kind) return false;
  const areBothInvalid = breaksRule(known) && breaksRule(other);
  if (known.kind === "breach")
    return known.detail === other.detail || (known.endpoint === other.endpoint && areBothInvalid);
  if (known.detail !== other.detail) return false;
  if (known.endpoint !== other.endpoint) return known.kind === "server-error" && isSharedCode(known, other);
  if (known.kind !== "server-error" && known.kind !== "no-response") return true;

  const isSameMessage = known.message === other.message;
  if (isSameMessage && known.namesNothing && other.namesNothing) return true;
  if (known.changes.length === 0) return isSameMessage && (known.isBeforeBaseline || other.changes.length !== 1);
  const otherChanges = other.changes.flatMap(lineOf);
  if (known.changes.every((change) => otherChanges.includes(change))) return true;
  // Of several changes, any may be to blame, so there it takes shrinking to tell.
  if (!other.isShrunk && other.changes.length > known.changes.length) return false;
  const shares = (keyOf: (change: Change) => string): boolean =>
    known.changes.some((change) => other.changes.map(keyOf).includes(keyOf(change)));
  if (shares(({ at }) => placeOf(at))) return true;
  return isSameMessage && (areBothInvalid || other.changes.length === 0 || shares(kindOfValue));
}

/** Whether two operations fail alike on one input, which the same parser or lookup is likely to read. */
function isSharedCode(known: Cause, other: Cause): boolean {
  const [one, another] = [known.changes[0], other.changes[0]];
  if (!one || !another || known.changes.length + other.changes.length > 2) return false;
  const isSameInput = one.label === another.label && placeOf(one.at) === placeOf(another.at);
  const isAboutWholeRequest = one.at[0] === "rawBody" || one.at[0] === "isAnonymous";
  const areRelated = isAboutWholeRequest || known.endpoint.noun === other.endpoint.noun;
  return isSameInput && areRelated && known.message === other.message;
}

function breaksRule({ changes }: Cause): boolean {
  return changes.some(({ breaks }) => breaks);
}

/** That two parts are both there, or both left out, says nothing about a common cause. */
function kindOfValue({ label, at }: Change): string {
  return /^(?:with|without|alternative|any|value .*)$/.test(label) ? placeOf(at) : label;
}
