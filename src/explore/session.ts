// One run's state. The stages give it moves; it plays them scene by scene, and has what they show looked into.
import { seededRandom } from "../fake/random.js";
import type { DocumentChecker } from "../openapi/checker.js";
import { DocumentError } from "../openapi/document/document-error.js";
import { escapeControls } from "../utils/text/escape.js";
import { GivenValues } from "./drafts/given-values.js";
import type { Materials } from "./drafts/sketcher.js";
import { Casebook, type Replayer } from "./findings/casebook.js";
import { answerText, Notes } from "./findings/notes.js";
import type { Sighting } from "./findings/shrink.js";
import { judge } from "./findings/suspicions.js";
import type { ExploreSettings } from "./options.js";
import type { Endpoint } from "./plan/endpoint.js";
import { Plan } from "./plan/plan.js";
import { Sources } from "./plan/sources.js";
import type { Surroundings } from "./scenes/ownership.js";
import { Scene } from "./scenes/scene.js";
import { isEndless, type Sender } from "./scenes/sender.js";
import { baselineOf, type Move, type Step, succeeded } from "./scenes/step.js";
import { Stop } from "./scenes/stop.js";

const MOST_TIMEOUTS = 2;

export class Session implements Surroundings {
  readonly plan: Plan;
  readonly materials: Materials;
  readonly notes = new Notes();
  readonly casebook = new Casebook((moves) => this.#replay(moves), this.notes);
  readonly foreignIds = new Map<string, Set<string>>();
  /** The last operation that the server answered, or died on. */
  lastHeardOf: Endpoint | undefined;
  /** Called after each request. */
  onProgress: (endpoint: Endpoint) => void = () => {};
  readonly #checker: DocumentChecker;
  readonly #timeouts = new Map<Endpoint, number>();
  readonly #wereRead = new Set<Endpoint>();
  #scene = new Scene(this);
  /** What the present scene has shown. */
  #sightings: Sighting[] = [];
  #isReplaying = false;
  /** Whether a case stands ready to take the blame if the server is gone. */
  #hasExplainedSilence = false;

  constructor(
    readonly sender: Sender,
    checker: DocumentChecker,
    readonly settings: ExploreSettings,
  ) {
    this.#checker = checker;
    this.plan = new Plan(checker, sender.context, settings, this.notes);
    this.materials = {
      random: seededRandom(settings.seed),
      sources: new Sources(this.plan),
      values: new GivenValues(settings.values),
    };
  }

  /** How many more requests the operation may get. */
  left(endpoint: Endpoint): number {
    return endpoint.isSkipped || endpoint.isAbandoned ? 0 : this.settings.requests - endpoint.spent;
  }

  /** How many moves the present scene has had, without follow-ups. */
  get sceneLength(): number {
    return this.#scene.moves.filter(({ isFollowUp }) => !isFollowUp).length;
  }

  /** Plays a move that counts against its operation's `requests`. */
  async test(move: Move): Promise<Step | undefined> {
    if (this.left(move.endpoint) <= 0) return undefined;
    const step = await this.play(move);
    if (step) move.endpoint.spent++;
    return step;
  }

  async play(move: Move): Promise<Step | undefined> {
    const scene = this.#scene;
    const stepsBefore = scene.steps.length;
    const step = await scene.play(move);
    const last = scene.steps.length > stepsBefore ? scene.steps.at(-1) : undefined;
    if (last) await this.#requireCredentialsToWork(last);
    // If the server has died, the request that did it has to be the last of its story.
    if (this.#sightings.some(({ suspicion }) => suspicion.kind === "no-response")) await this.endScene();
    return step;
  }

  /** Cleans up, and looks into what the scene has shown. */
  async endScene(): Promise<void> {
    const scene = this.#scene;
    await scene.cleanUp();
    this.#scene = new Scene(this);
    const sightings = [...this.#sightings];
    for (const sighting of sightings) {
      this.#sightings.shift();
      this.#hasExplainedSilence = true;
      await this.casebook.investigate(sighting, sightings);
      this.#hasExplainedSilence = false;
    }
  }

  /** For a run that ends early: keeps what has been seen as it is, and deletes what it still can. */
  async abort(stop: Stop | undefined): Promise<void> {
    const sightings = this.#sightings.splice(0);
    for (const sighting of sightings) {
      const isSilence = sighting.suspicion.kind === "no-response";
      // Once the server has died, every request gets no response.
      if (isSilence && stop?.reason === "down" && this.#hasExplainedSilence) continue;
      this.#hasExplainedSilence ||= isSilence;
      this.casebook.addAsSeen(sighting, sightings);
    }
    if (stop?.reason === "down") return;
    this.#isReplaying = true;
    try {
      await this.#scene.cleanUp();
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
    }
  }

  /** The schemas of an operation's responses are read just before its first request, and a flaw there skips it. */
  maySend(endpoint: Endpoint): boolean {
    if (this.#wereRead.has(endpoint)) return !endpoint.isAbandoned;
    this.#wereRead.add(endpoint);
    const { reader } = this.#checker.compilers.response;
    try {
      const contents = endpoint.operation.responses.flatMap((response) => response.contents);
      for (const { schema } of contents) if (schema) reader.read(schema);
    } catch (error) {
      this.#skipForFlaw(endpoint, error);
    }
    return !endpoint.isAbandoned;
  }

  #skipForFlaw(endpoint: Endpoint, error: unknown): void {
    if (!(error instanceof DocumentError)) throw error;
    this.notes.addFlaw(endpoint.route, error);
    endpoint.isAbandoned = true;
  }

  onStep(step: Step, { steps, moves }: Pick<Scene, "steps" | "moves">): void {
    const { endpoint, status, exchange } = step;
    endpoint.statuses.set(status, (endpoint.statuses.get(status) ?? 0) + 1);
    if (!succeeded(step) && step.purpose === "move") endpoint.lastRefusal = step;
    if (isEndless(exchange, endpoint)) endpoint.isAbandoned = true;
    if (!this.sender.isDown || exchange.problem?.code === "SERVER_EXITED") this.lastHeardOf = endpoint;
    this.onProgress(endpoint);
    try {
      const verdict = judge(step, steps, this.#checker);
      if (!this.#isReplaying) this.notes.addFrom(step, verdict);
      for (const suspicion of verdict.suspicions)
        this.#sightings.push({ suspicion, moves: [...moves], steps: [...steps] });
    } catch (error) {
      this.#skipForFlaw(endpoint, error);
    }
    if (exchange.problem && this.sender.isDown) throw new Stop("down", exchange.problem.summary);
    if (exchange.problem?.code === "TIMEOUT" && !this.#isReplaying) this.#countTimeout(endpoint);
  }

  #countTimeout(endpoint: Endpoint): void {
    const count = (this.#timeouts.get(endpoint) ?? 0) + 1;
    this.#timeouts.set(endpoint, count);
    if (count >= MOST_TIMEOUTS || !endpoint.baseline) endpoint.isSkipped = true;
  }

  async #replay(moves: readonly Move[]): ReturnType<Replayer> {
    const waiting = this.#sightings;
    const sightings: Sighting[] = [];
    const scene = new Scene(this);
    [this.#scene, this.#sightings, this.#isReplaying] = [scene, sightings, true];
    try {
      let lastMove: Step | undefined;
      for (const move of moves) lastMove = await scene.play(move);
      await scene.cleanUp();
      this.#scene = new Scene(this);
      return { sightings, lastMove };
    } finally {
      [this.#sightings, this.#isReplaying] = [waiting, false];
    }
  }

  /** A 401 may be the right answer to a wrong password in a body. It is not if what worked before gets it too. */
  async #requireCredentialsToWork({ status, endpoint, parts }: Step): Promise<void> {
    if ((status !== 401 && status !== 403) || parts.isAnonymous) return;
    const reads = this.plan.endpoints.filter(({ isRead, baseline }) => isRead && baseline);
    const guarded = reads.filter(({ demandsCredentials }) => demandsCredentials);
    const read = guarded.find(({ target }) => !target) ?? guarded[0] ?? reads.at(-1);
    // A write may also get a 403 for a quota.
    const witness = status === 401 && endpoint.baseline ? endpoint : read;
    if (!witness) return;
    const { plan, materials, sender, foreignIds } = this;
    const maySend = (other: Endpoint): boolean => this.maySend(other);
    // Its answers are not judged.
    const scene = new Scene({ plan, materials, sender, foreignIds, maySend, onStep: () => {} });
    await scene.play(baselineOf(witness));
    const last = scene.steps.at(-1);
    await scene.cleanUp();
    if (!last || last.status !== status) return;
    throw new Stop(
      "refused",
      `The server has stopped taking the credentials: ${escapeControls(last.endpoint.route)} worked before, and now answers ${answerText(last)}\n` +
        "Use a token that lasts longer, or give withBearer() a function that renews it. If an operation signs out, skip it.",
    );
  }
}
