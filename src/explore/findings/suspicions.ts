// What counts as a finding. Each step is judged by the contract, on what was really sent.
import { responseFor } from "../../http/results/from-exchange.js";
import type { DocumentChecker, Judgement } from "../../openapi/checker.js";
import { placeOf as placeInDocument } from "../../openapi/lowering/description.js";
import type { DescribedDeparture } from "../../openapi/waivers/causes.js";
import type { BreachRecord } from "../../openapi/waivers/record.js";
import { valueAt } from "../drafts/draft.js";
import { isIdName, keyOf } from "../plan/names.js";
import type { Finding } from "../result.js";
import { credentialsIn } from "../scenes/credentials.js";
import { isEndless } from "../scenes/sender.js";
import { type Origin, routeOf, type Step, succeeded, targetOriginOf } from "../scenes/step.js";

/** A finding that has yet to be shrunk and confirmed. */
export interface Suspicion {
  readonly kind: Finding["kind"];
  readonly step: Step;
  /** With the kind and the operation, it tells whether a later try shows the same. */
  readonly detail: string;
  /** What a waiver is matched against. */
  readonly record: BreachRecord;
  readonly departure?: DescribedDeparture;
  /** For what is still there after its deletion, the read from before that. */
  readonly earlierRead?: Step;
}

export interface Verdict {
  readonly suspicions: readonly Suspicion[];
  /** How the request departs from the document. */
  readonly requestDepartures: readonly DescribedDeparture[];
  readonly hasUndocumentedStatus: boolean;
}

const NO_DEPARTURES: Judgement = { operation: undefined, request: [], response: [] };

/** `steps` are those of its scene. Throws a `DocumentError` for a flaw in the part of the document that it needs. */
export function judge(step: Step, steps: readonly Step[], checker: DocumentChecker): Verdict {
  const { received } = step.exchange;
  const response = received && responseFor(received);
  if (response) checker.cover(response);
  const judgement = response ? checker.judge(response) : NO_DEPARTURES;
  // A made-up value may spell another operation's path, as "me" does in `/users/{id}`.
  const isElsewhere = response !== undefined && judgement.operation?.route !== step.endpoint.route;
  const { request, response: departures } = isElsewhere ? NO_DEPARTURES : judgement;
  const isAllowed = ({ record }: Pick<Suspicion, "record">): boolean => checker.waivers.allows(record);
  const status = departures.find(({ record }) => record.kind === "status");

  const failures = failed(step);
  const accepted = acceptedRules(step, request);
  // A response that repeats what should have been refused is no second fault.
  const breaches = failures.length + accepted.length > 0 ? [] : departures.filter((one) => one !== status);
  const others = isElsewhere ? [] : [...unprotected(step), ...lost(step, steps)];
  const all = [...failures, ...accepted, ...breaches.map((departure) => breach(step, departure)), ...others];
  return {
    suspicions: all.filter((suspicion) => !isAllowed(suspicion)),
    requestDepartures: request,
    hasUndocumentedStatus: status !== undefined && failures.length === 0 && !isAllowed(status),
  };
}

function suspicionOf(kind: Exclude<Finding["kind"], "breach" | "accepted">, step: Step, detail: string): Suspicion {
  const record = { operation: step.endpoint.route, status: step.status || null, kind, at: null };
  return { kind, step, detail, record };
}

function failed(step: Step): Suspicion[] {
  const { status, exchange, endpoint } = step;
  if (exchange.problem) {
    const detail = exchange.problem.code === "TIMEOUT" ? "timeout" : "broken";
    return isEndless(exchange, endpoint) ? [] : [suspicionOf("no-response", step, detail)];
  }
  const isPlanned = (status === 501 || status === 503) && endpoint.lists(status);
  return status >= 500 && !isPlanned ? [suspicionOf("server-error", step, String(status))] : [];
}

function breach(step: Step, departure: DescribedDeparture): Suspicion {
  const { record, failure, cause, path } = departure;
  const place = failure && placeInDocument(failure);
  // One schema's fault shows in every operation that returns it, and one error page in every operation.
  const where = place
    ? `${place} ${path.findLast((key) => typeof key === "string")}`
    : `${step.status < 400 ? record.operation : "any"} ${record.status} ${record.at}`;
  return { kind: "breach", step, detail: `${record.kind} ${cause} ${where}`, record, departure };
}

