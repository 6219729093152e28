// An entry of the build, which a test process loads only under `restest update`.
import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FilledTemplate } from "../../../compiler/matcher.js";
import type { BindingRecord, Slots } from "../../../compiler/model.js";
import type { Caller, FailedCheck, Recorder } from "../../../pattern/update-hook.js";
import { Secrets } from "../../../report/secrets.js";
import type { EntryPoint } from "../../../utils/errors/stack.js";
import { hasFields } from "../../../utils/values/kinds.js";
import type { ObstacleKind } from "../obstacle-kinds.js";
import {
  BRIEFING_FILE,
  type Briefing,
  type CheckFailure,
  type Entry,
  MARK_PREFIX,
  type Observation,
  type Origin,
  TRIES_FILE,
  type Try,
  textOfSource,
} from "../protocol.js";
import { credentialsForFiles, secretsOfValue } from "./credentials.js";
import { mappedStack, ownPositionsIn, positionsIn, rawStack } from "./frames.js";
import { markError, markMessage } from "./marks.js";
import { Observer } from "./observer.js";
import type { Observed } from "./state.js";
import { Versions } from "./versions.js";

// Enough to get past a function that wraps `match`.
const ORIGIN_FRAMES = 3;
const CALLER_FRAMES = 30;
// A loop may call a pattern a million times, and reading the stack is slow.
const MOST_TRIES = 10_000;

/** There is none if the folder has no briefing, as in the command's last run, or if the variable was set by hand. */
export function recorderFor(folder: string): Recorder | undefined {
  try {
    const briefing: Briefing = JSON.parse(readFileSync(join(folder, BRIEFING_FILE), "utf8"));
    return new FileRecorder(folder, briefing);
  } catch {
    return undefined;
  }
}

interface Made {
  readonly id: number;
  readonly origin: Origin;
}

/** What the patterns of one check found. */
interface Findings {
  /** What the mended pattern would bind, unless something is in the way of an edit. */
  bindings: BindingRecord | undefined;
  isOnlyTodo: boolean;
  readonly observations: Map<string, Observation<number>>;
}

class FileRecorder implements Recorder {
  readonly #file: string;
  readonly #triesFile: string;
  readonly #briefing: Briefing;
  readonly #versions: Versions;
  readonly #written = new Set<string>();
  readonly #madeAt = new Map<string, Made>();
  // Each call of `match` makes new slots, and `typed` keeps them.
  readonly #madeWith = new WeakMap<Slots, Made>();
  readonly #hosts = new Set<string>();
  #isObserving = false;
  #tries = 0;

  constructor(folder: string, briefing: Briefing) {
    this.#file = join(folder, `${randomUUID()}.jsonl`);
    this.#triesFile = join(folder, TRIES_FILE);
    this.#briefing = briefing;
    this.#versions = new Versions(briefing.rewritten);
  }

