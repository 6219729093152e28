// The first stage: find a request for each operation that gets a 2xx, and learn how to send it many times.
import { stringifyJson } from "../../utils/json/stringify.js";
import { type Draft, Generated, type Key, mapOpen, openValuesIn, placeOf, Reference } from "../drafts/draft.js";
import { type Manner, Sketcher } from "../drafts/sketcher.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isList } from "../plan/sources.js";
import { listedIds } from "../scenes/memory.js";
import { hasOwnTarget } from "../scenes/ownership.js";
import { baselineOf, type Move, succeeded } from "../scenes/step.js";
import type { Session } from "../session.js";
import { inARow, listsOf, ownReferencesIn, stateChangesOf, transitionsOf } from "./relations.js";

/** Made-up values come before examples, which may name what is there already. */
const FIRST_TRIES: readonly Manner[] = [
  {},
  { usesExamples: true },
  { usesWords: true },
  { optional: "all" },
  { optional: "all", usesExamples: true },
  { optional: "all", usesWords: true },
  { echoes: true },
  ...[1, 2, 3, 4, 5, 6].map(
    (turn): Manner => ({ turn, optional: turn > 3 ? "some" : "none", usesExamples: turn === 6 }),
  ),
];
const GUESSES = Array.from({ length: 12 }, (_, turn): Manner => ({ turn, guesses: "ids" }));
const WILD_GUESSES: readonly Manner[] = [
  { usesWords: true, guesses: "ids" },
  { optional: "all", guesses: "ids" },
  { usesExamples: true, guesses: "ids" },
  { optional: "all", echoes: true },
  ...Array.from(
    { length: 16 },
    (_, turn): Manner => ({ turn, guesses: "all", optional: turn % 4 === 3 ? "some" : "none" }),
  ),
];
const MOST_ROUNDS = 5;
const MOST_PRELUDES = 40;
const MOST_RENEWALS = 14;
const MOST_SINGLE_RENEWALS = 6;
const MOST_FAILURES = 4;

export async function reachAll(session: Session): Promise<void> {
  const reacher = new Reacher(session);
  const endpoints = session.plan.endpoints.toSorted((one, other) => rankOf(one) - rankOf(other));
  for (const endpoint of endpoints) await reacher.reach(endpoint);

  // Each operation that is reached may give what another was waiting for.
  const reached = (): number => endpoints.filter(({ baseline }) => baseline).length;
  for (let round = 0, before = -1; round < MOST_ROUNDS && reached() > before; round++) {
    before = reached();
    for (const endpoint of endpoints) await reacher.reachAgain(endpoint);
  }

  // A list is worth reading once it has something in it.
  for (const creator of endpoints.filter(({ creates, baseline }) => creates && baseline)) {
    for (const list of listsOf(creator, session)) if (list.prelude.length === 0) list.prelude = [baselineOf(creator)];
  }
}

/** Lists come first, to show what is there before the run. Then: create, read, change, delete. */
function rankOf(endpoint: Endpoint): number {
  if (isList(endpoint) && !endpoint.target) return 0;
  if (endpoint.creates) return 1;
  if (endpoint.isRead) return 2;
  return endpoint.method === "DELETE" ? 4 : 3;
}