/** Where a type is wrong, a server may have converted the value, so nothing follows about the other rules. */
function acceptedRules(step: Step, departures: readonly DescribedDeparture[]): Suspicion[] {
  if (!succeeded(step) || step.changes.some(({ isOftenTolerated }) => isOftenTolerated)) return [];
  // A form has no way to write an empty array, so a valid value may come out as a missing field.
  if (!step.endpoint.sendsJson && !step.changes.some(({ breaks }) => breaks)) return [];
  const inBody = departures.filter(({ path }) => path[0] === "body");
  if (inBody.some(({ cause }) => cause === "type" || cause === "malformed")) return [];
  const broken = inBody.filter(({ cause, path }) => cause === "value" || (cause === "missing" && path.length > 1));
  return broken.map((departure) => {
    const { record } = departure;
    return { kind: "accepted", step, detail: String(record.at), record, departure };
  });
}

function unprotected(step: Step): Suspicion[] {
  const { endpoint, exchange } = step;
  const { first, context } = exchange.chain;
  // A browser sends its OPTIONS without credentials, so servers have to answer that.
  if (!succeeded(step) || !endpoint.demandsCredentials || endpoint.method === "OPTIONS") return [];
  if (first.headers.authorization !== undefined) return [];
  // A certificate or a dispatcher may bring credentials that no request shows.
  const mayBeUnseen = context.dispatcher || endpoint.operation.security.flat().some(({ key }) => key === undefined);
  const { headers, query } = credentialsIn(first, endpoint, context);
  return mayBeUnseen || headers.length + query.length > 0 ? [] : [suspicionOf("unprotected", step, "")];
}

function lost(step: Step, steps: readonly Step[]): Suspicion[] {
  const { endpoint, status, purpose } = step;
  const origin = targetOriginOf(step);
  if (endpoint.method !== "GET" || !endpoint.isItem || purpose !== "move" || !origin?.isOwn) return [];
  const before = steps.slice(0, steps.indexOf(step));
  const lastWrite = before.findLast(
    (earlier) => !earlier.endpoint.isRead && (succeeded(earlier) || earlier.status >= 500),
  );
  if (!lastWrite) return [];
  if (status === 404)
    return lastWrite === origin.step && hasToBeThere(step, origin) ? [suspicionOf("lost", step, "created")] : [];

  const isSamePath = (other: Step): boolean => routeOf(other) === routeOf(step);
  const wasDeleted =
    lastWrite.endpoint.method === "DELETE" && [200, 204].includes(lastWrite.status) && isSamePath(lastWrite);
  if (status !== 200 || !wasDeleted) return [];
  const earlierRead = before[before.indexOf(lastWrite) - 1];
  const isUnchanged =
    earlierRead?.endpoint === endpoint &&
    isSamePath(earlierRead) &&
    earlierRead.status === 200 &&
    textOf(earlierRead) === textOf(step);
  return isUnchanged ? [{ ...suspicionOf("lost", step, "deleted"), earlierRead }] : [];
}

/** Whether the 404 can have no other reason, such as a wrong guess at the id, or a thing that has expired. */
function hasToBeThere(read: Step, { step: creation, access, isLinked }: Origin): boolean {
  const { target, firstSuccess } = read.endpoint;
  const name = target?.name ?? "";
  const isPlainId = /^[\w-]+$/.test(String(valueAt(read.parts, ["path", name])));
  const isPlainRead = read.changes === creation.changes || read.changes.length === 0;
  const mayNotLast = creation.changes.some(
    ({ label, at }) => ["past", "leap day", "any"].includes(label) || at[0] !== "body",
  );
  const hasMadeIt = creation.status === 201 || (creation.status === 200 && creation.changes.length === 0);
  if (!isPlainId || !isPlainRead || mayNotLast || !hasMadeIt) return false;
  if (isLinked || (firstSuccess && targetOriginOf(firstSuccess)?.step.endpoint === creation.endpoint)) return true;

  const location = creation.exchange.received?.head.last("location");
  if (location?.replace(/\/$/, "").endsWith(routeOf(read))) return true;
  if (creation.endpoint.collection !== target?.collection) return false;
  if (!access) return creation.endpoint.isItem;
  const field = access.kind === "body" ? String(access.at.at(-1)) : "";
  return keyOf(field) === keyOf(name) || (isIdName(field) && isIdName(name));
}

function textOf({ exchange }: Step): string | undefined {
  return exchange.received?.text;
}
