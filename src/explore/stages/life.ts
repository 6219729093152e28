// The third stage: short stories that follow a thing through its life, in the right order and in wrong ones.
import { packed } from "../drafts/combinations.js";
import { type Change, Reference, valueAt, withValueAt } from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { removalOf } from "../scenes/ownership.js";
import { baselineOf, type Move, succeeded } from "../scenes/step.js";
import type { Session } from "../session.js";
import { requestsForBreaks } from "./break.js";
import {
  followUp,
  listsOf,
  makerOfTarget,
  ownReferencesIn,
  readsAfter,
  referrersOf,
  stateChangesOf,
  transitionsOf,
  usersOf,
} from "./relations.js";
import type { Variation } from "./vary.js";

const MOST_ODD_THINGS = 8;

/** A first move, and what follows if that gets a 2xx. */
type Story = readonly [Move, ...Move[]];

/** Sends one request twice. This comes before any variation, since those may repeat a value by chance. */
export async function repeat(endpoint: Endpoint, session: Session): Promise<void> {
  const move = baselineOf(endpoint);
  if (session.left(endpoint) < 2) return;
  const reads = endpoint.isRead || endpoint.method === "DELETE" ? [] : readsAfter(endpoint, session).map(followUp);
  endpoint.spent += 2;
  await tell([move, ...reads, { ...move, repeats: true }, ...reads], session);
}

export async function followLives(variations: ReadonlyMap<Endpoint, Variation>, session: Session): Promise<void> {
  const reached = [...variations.keys()];
  const creators = reached.filter(({ creates }) => creates);
  const stories = [
    ...creators.flatMap((creator) => storiesOfStates(creator, session)),
    ...creators.flatMap((creator) => storiesOfDeletion(creator, session)),
    ...reached.filter(({ prelude }) => prelude.length > 0).map((endpoint): Story => [bare(endpoint)]),
    ...[...variations].flatMap(([endpoint, { accepted }]) => storiesOfReferrer(endpoint, accepted, session)),
    ...creators.flatMap((creator) => storiesOfOrder(creator, session)),
    ...creators.flatMap((creator) => storiesOfParentActions(creator, session)),
    ...creators.flatMap((creator) => storiesOfOddThings(creator, variations.get(creator)?.accepted ?? [], session)),
  ];
  const spareOf = (endpoint: Endpoint): number =>
    session.left(endpoint) - requestsForBreaks(variations.get(endpoint)?.breaks ?? [], session.settings.requests);
  for (const story of stories) {
    // A story counts as one request of its last write, or of a read after that. The rest is set-up.
    const ending = story.slice(story.findLastIndex(({ isFollowUp }) => !isFollowUp));
    const [endpoint] = ending.map((move) => move.endpoint).sort((one, other) => spareOf(other) - spareOf(one));
    if (!endpoint || spareOf(endpoint) <= 0) continue;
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
  const users = referrersOf(creator, session);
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
  const actions = transitionsOf(creator, session).filter(({ endpoint }) => endpoint !== creator);
  const transitions = [...actions, ...stateChangesOf(creator, session).flat()];
  return [
    ...[baselineOf(creator), ...transitions].map((move): Story => [move, ...reads]),
    ...transitions.flatMap((move) =>
      writes.filter((write) => write !== move.endpoint).map((write): Story => [move, bare(write)]),
    ),
  ];
}

/** Makes a thing, acts on one that it was made from, as by cancelling that, and then uses the thing. */
function storiesOfParentActions(creator: Endpoint, session: Session): Story[] {
  const parents = new Set(ownReferencesIn(creator.baseline).map(({ source }) => source.producer));
  const isAction = ({ isRead, isItem, creates }: Endpoint): boolean => !isRead && !isItem && !creates;
  const actions = [...parents].flatMap((parent) => usersOf(parent, session)).filter(isAction);
  const users = usersOf(creator, session);
  return actions.flatMap((action) => users.map((user): Story => [baselineOf(creator), bare(action), bare(user)]));
}

/** Walks to each state in the document's order, and tries every state from there. */
function storiesOfStates(creator: Endpoint, session: Session): Story[] {
  return stateChangesOf(creator, session).flatMap((moves) => {
    const fromState = (state: Move, index: number): Story => {
      const visits = [...moves.slice(0, index), ...moves.flatMap((next) => [state, next])];
      return [baselineOf(creator), ...visits.map((move) => ({ ...move, isBare: true }))];
    };
    // The last states are likeliest to be final ones.
    return moves.map(fromState).reverse();
  });
}

/** Makes things with the odd values that the server has accepted, and has each operation use them. */
function storiesOfOddThings(creator: Endpoint, accepted: readonly Change[], session: Session): Story[] {
  const users = referrersOf(creator, session);
  const reads = users.filter(({ isRead, prelude }) => isRead && prelude.length === 0).map(followUp);
  const others = users.filter(({ isRead, prelude }) => !isRead || prelude.length > 0);
  return packed(accepted)
    .slice(0, MOST_ODD_THINGS)
    .flatMap((changes) => {
      const creation = baselineOf(creator, changes);
      return [[creation, ...reads], ...others.map((user): Story => [creation, baselineOf(user)])];
    });
}

function reachedRemovalOf(creator: Endpoint, session: Session, instance = ""): Move | undefined {
  const removal = removalOf(creator, session);
  const at = ["path", removal?.endpoint.target?.name ?? ""];
  const id = valueAt(removal?.draft, at);
  if (!removal?.endpoint.baseline || !(id instanceof Reference)) return undefined;
  return { ...removal, draft: withValueAt(removal.draft, at, new Reference(id.sample, id.source, id.fits, instance)) };
}