class Reacher {
  readonly #session: Session;
  /** The requests that each operation has had, so that none is sent twice. */
  readonly #tried = new Map<Endpoint, Set<string>>();
  /** Those that wait for others to be tried. Two operations may need each other. */
  readonly #underWay = new Set<Endpoint>();
  readonly #hasHadAllManners = new Set<Endpoint>();
  /** How many operations had been reached when each one was last tried. */
  readonly #knownAtLastTry = new Map<Endpoint, number>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Reaches the operations that it needs first. */
  async reach(endpoint: Endpoint): Promise<void> {
    if (this.#tried.has(endpoint) || !this.#session.plan.isChosen(endpoint)) return;
    this.#tried.set(endpoint, new Set());
    for (const producer of needsOf(endpoint, this.#session).missing) await this.reach(producer);
    // A made-up id, or one from a list, may belong to something from before the run. The run's own come first.
    const { missing, lacksId } = needsOf(endpoint, this.#session);
    const waitsForOwn = !endpoint.isRead && (lacksId || missing.some(({ isRead }) => !isRead));
    if (!waitsForOwn && !waitsForThing(endpoint, this.#session)) await this.#tryManners(endpoint, FIRST_TRIES);
  }

  async reachAgain(endpoint: Endpoint): Promise<void> {
    const known = this.#session.plan.endpoints.filter(({ baseline }) => baseline).length;
    if (endpoint.baseline || this.#knownAtLastTry.get(endpoint) === known || this.#underWay.has(endpoint)) return;
    this.#knownAtLastTry.set(endpoint, known);
    if (isHopeless(endpoint) || endpoint.lastRefusal?.status === 401) return;
    this.#underWay.add(endpoint);
    for (const producer of needsOf(endpoint, this.#session).missing) await this.reachAgain(producer);
    this.#underWay.delete(endpoint);
    if (waitsForThing(endpoint, this.#session)) {
      // A read may look at an older thing. It gets one try, to keep its requests for when the run has its own.
      if (endpoint.isRead) await this.#tryManners(endpoint, [{ usesExamples: true }]);
      return;
    }
    const isFirstTime = !this.#hasHadAllManners.has(endpoint);
    this.#hasHadAllManners.add(endpoint);
    await this.#tryManners(endpoint, isFirstTime ? [...GUESSES, ...FIRST_TRIES] : GUESSES);
    await this.#tryPreludes(endpoint);
    await this.#tryManners(endpoint, isFirstTime ? WILD_GUESSES : WILD_GUESSES.slice(-8));
  }

  async #tryManners(endpoint: Endpoint, manners: readonly Manner[]): Promise<void> {
    const session = this.#session;
    if (endpoint.baseline || !hasOwnTarget(endpoint, session)) return;
    let failures = 0;
    for (const manner of manners) {
      const draft = new Sketcher(endpoint, session.materials, manner).draft();
      if (!draft || !this.#isNew(endpoint, draft, [])) continue;
      const status = await this.#try(endpoint, draft, manner);
      if (status >= 500 || status === 401) failures++;
      if (endpoint.baseline || isHopeless(endpoint) || failures === MOST_FAILURES) break;
    }
    await session.endScene();
  }

  /** Tries the operation after one or two others that act on the same things. */
  async #tryPreludes(endpoint: Endpoint): Promise<void> {
    const session = this.#session;
    const manner: Manner = { guesses: "ids" };
    const draft = new Sketcher(endpoint, session.materials, manner).draft();
    if (endpoint.baseline || !draft || !hasOwnTarget(endpoint, session)) return;
    const creators = new Set(ownReferencesIn(draft).map(({ source }) => source.producer));
    const all = [...creators].reverse().flatMap((creator) => preludesOn(creator, session));
    const preludes = all.filter((prelude) => !this.#hasTried(endpoint, {}, prelude));
    for (const prelude of preludes.slice(0, MOST_PRELUDES)) {
      if (session.left(endpoint) <= 0) break;
      this.#isNew(endpoint, {}, prelude);
      endpoint.prelude = prelude;
      await this.#try(endpoint, draft, manner);
      await session.endScene();
      if (endpoint.baseline) return;
    }
    endpoint.prelude = [];
  }

  /** Gives the status, or -1 if nothing was sent. */
  async #try(endpoint: Endpoint, draft: Draft, manner: Manner): Promise<number> {
    const session = this.#session;
    const step = await session.test({ endpoint, draft });
    if (!step || !succeeded(step)) return step?.status ?? -1;
    endpoint.firstSuccess = step;
    endpoint.baseline = draft;
    endpoint.manner = manner;
    if (isList(endpoint) && !endpoint.target) session.foreignIds.set(endpoint.noun, new Set(listedIds(step)));
    if (!endpoint.isRead) endpoint.baseline = await this.#repeatable(endpoint, draft);
    return step.status;
  }

  /** Finds out what has to be new for the request to work a second time: some of its values, or its things. */
  async #repeatable(endpoint: Endpoint, draft: Draft): Promise<Draft> {
    const session = this.#session;
    const refersToThings = ownReferencesIn(draft).length > 0;
    for (const candidate of renewalsOf(draft).slice(0, MOST_RENEWALS)) {
      for (const needsNewThings of refersToThings ? [false, true] : [false]) {
        if (session.left(endpoint) <= 0) return draft;
        endpoint.needsNewThings = needsNewThings;
        if (succeeded(await session.test({ endpoint, draft: candidate }))) return candidate;
      }
    }
    endpoint.needsNewScene = true;
    return draft;
  }

  #hasTried(endpoint: Endpoint, draft: Draft, prelude: readonly Move[]): boolean {
    return this.#tried.get(endpoint)?.has(fingerprintOf(draft, prelude)) === true;
  }

  #isNew(endpoint: Endpoint, draft: Draft, prelude: readonly Move[]): boolean {
    const isNew = !this.#hasTried(endpoint, draft, prelude);
    this.#tried.get(endpoint)?.add(fingerprintOf(draft, prelude));
    return isNew;
  }
}

/** One write, one new state, the states in their order, and then two writes. */
function preludesOn(creator: Endpoint, session: Session): Move[][] {
  const writes = transitionsOf(creator, session);
  const states = stateChangesOf(creator, session);
  const singles = [...writes, ...states.flat()];
  const walks = states.flatMap((moves) => moves.slice(1).map((_, index) => inARow(moves.slice(0, index + 2))));
  const pairs = singles.flatMap((first) =>
    singles.flatMap((second) => (second.endpoint === first.endpoint ? [] : [[first, second]])),
  );
  return [...singles.map((move) => [move]), ...walks, ...pairs];
}

/** Whether its last answer shows that other values will not help. */
function isHopeless({ lastRefusal, demandsCredentials }: Endpoint): boolean {
  const status = lastRefusal?.status;
  return status === 0 || status === 405 || status === 501 || (status === 401 && demandsCredentials);
}

function waitsForThing(endpoint: Endpoint, { plan, materials }: Session): boolean {
  const { target } = endpoint;
  if (!target || materials.values.has(["path", target.name])) return false;
  const producers = materials.sources.ofPathParameter(endpoint, target).map(({ producer }) => producer);
  const makers = producers.filter((producer) => !producer.isRead && plan.isChosen(producer));
  return makers.length > 0 && makers.every(({ baseline }) => !baseline);
}

/** The operations that would give it ids but have had no 2xx, and whether an id has no source at all. */
function needsOf(endpoint: Endpoint, { plan, materials }: Session): { missing: Endpoint[]; lacksId: boolean } {
  const sketcher = new Sketcher(endpoint, materials);
  sketcher.draft();
  const { missing, lacksId } = sketcher.references;
  return { missing: [...missing].filter((producer) => producer !== endpoint && plan.isChosen(producer)), lacksId };
}

function fingerprintOf(draft: Draft, prelude: readonly Move[]): string {
  const values = mapOpen(draft, (open) =>
    open instanceof Reference ? [open.source.producer.route, open.source.lookup, open.instance] : open.sample,
  );
  const moves = prelude.map(({ endpoint, changes = [] }) => [
    endpoint.route,
    changes.map(({ at, label }) => [at, label]),
  ]);
  return stringifyJson([values, moves]);
}

/** The draft with different choices of the values that are made anew each time, the most useful first. */
function renewalsOf(draft: Draft): Draft[] {
  const generated = openValuesIn(draft).flatMap(({ open, at }) => (open instanceof Generated ? { open, at } : []));
  const placesOf = (test: (value: Generated) => boolean): string[] =>
    generated.filter(({ open }) => test(open)).map(({ at }) => placeOf(at));
  const dates = placesOf(({ sample }) => /^\d{4}-\d\d-\d\d/.test(String(sample)));
  const texts = placesOf(({ sample }) => typeof sample === "string").filter((place) => !dates.includes(place));
  const present = placesOf(({ isRenewed }) => isRenewed);
  const choices = [
    [...new Set([...texts, ...present])],
    present,
    [...present, ...dates],
    ...placesOf(({ isRenewed }) => !isRenewed)
      .map((place) => [...present, place])
      .slice(0, MOST_SINGLE_RENEWALS),
    placesOf(() => true),
    ...(present.length === 0 ? texts.map((place) => texts.filter((other) => other !== place)) : []),
  ];
  const distinct = new Map(choices.map((places) => [places.toSorted().join(), places]));
  return Array.from(distinct.values(), (places) => {
    const isRenewed = (at: readonly Key[]): boolean => places.includes(placeOf(at));
    return mapOpen(draft, (open, at) =>
      open instanceof Generated ? new Generated(open.sample, open.another, isRenewed(at)) : open,
    ) as Draft;
  });
}
