// How the operations that have been reached relate, by the things that their baselines refer to.
import { type Change, type Draft, openValuesIn, Reference, valueAt } from "../drafts/draft.js";
import { type Spot, Survey } from "../drafts/spots.js";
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

/** For each field with states that an update takes, the moves that set them, in the document's order. */
export function stateChangesOf(creator: Endpoint, session: Session): Move[][] {
  const updates = usersOf(creator, session).filter(
    ({ isRead, creates, method }) => !isRead && !creates && method !== "DELETE",
  );
  return updates.flatMap((endpoint) => {
    const { spots } = new Survey(endpoint, session.materials);
    return statesIn(spots).map((changes) => changes.map((change) => baselineOf(endpoint, [change])));
  });
}

/** For each field of a body that is an enum, a boolean or a choice of objects, the changes that set it each way. */
export function statesIn(spots: readonly Spot[]): Change[][] {
  const fields = spots.filter(({ at }) => at[0] === "body" && at.length === 2);
  const listed = fields.map(({ at, choices = [], within }) =>
    choices.map((value) => ({ at, within, value, label: `value ${String(value)}` })),
  );
  const objects = fields.filter(({ shape }) => shape.type === "object");
  const alternatives = [...new Set(objects.map(({ at }) => at[1]))].map((name) =>
    objects.filter(({ at }) => at[1] === name).map(({ at, value }) => ({ at, value, label: "alternative" })),
  );
  const states = [...listed.filter(({ length }) => length > 0), ...alternatives.filter(({ length }) => length > 1)];
  return states.map((changes) => changes.slice(0, MOST_STATES));
}

/** The moves on one and the same thing. */
export function inARow(moves: readonly Move[]): Move[] {
  return moves.map((move, index) => (index === 0 ? move : { ...move, isBare: true }));
}
