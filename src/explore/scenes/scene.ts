// A scene plays moves on things of its own. It makes each thing when a move first needs it, and deletes them at the end.
import { setTimeout } from "../../http/clock.js";
import {
  type Change,
  type Draft,
  Generated,
  type Key,
  type OpenValue,
  openValuesIn,
  placeOf,
  Reference,
  startsWith,
  valueAt,
  withChanges,
  withValueAt,
} from "../drafts/draft.js";
import type { Endpoint } from "../plan/endpoint.js";
import { idOf, recall } from "./memory.js";
import { hasAddedThing, permissionFor, removalOf, type Surroundings } from "./ownership.js";
import {
  baselineOf,
  type Filled,
  type Move,
  type Origin,
  type Purpose,
  type Step,
  succeeded,
  targetOriginOf,
} from "./step.js";

const DEEPEST_SET_UP = 12;

export class Scene {
  readonly moves: Move[] = [];
  readonly steps: Step[] = [];
  readonly #surroundings: Surroundings;
  /** The steps that references now mean, by producer and instance. */
  readonly #things = new Map<string, Step>();
  #depth = 0;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** `undefined` if the request was not sent: its set-up failed, or it might have changed data from before the run. */
  play(move: Move): Promise<Step | undefined> {
    this.moves.push(move);
    return this.#perform(move, "move");
  }

