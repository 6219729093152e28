// The third stage: short stories that follow a thing through its life, in the right order and in wrong ones.
import { type Change, Reference, valueAt, withValueAt } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { removalOf } from "../scenes/ownership.js";
import { baselineOf, type Move, succeeded } from "../scenes/step.js";
import type { Session } from "../session.js";
import { followUp, listsOf, makerOfTarget, ownReferencesIn, readsAfter, transitionsOf, usersOf } from "./relations.js";
import type { Variation } from "./vary.js";

/** The share of `requests` that stories leave to the breaking of rules, if that can use it. */
const SHARE_OF_BREAKS = 0.35;

/** A first move, and what follows if that gets a 2xx. */
type Story = readonly [Move, ...Move[]];

/** This comes before any variation, since those may repeat a value by chance. */
export async function repeatWrite(endpoint: Endpoint, session: Session): Promise<void> {
  const write = baselineOf(endpoint);
  if (endpoint.isRead || session.left(endpoint) < 2) return;
  const reads = endpoint.method === "DELETE" ? [] : readsAfter(endpoint, session).map(followUp);
  endpoint.spent += 2;
  await tell([write, ...reads, { ...write, repeats: true }, ...reads], session);
}

export async function followLives(variations: ReadonlyMap<Endpoint, Variation>, session: Session): Promise<void> {
  const reached = [...variations.keys()];
  const creators = reached.filter(({ creates }) => creates);
  const stories = [
    ...creators.flatMap((creator) => storiesOfDeletion(creator, session)),
    ...reached.filter(({ prelude }) => prelude.length > 0).map((endpoint): Story => [bare(endpoint)]),
    ...[...variations].flatMap(([endpoint, { accepted }]) => storiesOfReferrer(endpoint, accepted, session)),
    ...creators.flatMap((creator) => storiesOfOrder(creator, session)),
  ];
  for (const story of stories) {
    // A story counts as one request of the last operation that it is about. The rest is set-up.
    const { endpoint } = story.findLast(({ isFollowUp }) => !isFollowUp) ?? story[0];
    const breaks = variations.get(endpoint)?.breaks.length ?? 0;
    if (session.left(endpoint) <= Math.min(breaks, session.settings.requests * SHARE_OF_BREAKS)) continue;
    endpoint.spent++;
    await tell(story, session);
  }
}

async function tell([first, ...rest]: Story, session: Session): Promise<void> {
  if (succeeded(await session.play(first))) for (const move of rest) await session.play(move);
  await session.endScene();
}

function bare(endpoint: Endpoint): Move {
  return { ...baselineOf(endpoint), isBare: true };
}

/** Reads a thing before and after deleting it, uses it once it is gone, and makes it again. */
function storiesOfDeletion(creator: Endpoint, session: Session): Story[] {
  const removal = reachedRemovalOf(creator, session);
  if (!removal) return [];
  const creation = baselineOf(creator);
  const users = session.plan.endpoints.filter(({ baseline }) =>
    ownReferencesIn(baseline).some(({ source }) => source.producer === creator),
  );
  const readers = readsAfter(creator, session).map(followUp);
  return [
    ...readers.map((read): Story => [creation, ...removal.endpoint.prelude, read, { ...removal, isBare: true }, read]),
    [removal, ...listsOf(creator, session).map(followUp)],
    ...users.filter((user) => user !== removal.endpoint).map((user): Story => [removal, bare(user)]),
    [creation, removal, { ...creation, repeats: true }],
  ];
}

/** Deletes each thing that a write has referred to, and then uses what refers to it. */
function storiesOfReferrer(endpoint: Endpoint, accepted: readonly Change[], session: Session): Story[] {
  if (endpoint.isRead || endpoint.method === "DELETE") return [];
  const referrer = endpoint.creates ? endpoint : makerOfTarget(endpoint);
  const users = referrer ? [...usersOf(referrer, session), ...listsOf(referrer, session)] : [];
  const ways = [
    { changes: [], references: ownReferencesIn(endpoint.baseline) },
    ...accepted
      .filter(({ label }) => label !== "taken")
      .map((change) => ({ changes: [change], references: ownReferencesIn(change.value) })),
  ];
  const seen = new Set<Endpoint | undefined>(endpoint.creates ? [] : [referrer]);
  return ways.flatMap(({ changes, references }) =>
    references.flatMap(({ source: { producer }, instance }): Story[] => {
      const removal = seen.has(producer) ? undefined : reachedRemovalOf(producer, session, instance);
      seen.add(producer);
      if (!removal) return [];
      const start: Story = [baselineOf(endpoint, changes), removal];
      const reads = users.filter(({ isRead }) => isRead).map(followUp);
      const writes = users.filter((user) => !user.isRead && user.method !== "DELETE");
      return [[...start, ...reads], ...writes.map((write): Story => [...start, bare(write)])];
    }),
  );
}

/** Puts a thing into each state that one move leads to, and tries all else on it there. */
function storiesOfOrder(creator: Endpoint, session: Session): Story[] {
  const users = usersOf(creator, session);
  const reads = [...users.filter(({ isRead }) => isRead), ...listsOf(creator, session)].map(followUp);
  const writes = users.filter(({ isRead }) => !isRead);
  const transitions = transitionsOf(creator, session).filter(({ endpoint }) => endpoint !== creator);
  const ownStates = transitions.filter(({ endpoint }) => makerOfTarget(endpoint) === creator);
  const updates = ownStates.filter(({ changes }) => changes?.length);
  return [
    ...[baselineOf(creator), ...transitions].map((move): Story => [move, ...reads]),
    ...transitions.flatMap((move) =>
      writes.filter((write) => write !== move.endpoint).map((write): Story => [move, bare(write)]),
    ),
    ...updates.flatMap((first) =>
      updates
        .filter((second) => isSamePlace(first, second))
        .map((second): Story => [first, { ...second, isBare: true }]),
    ),
  ];
}

function isSamePlace(first: Move, second: Move): boolean {
  return first.endpoint === second.endpoint && String(first.changes?.[0]?.at) === String(second.changes?.[0]?.at);
}

function reachedRemovalOf(creator: Endpoint, session: Session, instance = ""): Move | undefined {
  const removal = removalOf(creator, session);
  const at = ["path", removal?.endpoint.target?.name ?? ""];
  const id = valueAt(removal?.draft, at);
  if (!removal?.endpoint.baseline || !(id instanceof Reference)) return undefined;
  return { ...removal, draft: withValueAt(removal.draft, at, new Reference(id.sample, id.source, id.fits, instance)) };
}
