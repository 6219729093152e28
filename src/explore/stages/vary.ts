// The second stage: send what worked with valid changes, first one at a time, then in pairs, then at random.
import { breakingChanges } from "../drafts/breaking-changes.js";
import { Combinations, compatible } from "../drafts/combinations.js";
import { type Change, lineOf } from "../drafts/draft.js";
import { type Spot, Survey } from "../drafts/spots.js";
import { equalities, namesAThing, validChanges } from "../drafts/valid-changes.js";
import { tryMaking } from "../drafts/values.js";
import type { Endpoint } from "../plan/endpoint.js";
import { baselineOf, type Step, succeeded, wasRefused } from "../scenes/step.js";
import type { Session } from "../session.js";
import { requestsForBreaks } from "./break.js";
import { followUp, listsOf, makerOfTarget, ownReferencesIn, readsAfter, statesIn } from "./relations.js";

/** Short scenes keep lists short, and the stories that have to be shrunk too. */
const SCENE_LENGTH = 12;
/** The most of `requests` that is kept for stories. */
const SHARE_OF_LIFE = 0.14;
const MOST_FOR_LIFE = 30;
/** If single changes would take more than this of the rest, several go in one request. */
const SHARE_OF_SINGLES = 0.4;
const SHARE_TO_BORROW = 0.3;

/** What the later stages take over. */
export interface Variation {
  readonly accepted: readonly Change[];
  readonly breaks: readonly Change[];
}

export async function vary(endpoint: Endpoint, session: Session): Promise<Variation> {
  const { materials } = session;
  const survey = new Survey(endpoint, materials);
  const edges = survey.spots.flatMap((spot) => validChanges(spot, endpoint, materials));
  const changes = [...survey.changes, ...edges, ...equalities(survey.spots)];
  const kept = keptForLater(endpoint, survey, session);

  const varier = new Varier(endpoint, session, kept);
  await varier.oneAtATime(changes);
  const accepted = changes.filter(({ wasAccepted }) => wasAccepted);
  const spots = survey.spots.filter(({ within }) => !within || lineOf(within).every(({ wasAccepted }) => wasAccepted));
  const combinations = new Combinations(accepted, materials.random);
  await varier.inPairs(combinations);
  await varier.atRandom(combinations, spots);
  await varier.endScene();
  // A rule is broken only within what the server accepts, so that a refusal can have no other reason.
  return { accepted, breaks: breakingChanges(spots, endpoint, materials) };
}

function keptForLater(endpoint: Endpoint, { spots }: Survey, { materials, settings: { requests } }: Session): number {
  const forBreaks = requestsForBreaks(breakingChanges(spots, endpoint, materials), requests);
  const hasLife = endpoint.prelude.length > 0 || ownReferencesIn(endpoint.baseline).length > 0;
  const forLife = hasLife ? Math.min(requests * SHARE_OF_LIFE, MOST_FOR_LIFE) : 1;
  const isUpdate = makerOfTarget(endpoint) !== undefined && !endpoint.isRead && !endpoint.creates;
  const states = isUpdate ? statesIn(spots).flat() : [];
  return Math.floor(forBreaks + forLife + Math.min(states.length, forLife));
}

class Varier {
  readonly #endpoint: Endpoint;
  readonly #session: Session;
  readonly #kept: number;
  readonly #reads: readonly Endpoint[];
  readonly #lists: readonly Endpoint[];

  constructor(endpoint: Endpoint, session: Session, kept: number) {
    const isLookedAt = !endpoint.isRead && endpoint.method !== "DELETE";
    const creator = endpoint.creates ? endpoint : makerOfTarget(endpoint);
    this.#endpoint = endpoint;
    this.#session = session;
    this.#kept = kept;
    this.#reads = isLookedAt ? readsAfter(endpoint, session) : [];
    this.#lists = isLookedAt && creator ? listsOf(creator, session) : [];
  }

  get #left(): number {
    return this.#session.left(this.#endpoint) - this.#kept;
  }

  async oneAtATime(changes: readonly Change[]): Promise<void> {
    const groupSize = Math.ceil(changes.length / Math.max(1, this.#left * SHARE_OF_SINGLES));
    const retries = new Map<Change, number>();
    // The halves of a group that was refused wait until the other groups have had their turn.
    const secondTries: Change[][] = [];
    const waiting = new Set(changes);
    // All that follows builds on the changes that are accepted, so these may use some of what is kept for it.
    while (this.#left + this.#kept * SHARE_TO_BORROW > 0) {
      const ready = [...waiting].filter(
        ({ within }) => !within || lineOf(within).every(({ wasAccepted }) => wasAccepted),
      );
      // What is likely to be refused goes alone, so that it spoils no group.
      const safe = compatible(
        ready.filter(({ isOftenRefused }) => !isOftenRefused),
        groupSize,
      );
      const group = safe.length > 0 ? safe : (secondTries.shift() ?? (ready[0] && [ready[0]]));
      if (!group) return;
      for (const change of group) waiting.delete(change);
      const step = await this.#test(group);
      const [single] = group;
      if (succeeded(step) || (single && group.length === 1))
        for (const change of group) change.wasAccepted = succeeded(step);
      if (succeeded(step) || !single) continue;
      if (group.length > 1) {
        secondTries.unshift(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
        continue;
      }
      const attempt = retries.get(single) ?? 0;
      const another = !step || wasRefused(step) ? single.retry?.(attempt) : undefined;
      if (another === undefined) continue;
      retries.set(single, attempt + 1);
      single.value = another;
      secondTries.push(group);
    }
  }

  async inPairs(combinations: Combinations): Promise<void> {
    // A rule across fields may refuse most large combinations, so after a refusal the next one is smaller.
    let most: number | undefined;
    for (let tries = this.#left; tries > 0; tries--) {
      const changes = combinations.next(most);
      if (!changes) return;
      const isAccepted = succeeded(await this.#test(changes));
      if (isAccepted) combinations.cover(changes);
      most = isAccepted ? undefined : Math.max(2, Math.ceil(changes.length * 0.6));
    }
  }

  async atRandom(combinations: Combinations, spots: readonly Spot[]): Promise<void> {
    const { random } = this.#session.materials;
    const open = spots.filter(
      (spot) => ["string", "number"].includes(spot.shape.type) && !spot.shape.values && !namesAThing(spot),
    );
    for (let tries = open.length > 0 ? this.#left : 0; tries > 0 && this.#left > 0; tries--) {
      const picked = Array.from({ length: 1 + random.below(2) }, () => random.pick(open));
      const wild = picked.map(({ at, shape, within }) => ({
        at,
        within,
        label: "any",
        isOftenRefused: true,
        value: tryMaking(shape.goal, random, { wild: true }),
      }));
      await this.#test(compatible([...wild.filter(({ value }) => value !== undefined), ...combinations.any()]));
    }
  }

  async endScene(): Promise<void> {
    const session = this.#session;
    if (session.sceneLength > 0) for (const list of this.#lists) await session.play(followUp(list));
    await session.endScene();
  }

  async #test(changes: readonly Change[]): Promise<Step | undefined> {
    const session = this.#session;
    const step = await session.test(baselineOf(this.#endpoint, changes));
    if (succeeded(step)) for (const read of this.#reads) await session.play(followUp(read));
    if (session.sceneLength >= (this.#endpoint.needsNewScene ? 1 : SCENE_LENGTH)) await this.endScene();
    return step;
  }
}
