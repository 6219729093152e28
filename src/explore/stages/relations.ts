// How the operations that have been reached relate, by the things that their baselines refer to.
import { type Draft, openValuesIn, Reference, valueAt } from "../drafts/draft.js";
import { Survey } from "../drafts/spots.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isList } from "../plan/sources.js";
import { baselineOf, type Move } from "../scenes/step.js";
import type { Session } from "../session.js";

const MOST_STATES = 8;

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

/** The operations that need one of the creator's things, in their path or elsewhere. */
export function referrersOf(creator: Endpoint, { plan }: Session): Endpoint[] {
  return plan.endpoints.filter(({ baseline }) =>
    ownReferencesIn(baseline).some(({ source }) => source.producer === creator),
  );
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

/** The writes that may put a creator's thing into another state, those that name it in their path first. */
export function transitionsOf(creator: Endpoint, session: Session): Move[] {
  const writes = referrersOf(creator, session).filter(({ isRead, method }) => !isRead && method !== "DELETE");
  const actions = writes.filter((endpoint) => makerOfTarget(endpoint) === creator);
  return [...new Set([...actions, ...writes])].map((endpoint) => baselineOf(endpoint));
}

/** For each enum or boolean that an update takes, the moves that set its values, in the document's order. */
export function stateChangesOf(creator: Endpoint, session: Session): Move[][] {
  const updates = usersOf(creator, session).filter(
    ({ isRead, creates, method }) => !isRead && !creates && method !== "DELETE",
  );
  return updates.flatMap((endpoint) => {
    const { spots } = new Survey(endpoint, session.materials);
    const states = spots.filter(({ at, choices }) => at[0] === "body" && at.length === 2 && choices);
    return states.map(({ at, choices = [], within }) => {
      const changes = choices
        .slice(0, MOST_STATES)
        .map((value) => ({ at, within, value, label: `value ${String(value)}` }));
      return changes.map((change) => baselineOf(endpoint, [change]));
    });
  });
}

/** The moves on one and the same thing. */
export function inARow(moves: readonly Move[]): Move[] {
  return moves.map((move, index) => (index === 0 ? move : { ...move, isBare: true }));
}