  made({ template: { source, scope }, slots }: FilledTemplate, entry: EntryPoint, namedHoles?: unknown): void {
    const text = textOfSource(source);
    const stack = rawStack(entry, ORIGIN_FRAMES);
    let made = this.#madeAt.get(text + stack);
    if (!made) {
      const mapped = positionsIn(mappedStack(entry, ORIGIN_FRAMES));
      const frames = positionsIn(stack).map((raw, index) => ({ raw, mapped: mapped[index] ?? raw }));
      const givenHoles = hasFields(namedHoles) ? Object.keys(namedHoles) : [];
      const origin = { text, frames, givenHoles, hasDeclarations: scope.requiresDeclarations };
      made = { id: this.#madeAt.size, origin };
      this.#madeAt.set(text + stack, made);
      append(this.#file, { kind: "made", origin });
    }
    this.#madeWith.set(slots, made);
  }

  sent(url: string): void {
    this.#hosts.add(new URL(url).host);
  }

  passed(matcher: FilledTemplate, value: unknown): void {
    const observed = { value, raw: value, credentials: new Secrets(), hosts: [...this.#hosts], isMatch: true };
    const observations = [...(this.#observeCheck(matcher, observed)?.observations.values() ?? [])];
    if (observations.length > 0) this.#write({ kind: "check", outcome: "passed", observations });
  }

  held(caller: Caller): void {
    if (!this.#isObserving && this.#tries++ < MOST_TRIES) append(this.#triesFile, [this.#callerOf(caller), true]);
  }

  failed(check: FailedCheck): BindingRecord | undefined {
    const { matcher, value, caller, error, secrets = secretsOfValue(value) } = check;
    const made = this.#madeWith.get(matcher.slots);
    if (!made) {
      this.refused("noPattern", caller, error);
      return undefined;
    }
    const credentials = credentialsForFiles(secrets, made.origin.givenHoles);
    const findings = this.#observeCheck(matcher, { value, raw: value, credentials, hosts: [...this.#hosts] });
    if (!findings) return undefined;

    const observations = [...findings.observations.values()];
    const failure = this.#failureOf(made, this.#callerOf(caller), findings);
    const outcome = this.#mayCarryOn(failure) ? "carried on" : "thrown";
    // A check may carry on only if the command will hear of it, or a wrong response would pass.
    const carriesOn = this.#write({ kind: "check", outcome, observations, failure }) && outcome === "carried on";
    append(this.#triesFile, [failure.caller, carriesOn]);
    if (carriesOn) return findings.bindings;
    if (check.isReworded) markMessage(error, failure.mark);
    else markError(error, failure.mark);
    return undefined;
  }

  refused(obstacle: ObstacleKind, caller: Caller, error: Error): void {
    const callers = ownPositionsIn(stackOf(caller));
    const mark = MARK_PREFIX + this.#digest([obstacle, callers]);
    this.#write({ kind: "refusal", obstacle, position: callers[0], mark });
    markError(error, mark);
  }

  #callerOf(caller: Caller): string {
    return this.#digest(ownPositionsIn(stackOf(caller)));
  }

  #failureOf({ origin }: Made, caller: string, { bindings, isOnlyTodo, observations }: Findings): CheckFailure {
    const check = this.#digest([origin.text, origin.frames[0]?.mapped, caller]);
    const mismatch = this.#digest(Array.from(observations.values(), ({ original, facts }) => [original, facts]));
    const mark = MARK_PREFIX + this.#digest([check, mismatch]);
    return { caller, check, mismatch, mark, isMendable: bindings !== undefined, isOnlyTodo };
  }

  #mayCarryOn({ check, mismatch, isMendable, isOnlyTodo }: CheckFailure): boolean {
    const { fillsTodos, failingChecks, expectedMismatches } = this.#briefing;
    if (!isMendable || expectedMismatches.includes(mismatch)) return false;
    return (isOnlyTodo && fillsTodos) || failingChecks.includes(check);
  }

  #observeCheck(matcher: FilledTemplate, observed: Omit<Observed, "record">): Findings | undefined {
    // A function in a hole may run checks of its own, which were recorded when it was first called.
    if (this.#isObserving) return undefined;
    this.#isObserving = true;
    const findings: Findings = { bindings: undefined, isOnlyTodo: true, observations: new Map() };
    try {
      findings.bindings = this.#observe(matcher, observed, false, findings);
      return findings;
    } catch {
      // A getter or a function threw, or the value has no end. The check goes on as it would without the command.
      return undefined;
    } finally {
      this.#isObserving = false;
    }
  }

  #observe(
    matcher: FilledTemplate,
    observed: Omit<Observed, "record">,
    isNested: boolean,
    findings: Findings,
  ): BindingRecord | undefined {
    const made = this.#madeWith.get(matcher.slots);
    if (!made) return observed.isMatch ? {} : matcher.match(observed.value);
    const observeNested = (inner: FilledTemplate, part: Observed): BindingRecord | undefined =>
      this.#observe(inner, part, true, findings);
    let bindings: BindingRecord | undefined;
    let isOnlyTodo = false;
    for (const version of this.#versions.of(matcher, made.origin.text)) {
      const observer = new Observer(version, { isNested, observeNested });
      const bound = observer.observe({ ...observed, isMatch: observed.isMatch && version === matcher });
      bindings ??= bound;
      isOnlyTodo ||= bound !== undefined && observer.isOnlyTodo;
      const original = textOfSource(version.template.source);
      const observation = { origin: made.id, original, facts: observer.facts, obstacle: observer.obstacle };
      // What is in the way inside a nested pattern is listed once, as the hole that holds it.
      if (bound || !isNested) findings.observations.set(JSON.stringify(observation), observation);
    }
    if (!isNested) findings.isOnlyTodo = isOnlyTodo;
    return bindings;
  }

  /** The salt keeps a printed mark from giving away a short credential among the facts. */
  #digest(data: unknown): string {
    const hash = createHash("sha256").update(this.#briefing.salt).update(JSON.stringify(data));
    return hash.digest("hex").slice(0, 10);
  }

  /** Writes an entry once, and returns whether the command will hear of it. */
  #write(entry: Entry): boolean {
    const key = JSON.stringify(entry);
    if (!this.#written.has(key) && append(this.#file, entry)) this.#written.add(key);
    return this.#written.has(key);
  }
}

/** Runners end their workers without warning, so nothing waits in a buffer. */
function append(file: string, line: Entry | Try): boolean {
  try {
    appendFileSync(file, `${JSON.stringify(line)}\n`, { mode: 0o600 });
    return true;
  } catch {
    // This process has outlived the command.
    return false;
  }
}

function stackOf(caller: Caller): string {
  if (typeof caller !== "function") return String(caller.stack);
  const stack = mappedStack(caller, CALLER_FRAMES);
  // Bun drops the frame of a function that ends in a tail call, and then finds nothing above it.
  return positionsIn(stack).length > 0 ? stack : mappedStack(mappedStack, CALLER_FRAMES);
}