  /** Deletes the newest first, and then once more those that something else still referred to. */
  async cleanUp(): Promise<void> {
    const made = this.steps.filter(({ hasCreated }) => hasCreated).reverse();
    const refused: Step[] = [];
    for (const step of made) if (!(await this.#remove(step))) refused.push(step);
    for (const step of refused) {
      const isGone = this.#isGone(step) || (refused.length < made.length && (await this.#remove(step)));
      if (!isGone && (step.status === 201 || idOf(step) !== undefined)) step.endpoint.leftovers++;
    }
  }

  async #remove(made: Step): Promise<boolean> {
    if (this.#isGone(made)) return true;
    const removal = removalOf(made.endpoint, this.#surroundings);
    if (!removal) return false;
    this.#things.set(thingKey(made.endpoint), made);
    const step = await this.#perform(removal, "clean-up");
    return succeeded(step) || step?.status === 404 || step?.status === 410;
  }

  /** A thing under a deleted one is taken to have gone with it. */
  #isGone(made: Step): boolean {
    const deletions = this.steps.filter(
      (step) => step.endpoint.method === "DELETE" && step.endpoint.isItem && succeeded(step),
    );
    const parent = made.endpoint.creates ? targetOriginOf(made)?.step : undefined;
    const removal = deletions.length > 0 ? removalOf(made.endpoint, this.#surroundings) : undefined;
    return deletions.some((step) => {
      const deleted = targetOriginOf(step)?.step;
      const isItself = deleted === made && removal?.endpoint === step.endpoint;
      return isItself || (deleted !== undefined && deleted === parent && !removal);
    });
  }

  async #perform(move: Move, purpose: Purpose, instance = ""): Promise<Step | undefined> {
    const { endpoint, changes = [], isBare, repeats } = move;
    if (!this.#surroundings.maySend(endpoint) || this.#depth > DEEPEST_SET_UP) return undefined;
    if (repeats) {
      const last = this.steps.findLast((step) => step.endpoint === endpoint);
      return last && this.#send(last, purpose, changes, last.hasCreated);
    }
    this.#depth++;
    try {
      if (!isBare && !(await this.#prepare(endpoint, purpose))) return undefined;
      const filled = await this.#fill(endpoint, withChanges(move.draft, changes), changes);
      const permission = filled && (await permissionFor(filled, this.#surroundings, (read) => this.#check(read)));
      if (!filled || !permission) return undefined;
      if (move.pause) await new Promise((resolve) => setTimeout(resolve, move.pause));
      const followed = move.isFollowUp ? this.moves.findLast(({ isFollowUp }) => !isFollowUp)?.changes : undefined;
      const step = await this.#send(filled, purpose, followed ?? changes, permission === "new");
      if (step && succeeded(step)) this.#cast(thingKey(endpoint, instance), step);
      return step;
    } finally {
      this.#depth--;
    }
  }

  /** Puts aside the things that the operation has used up, and plays its prelude on the others. */
  async #prepare(endpoint: Endpoint, purpose: Purpose): Promise<boolean> {
    const earlier = endpoint.isRead ? undefined : this.#successOnPresentThings(endpoint);
    if (earlier && endpoint.needsNewThings) this.#things.clear();
    else if (earlier && !endpoint.creates) this.#putAside(targetOriginOf(earlier)?.step);
    const last = endpoint.prelude.at(-1);
    if (last && this.#successOnPresentThings(last.endpoint)) return true;
    for (const move of endpoint.prelude) {
      const step = await this.#perform(move, purpose === "clean-up" ? purpose : "set-up");
      // A read and a clean-up are worth trying all the same.
      if (move === last && !succeeded(step) && purpose !== "clean-up" && !endpoint.isRead) return false;
    }
    return true;
  }

  #successOnPresentThings(endpoint: Endpoint): Step | undefined {
    const last = this.steps.findLast((step) => step.endpoint === endpoint && succeeded(step));
    const present = new Set(this.#things.values());
    return last && [...last.origins.values()].every(({ step }) => present.has(step)) ? last : undefined;
  }

  #cast(key: string, step: Step): void {
    const replaced = this.#things.get(key);
    if (replaced && step.endpoint.creates) this.#putAside(replaced);
    this.#things.set(key, step);
  }

  /** What was made from a thing goes with it. */
  #putAside(thing: Step | undefined): void {
    for (const [key, step] of this.#things) {
      if (step === thing) this.#things.delete(key);
      else if ([...step.origins.values()].some((origin) => origin.step === thing)) this.#putAside(step);
    }
  }

  async #fill(endpoint: Endpoint, draft: Draft, changes: readonly Change[]): Promise<Filled | undefined> {
    const origins = new Map<string, Origin>();
    const settled = new Set<string>();
    let parts = draft;
    const settle = (at: readonly Key[], value: unknown, origin: Origin | undefined): void => {
      parts = withValueAt(parts, at, value);
      settled.add(placeOf(at));
      if (origin) origins.set(placeOf(at), origin);
    };

    for (const { open, at } of inOrderOfFilling(draft, endpoint)) {
      if (settled.has(placeOf(at))) continue;
      if (!(open instanceof Reference)) {
        settle(at, open instanceof Generated && open.isRenewed ? open.another() : open.sample, undefined);
        continue;
      }
      const thing = await this.#thing(open);
      const found = thing && recall(thing, open.source, open.fits);
      if (!thing || !found) return undefined;
      // A thing is found under the parents that it was made under. Under others, its id may mean another thing.
      const parents = at[0] === "path" ? sharedParents(endpoint, at, thing.endpoint) : [];
      const kept = parents.filter(({ here }) => !changes.some((change) => startsWith(here, change.at)));
      for (const { here, there } of kept) settle(here, valueAt(thing.parts, there), thing.origins.get(placeOf(there)));
      const isOwn = found.origin.isOwn && kept.length === parents.length;
      settle(at, found.value, { ...found.origin, isOwn });
    }
    return { endpoint, parts, origins };
  }

  async #thing({ source: { producer }, instance }: Reference): Promise<Step | undefined> {
    const known = this.#things.get(thingKey(producer, instance));
    if (known || !producer.baseline) return known;
    const step = await this.#perform(baselineOf(producer), "set-up", instance);
    return succeeded(step) ? step : undefined;
  }

  async #check({ endpoint, draft }: Move): Promise<Step | undefined> {
    if (!this.#surroundings.maySend(endpoint)) return undefined;
    const filled = await this.#fill(endpoint, draft, []);
    return filled && this.#send(filled, "check", [], false);
  }

  async #send(
    { endpoint, parts, origins }: Filled,
    purpose: Purpose,
    changes: readonly Change[],
    isNew: boolean,
  ): Promise<Step | undefined> {
    const answer = await this.#surroundings.sender.send(endpoint, parts, purpose === "clean-up");
    if (!answer) return undefined;
    const isBeforeBaseline = !endpoint.baseline;
    const sent = { ...answer, endpoint, parts, origins, purpose, changes, isBeforeBaseline, hasCreated: false };
    const step = { ...sent, hasCreated: succeeded(sent) && (isNew || hasAddedThing(sent, this.#surroundings)) };
    this.steps.push(step);
    this.#surroundings.onStep(step, this);
    return step;
  }
}

function thingKey({ route }: Endpoint, instance = ""): string {
  return `${route} ${instance}`;
}

/** The path comes first, from its end, because a thing brings its parents with it. */
function inOrderOfFilling(draft: Draft, { pathParameters }: Endpoint): { open: OpenValue; at: Key[] }[] {
  const rankOf = (at: readonly Key[]): number =>
    at[0] === "path" ? pathParameters.findIndex(({ name }) => name === at[1]) : -1;
  return openValuesIn(draft).sort((one, other) => rankOf(other.at) - rankOf(one.at));
}

/** The parameters before the one `at`, each with the one that stands in the same place of the producer's path. */
function sharedParents(endpoint: Endpoint, at: readonly Key[], producer: Endpoint): { here: Key[]; there: Key[] }[] {
  const index = endpoint.pathParameters.findIndex(({ name }) => name === at[1]);
  const ofProducer = producer.isItem ? producer.pathParameters.slice(0, -1) : producer.pathParameters;
  return endpoint.pathParameters.slice(0, index).flatMap(({ name, collection }, position) => {
    const twin = ofProducer[position];
    return twin?.collection === collection ? { here: ["path", name], there: ["path", twin.name] } : [];
  });
}
