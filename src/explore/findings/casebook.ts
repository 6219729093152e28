// Turns sightings into findings: it drops those whose cause is known, and has the others shrunk and confirmed.
import type { Endpoint } from "../plan/endpoint.js";
import type { Move, Step } from "../scenes/step.js";
import { succeeded, wasRefused } from "../scenes/step.js";
import { type Cause, causeOf, explains } from "./causes.js";
import { answerText, type Notes } from "./notes.js";
import { type Sighting, shrink } from "./shrink.js";
import type { Suspicion } from "./suspicions.js";

/** Past this many of one kind, an operation's faults are likely to have one cause after all. */
const MOST_FAILURES = 5;
const MOST_UNCONFIRMED = 3;
/** A replica may take a moment to show a write. */
const PATIENCE = 500;

/** Plays a story in a new scene. */
export type Replayer = (moves: readonly Move[]) => Promise<{ sightings: Sighting[]; lastMove: Step | undefined }>;

export interface Case {
  sighting: Sighting;
  /** Whether it has been played again. If not, its scene may hold much that has nothing to do with it. */
  isConfirmed: boolean;
  /** The other operations in which the same fault shows. */
  readonly elsewhere: Set<string>;
}

export class Casebook {
  readonly cases: Case[] = [];
  readonly #known: { readonly cause: Cause; readonly case: Case }[] = [];
  readonly #unconfirmed = new Map<Endpoint, number>();
  readonly #replay: Replayer;
  readonly #notes: Notes;

  constructor(replay: Replayer, notes: Notes) {
    this.#replay = replay;
    this.#notes = notes;
  }

  /** `others` are all of its scene. If the run ends meanwhile, the case stays, as small as it has become. */
  async investigate(sighting: Sighting, others: readonly Sighting[]): Promise<void> {
    const { suspicion } = sighting;
    const { endpoint } = suspicion.step;
    const failedTries = this.#unconfirmed.get(endpoint) ?? 0;
    const opened = failedTries < MOST_UNCONFIRMED || suspicion.departure ? this.#open(sighting) : undefined;
    if (!opened) return;

    const smallest = await this.#confirm(opened);
    this.cases.splice(this.cases.indexOf(opened), 1);
    if (!smallest) {
      this.#unconfirmed.set(endpoint, failedTries + 1);
      this.#notes.add(
        endpoint.route,
        `Showed a ${suspicion.kind} fault that did not come again`,
        answerText(suspicion.step),
      );
      return;
    }
    const shrunk = causeOf(
      smallest,
      smallest.moves.flatMap(({ changes = [] }) => changes),
    );
    const earlier = this.#explaining({ ...shrunk, isShrunk: true });
    if (!earlier) this.cases.push(opened);
    this.#known.push({ cause: shrunk, case: earlier ?? opened });
    this.#learn(sighting, others, earlier ?? opened);
  }

  /** For a run that cannot send any more. */
  addAsSeen(sighting: Sighting, others: readonly Sighting[]): void {
    const opened = this.#open(sighting);
    if (opened) this.#learn(sighting, others, opened);
  }

  /** One response has one report, however many breaches it holds. */
  #learn({ suspicion }: Sighting, others: readonly Sighting[], found: Case): void {
    const isInSameReport = (other: Suspicion): boolean =>
      other === suspicion || (other.step === suspicion.step && other.kind === "breach" && suspicion.kind === "breach");
    for (const other of others) {
      if (isInSameReport(other.suspicion)) this.#known.push({ cause: causeOf(other), case: found });
    }
  }

  #open(sighting: Sighting): Case | undefined {
    const { kind, step } = sighting.suspicion;
    const cause = causeOf(sighting);
    const earlier = this.#explaining(cause);
    if (earlier) {
      // If one field fails as another did, then other values there are likely to fail for that reason too.
      if (kind === "server-error" && this.#isNewEdge(cause)) this.#known.push({ cause, case: earlier });
      return undefined;
    }
    const alike = this.cases.map((other) => other.sighting.suspicion).filter((other) => other.kind === kind);
    if (kind !== "accepted" && alike.filter((other) => other.step.endpoint === step.endpoint).length >= MOST_FAILURES)
      return undefined;
    const opened = { sighting, isConfirmed: false, elsewhere: new Set<string>() };
    this.cases.push(opened);
    return opened;
  }

  /** Random values do not count, since there is no end to them. */
  #isNewEdge({ changes: [change, ...more] }: Cause): boolean {
    if (!change || more.length > 0 || change.label === "any") return false;
    return !this.#known.some(({ cause }) => cause.changes.includes(change));
  }

  #explaining(cause: Cause): Case | undefined {
    const found = this.#known.find((known) => explains(known.cause, cause))?.case;
    if (found && found.sighting.suspicion.step.endpoint !== cause.endpoint) found.elsewhere.add(cause.endpoint.route);
    return found;
  }

  async #confirm(opened: Case): Promise<Sighting | undefined> {
    const first = opened.sighting;
    const { kind, departure, step } = first.suspicion;
    let wasRefusedAgain = false;
    const replay = async (moves: readonly Move[]): Promise<Sighting | undefined> => {
      const { sightings, lastMove } = await this.#replay(moves);
      wasRefusedAgain = lastMove !== undefined && wasRefused(lastMove);
      return sightings.find(({ suspicion }) => isSame(suspicion, first.suspicion));
    };
    const patient = first.moves.with(-1, { ...(first.moves.at(-1) as Move), pause: PATIENCE });
    if (kind === "lost" && !(await replay(patient))) return undefined;
    const smallest = await shrink(first, replay, (smaller) => {
      opened.sighting = smaller;
      opened.isConfirmed = true;
    });
    // A value that is taken now cannot be sent again, but the first response is proof enough.
    const isProven = departure !== undefined && succeeded(step) && wasRefusedAgain;
    return smallest ?? (isProven ? first : undefined);
  }
}

function isSame(one: Suspicion, other: Suspicion): boolean {
  return one.kind === other.kind && one.detail === other.detail && one.step.endpoint === other.step.endpoint;
}
