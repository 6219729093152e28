// Takes a breach apart into its mismatches, each with the record that waivers are asked about.
import { containerFailure, type Failure, type Key, MOST_MISMATCHES } from "../../compiler/failure.js";
import type { Breach } from "../../http/model/contract-checker.js";
import { printStep } from "../../parser/print.js";
import type { BreachRecord } from "./record.js";

/** One mismatch of a breach. */
export interface Departure {
  readonly record: BreachRecord;
  /** With the real indexes. For a request it starts with the part, and for a response's header with its name. */
  readonly path: readonly Key[];
  readonly failure: Failure | undefined;
}

/** What all the records of one response share. */
export type Occasion = Pick<BreachRecord, "operation" | "status">;

export function departuresOf(breach: Breach, occasion: Occasion): Departure[] {
  const departures: Departure[] = [];
  withoutAllowed(breach, occasion, (departure) => departures.push(departure) > 0);
  return departures;
}

/** What is left of a breach once the allowed mismatches are taken out. */
export function withoutAllowed(
  breach: Breach,
  occasion: Occasion,
  isAllowed: (departure: Departure) => boolean,
): Breach | undefined {
  const { kind, evidence } = breach;
  if (evidence.kind !== "failure") {
    const value = evidence.kind === "undecodable" ? evidence.text : valueOfWhole(breach);
    const record = recordOf(occasion, kind, evidence.kind === "undecodable" ? "$" : null, value);
    return isAllowed({ record, path: [], failure: undefined }) ? undefined : breach;
  }
  const whole = evidence.explain();
  const left = pruned(whole, (failure, path) => {
    const record = recordOf(occasion, kind, placeText(kind, path).join(""), failure.value);
    return isAllowed({ record, path, failure });
  });
  if (left) return left === whole ? breach : evidence.narrowedTo(left);
  // Past this many the search stops, so the rest of the value has not been checked.
  return whole.count >= MOST_MISMATCHES ? breach : undefined;
}

/** The pieces of a record's `at`: where it starts, and then one for each key of the path. */
export function placeText(kind: BreachRecord["kind"], path: readonly Key[]): string[] {
  const steps = path.map((key) => (typeof key === "number" ? "[*]" : printStep(key)));
  if (kind === "header") return ["header", `.${path[0]}`, ...steps.slice(1)];
  if (kind !== "request") return ["$", ...steps];
  const [part, name] = path;
  if (part === "body") return ["", "$", ...steps.slice(1)];
  return name === undefined ? ["", String(part)] : ["", String(part), `.${name}`, ...steps.slice(2)];
}

function recordOf(occasion: Occasion, kind: BreachRecord["kind"], at: string | null, value: unknown): BreachRecord {
  return value === undefined ? { ...occasion, kind, at } : { ...occasion, kind, at, value };
}

/** The operation and the status have fields of their own. */
function valueOfWhole({ kind, evidence }: Breach): unknown {
  const hasValue = kind === "media-type" || kind === "extra-body";
  return hasValue && evidence.kind === "mismatch" ? evidence.mismatch.actual : undefined;
}

interface Visit {
  readonly failure: Failure;
  readonly key: Key | undefined;
  readonly parent: Visit | undefined;
  readonly kept: [Key, Failure][];
  isChanged: boolean;
}

/** This uses a list, because a recursive schema can fail thousands of levels down. */
function pruned(root: Failure, isAllowed: (failure: Failure, path: Key[]) => boolean): Failure | undefined {
  const visits: Visit[] = [{ failure: root, key: undefined, parent: undefined, kept: [], isChanged: false }];
  const allowed = new Set<Visit>();
  for (const visit of visits) {
    if (visit.failure.reason && isAllowed(visit.failure, pathOf(visit))) allowed.add(visit);
    for (const [key, failure] of visit.failure.children)
      visits.push({ failure, key, parent: visit, kept: [], isChanged: false });
  }
  let left: Failure | undefined;
  for (const visit of visits.reverse()) {
    const { failure, key, parent } = visit;
    left = visit.isChanged || allowed.has(visit) ? rebuilt(visit, allowed.has(visit)) : failure;
    if (parent && left !== failure) parent.isChanged = true;
    if (left) parent?.kept.push([key as Key, left]);
  }
  return left;
}

function rebuilt({ failure, kept }: Visit, dropsReason: boolean): Failure | undefined {
  const reason = dropsReason ? undefined : failure.reason;
  const left = containerFailure(failure.value, failure.expected, new Map(kept.reverse()), { ...failure, reason });
  return left && { ...left, remark: failure.remark };
}

function pathOf(visit: Visit): Key[] {
  const path: Key[] = [];
  for (let step = visit; step.parent; step = step.parent) path.push(step.key as Key);
  return path.reverse();
}
