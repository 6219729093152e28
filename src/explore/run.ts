// Takes a run through its stages, and gathers what came of it.
import type { Context } from "../http/client/context.js";
import { checkerFor } from "../openapi/checker.js";
import type { Contract } from "../openapi/contract.js";
import { escapeControls } from "../utils/text/escape.js";
import { counted } from "../utils/text/plural.js";
import type { ExploreSettings } from "./options.js";
import type { Endpoint } from "./plan/endpoint.js";
import { type ExploreResult, FINDING_KINDS, type Finding } from "./result.js";
import { hidingApiKeys } from "./scenes/credentials.js";
import { Sender } from "./scenes/sender.js";
import { Stop } from "./scenes/stop.js";
import { Session } from "./session.js";
import { breakRules } from "./stages/break.js";
import { followLives, repeat } from "./stages/life.js";
import { reachAll } from "./stages/reach.js";
import { type Variation, vary } from "./stages/vary.js";
import { whyTurnedAway, whyUnreached } from "./text/advice.js";
import { findingMessage } from "./text/finding-text.js";
import { type Answers, paragraph, summaryText } from "./text/summary.js";
import { testCode } from "./text/test-code.js";

export interface Progress {
  readonly stage: string;
  readonly route: string;
  readonly requests: number;
  readonly findings: number;
}

export interface Hooks {
  /** Ends the run after a clean-up. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Outcome {
  readonly result: ExploreResult;
  /** The table, the findings and the notes. It is missing where `trouble` says all that there is to say. */
  readonly summary: string | undefined;
  /** Why the run proves nothing, or ended early. */
  readonly trouble: string | undefined;
}

export async function runExploration(
  api: Context,
  contract: Contract,
  settings: ExploreSettings,
  { signal, onProgress }: Hooks = {},
): Promise<Outcome> {
  const checker = checkerFor(contract);
  const discreet = hidingApiKeys(api, checker.operations.all);
  const session = new Session(new Sender(discreet, contract, settings.remote, signal), checker, settings);
  const onStage = (stage: string): void => {
    session.onProgress = ({ route }) =>
      onProgress?.({ stage, route, requests: session.sender.requests, findings: session.casebook.cases.length });
  };
  try {
    return await outcomeOf(session, await runStages(session, onStage));
  } catch (error) {
    const stop = error instanceof Stop ? error : undefined;
    await session.abort(stop);
    if (!stop) throw error;
    return outcomeOf(session, stop);
  }
}

async function runStages(session: Session, onStage: (stage: string) => void): Promise<Stop | undefined> {
  onStage("Reaching");
  if (session.settings.requests > 0) await reachAll(session);
  const turnedAway = whyTurnedAway(session);
  if (turnedAway) return new Stop("turned away", turnedAway);
  const reached = session.plan.endpoints.filter(({ baseline }) => baseline);

  onStage("Varying");
  for (const endpoint of reached) await repeat(endpoint, session);
  const variations = new Map<Endpoint, Variation>();
  for (const endpoint of reached) variations.set(endpoint, await vary(endpoint, session));

  onStage("Following");
  await followLives(variations, session);

  onStage("Breaking");
  const readsFirst = reached.toSorted((one, other) => Number(other.isRead) - Number(one.isRead));
  for (const endpoint of readsFirst) await breakRules(endpoint, variations.get(endpoint)?.breaks ?? [], session);
  return undefined;
}

async function outcomeOf(session: Session, stop: Stop | undefined): Promise<Outcome> {
  const { plan, notes, sender, settings } = session;
  const reached = plan.endpoints.filter(({ firstSuccess }) => firstSuccess);
  const isTurnedAway = stop?.reason === "turned away" || !sender.hasHeard;
  if (!stop) addClosingNotes(session);
  for (const { route, leftovers } of plan.endpoints) {
    if (leftovers > 0) notes.add(route, `Left ${counted(leftovers, "thing")} on the server that could not be deleted.`);
  }
  const order = new Map(plan.routes.map((route, index) => [route, index]));
  const result: ExploreResult = {
    seed: settings.seed,
    requests: sender.requests,
    operations: { total: plan.routes.length, reached: reached.length },
    // An error page that breaks the contract is no fault, if the request never came to the service.
    findings: isTurnedAway ? [] : await findingsOf(session, stop),
    notes: notes
      .list()
      .sort((one, other) => (order.get(one.operation ?? "") ?? -1) - (order.get(other.operation ?? "") ?? -1)),
  };
  const statuses = new Map(plan.endpoints.map((endpoint) => [endpoint.route, endpoint.statuses]));
  const answers: Answers = new Map(plan.routes.map((route) => [route, statuses.get(route) ?? new Map()]));
  const hasMoreToSay = !stop || stop.reason === "interrupted" || result.findings.length > 0;
  const trouble = troubleOf(session, stop, result)
    ?.split("\n")
    .flatMap((line) => paragraph(line, 0, 0))
    .join("\n");
  return { result, summary: hasMoreToSay ? summaryText(result, answers) : undefined, trouble };
}

function addClosingNotes(session: Session): void {
  for (const endpoint of session.plan.endpoints) {
    const hasOwnNote = (endpoint.isSkipped || endpoint.isAbandoned) && !endpoint.lastRefusal?.status;
    if (!endpoint.firstSuccess && !hasOwnNote)
      session.notes.add(endpoint.route, whyUnreached(endpoint, session).trim());
  }
  for (const name of session.materials.values.unused)
    session.notes.add(null, "No parameter or field took these `values`", name);
}

async function findingsOf({ casebook, sender, settings }: Session, stop: Stop | undefined): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const found of casebook.cases) {
    const { kind, step } = found.sighting.suspicion;
    // Its test would expect a refusal that only the dead credentials got.
    if (stop?.reason === "refused" && [401, 403].includes(step.status) && !step.parts.isAnonymous) continue;
    const test = testCode(found, sender, settings.values);
    findings.push({ kind, operation: step.endpoint.route, message: await findingMessage(found), test });
  }
  return findings.sort((one, other) => FINDING_KINDS.indexOf(one.kind) - FINDING_KINDS.indexOf(other.kind));
}

function troubleOf(
  { sender, lastHeardOf }: Session,
  stop: Stop | undefined,
  { operations }: ExploreResult,
): string | undefined {
  if (!stop)
    return operations.reached === 0
      ? "No operation answered with a 2xx, so nothing was tested. The notes say why."
      : undefined;
  if (stop.reason !== "down") return stop.message;
  const { origin } = sender.context.base;
  const reason = escapeControls(stop.message);
  if (!sender.hasHeard) return `The server at ${origin} is down: ${reason}.\nStart it, or check the URL.`;
  const route = escapeControls(lastHeardOf?.route ?? "");
  return `The server went down after ${route}, so the run ended there: ${reason}.\nStart it again, and mend or skip that operation.`;
}
