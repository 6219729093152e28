// The failures of a request that no schema finds: a part that is missing, undocumented or malformed.
import { type Expected, type Failure, outrightFailure, type Reason } from "../../compiler/failure.js";
import type { Place } from "../document/place.js";
import { descriptionAt } from "../lowering/description.js";
import type { Malformed } from "./read-styles.js";

const malformedReasons = new WeakSet<Reason>();

/** A failure that a report traces to this place in the document. */
export function failureAt(place: Place, value: unknown, expected: Expected, reason?: Reason): Failure {
  const { text } = descriptionAt(place, (redactor) => expected(redactor));
  return outrightFailure(value, text, reason);
}

export function malformedFailure(place: Place, { sent, why }: Malformed, expected: Expected): Failure {
  const reason: Reason = { kind: "different", note: () => why };
  malformedReasons.add(reason);
  return failureAt(place, sent, expected, reason);
}

export function isMalformed({ reason }: Failure): boolean {
  return reason !== undefined && malformedReasons.has(reason);
}
