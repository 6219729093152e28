// How the operations that have been reached relate, by the things that their baselines refer to.
import { type Change, type Draft, openValuesIn, Reference, valueAt } from "../drafts/draft.js";
import { surveyOf } from "../drafts/spots.js";
import { validChanges } from "../drafts/valid-changes.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isList } from "../plan/sources.js";
import { baselineOf, type Move } from "../scenes/step.js";
import type { Session } from "../session.js";

/** The references to things that the run makes. */
export function ownReferencesIn(tree: unknown): Reference[] {
  const references = openValuesIn(tree).flatMap(({ open }) => (open instanceof Reference ? open : []));
  return references.filter(({ source }) => source.producer.creates);
}

/** The operation that makes the thing which this one's path names. */
export function makerOfTarget(
  { target, baseline }: Endpoint,
  draft: Draft | undefined = baseline,
): Endpoint | undefined {
  const id = target && valueAt(draft, ["path", target.name]);
  return id instanceof Reference && id.source.isOwn ? id.source.producer : undefined;
}

/** The operations that act on the creator's things, or read them. */
export function usersOf(creator: Endpoint, { plan }: Session): Endpoint[] {
  return plan.endpoints.filter((endpoint) => makerOfTarget(endpoint) === creator);
}

/** The lists in which the creator's things show. */
export function listsOf(creator: Endpoint, { plan }: Session): Endpoint[] {
  const lists = plan.about(creator.noun).filter((endpoint) => isList(endpoint) && endpoint.baseline);
  return lists.filter(({ outline, target }) => !target || outline === creator.collection);
}

/** The reads that show what a write has done to its one thing. */
export function readsAfter(write: Endpoint, session: Session): Endpoint[] {
  const creator = write.creates ? write : makerOfTarget(write);
  const reads = creator ? usersOf(creator, session).filter(({ method }) => method === "GET") : [];
  return reads.filter(({ isItem, outline, prelude }) => (isItem || outline === write.outline) && prelude.length === 0);
}

export function followUp(endpoint: Endpoint): Move {
  return { ...baselineOf(endpoint), isBare: true, isFollowUp: true };
}

/** The moves that may put a creator's thing into another state: each write, and an update for each value of an enum. */
export function transitionsOf(creator: Endpoint, session: Session): Move[] {
  const refersToIt = ({ baseline }: Endpoint): boolean =>
    ownReferencesIn(baseline).some(({ source }) => source.producer === creator);
  const writes = session.plan.endpoints.filter(
    (endpoint) => !endpoint.isRead && endpoint.method !== "DELETE" && refersToIt(endpoint),
  );
  const actions = writes.filter((endpoint) => makerOfTarget(endpoint) === creator);
  const updates = actions.filter(({ creates }) => !creates);
  return [
    ...[...new Set([...actions, ...writes])].map((endpoint) => baselineOf(endpoint)),
    ...updates.flatMap((endpoint) => stateChangesOf(endpoint, session).map((change) => baselineOf(endpoint, [change]))),
  ];
}

function stateChangesOf(endpoint: Endpoint, { materials }: Session): Change[] {
  const { spots } = surveyOf(endpoint, endpoint.baseline ?? {}, materials);
  const states = spots.filter(({ at, shape }) => at[0] === "body" && at.length === 2 && shape.values);
  return states.flatMap((spot) => [...(spot.within ? [spot.within] : []), ...validChanges(spot, endpoint, materials)]);
}
