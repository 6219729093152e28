// An entry of the build, which a test process loads only under `restest update`.
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FilledTemplate } from "../../../compiler/matcher.js";
import type { BindingRecord, Slots } from "../../../compiler/model.js";
import type { Caller, Recorder } from "../../../pattern/update-hook.js";
import { Secrets } from "../../../report/secrets.js";
import type { EntryPoint } from "../../../utils/errors/stack.js";
import { hasFields } from "../../../utils/values/kinds.js";
import { BRIEFING_FILE, type Briefing, type Entry, type Observation, type Origin, textOfSource } from "../protocol.js";
import type { Reason } from "../reasons.js";
import { credentialsForFiles, secretsOfValue } from "./credentials.js";
import { isExpectedFailure } from "./expected-failure.js";
import { mappedStack, positionsIn, rawStack } from "./frames.js";
import { Observer } from "./observer.js";
import type { Subject } from "./state.js";
import { Versions } from "./versions.js";

// Enough to get past a function that wraps `match`.
const ORIGIN_FRAMES = 3;
const CALLER_FRAMES = 30;

/** There is none if the folder has no briefing, as in the command's last run, or if the variable was set by hand. */
export function recorderFor(folder: string): Recorder | undefined {
  try {
    const briefing: Briefing = JSON.parse(readFileSync(join(folder, BRIEFING_FILE), "utf8"));
    return new FileRecorder(join(folder, `${randomUUID()}.jsonl`), briefing);
  } catch {
    return undefined;
  }
}

type Made = { readonly id: number; readonly origin: Origin };

class FileRecorder implements Recorder {
  readonly #file: string;
  readonly #versions: Versions;
  readonly #written = new Set<string>();
  readonly #madeAt = new Map<string, Made>();
  // Each call of `match` makes new slots, and `typed` keeps them.
  readonly #madeWith = new WeakMap<Slots, Made>();
  #isObserving = false;

  constructor(file: string, briefing: Briefing) {
    this.#file = file;
    this.#versions = new Versions(briefing);
  }

  made({ template: { source, scope }, slots }: FilledTemplate, entry: EntryPoint, namedHoles: unknown): void {
    const text = textOfSource(source);
    const stack = rawStack(entry, ORIGIN_FRAMES);
    let made = this.#madeAt.get(text + stack);
    if (!made) {
      const mapped = positionsIn(mappedStack(entry, ORIGIN_FRAMES));
      const frames = positionsIn(stack).map((raw, index) => ({ raw, mapped: mapped[index] ?? raw }));
      const givenHoles = hasFields(namedHoles) ? Object.keys(namedHoles) : [];
      made = {
        id: this.#madeAt.size,
        origin: { text, frames, givenHoles, hasDeclarations: scope.requiresDeclarations },
      };
      this.#madeAt.set(text + stack, made);
      this.#append(JSON.stringify({ kind: "made", origin: made.origin } satisfies Entry));
    }
    this.#madeWith.set(slots, made);
  }

  passed(matcher: FilledTemplate, value: unknown): void {
    const [, observations] = this.#observeCheck(matcher, {
      value,
      raw: value,
      credentials: new Secrets(),
      isMatch: true,
    });
    if (observations.length > 0) this.#write({ kind: "check", outcome: "passed", observations });
  }

  failed(
    matcher: FilledTemplate,
    value: unknown,
    caller: Caller,
    secrets = secretsOfValue(value),
  ): BindingRecord | undefined {
    const made = this.#madeWith.get(matcher.slots);
    if (!made) {
      this.refused("noPattern", caller);
      return undefined;
    }
    const credentials = credentialsForFiles(secrets, made.origin.givenHoles);
    const [bindings, observations] = this.#observeCheck(matcher, { value, raw: value, credentials });
    if (observations.length === 0) return undefined;
    const isExpected = isExpectedFailure(stackOf(caller), made.origin);
    const outcome = isExpected ? "expected" : bindings ? "carried on" : "failed";
    // A check may carry on only if the command will hear of it, or a wrong response would pass.
    return this.#write({ kind: "check", outcome, observations }) && !isExpected ? bindings : undefined;
  }

  refused(reason: Reason, caller: Caller): void {
    const stack = stackOf(caller);
    if (!isExpectedFailure(stack)) this.#write({ kind: "refusal", reason, position: positionsIn(stack)[0] });
  }

  #observeCheck(
    matcher: FilledTemplate,
    subject: Omit<Subject, "record">,
  ): [BindingRecord | undefined, Observation<number>[]] {
    // A function in a hole may run checks of its own, which were recorded when it was first called.
    if (this.#isObserving) return [undefined, []];
    this.#isObserving = true;
    const observations = new Map<string, Observation<number>>();
    try {
      return [this.#observe(matcher, subject, false, observations), [...observations.values()]];
    } catch {
      // A getter or a function threw, or the value has no end. The check goes on as it would without the command.
      return [undefined, []];
    } finally {
      this.#isObserving = false;
    }
  }

  #observe(
    matcher: FilledTemplate,
    subject: Omit<Subject, "record">,
    isNested: boolean,
    observations: Map<string, Observation<number>>,
  ): BindingRecord | undefined {
    const made = this.#madeWith.get(matcher.slots);
    const observeNested = (inner: FilledTemplate, part: Subject): BindingRecord | undefined =>
      this.#observe(inner, part, true, observations);
    if (!made) return subject.isMatch ? {} : matcher.match(subject.value);
    let bindings: BindingRecord | undefined;
    for (const version of this.#versions.of(matcher, made.origin.text)) {
      const observer = new Observer(version.matcher, { changedParts: version.changedParts, isNested, observeNested });
      const bound = observer.observe({ ...subject, isMatch: subject.isMatch && version.matcher === matcher });
      bindings ??= bound;
      const original = textOfSource(version.matcher.template.source);
      const observation = { origin: made.id, original, facts: observer.facts, obstacle: observer.obstacle };
      // What is in the way inside a nested pattern is listed once, as the hole that holds it.
      if (bound || !isNested) observations.set(JSON.stringify(observation), observation);
    }
    return bindings;
  }

  #write(entry: Entry): boolean {
    const line = JSON.stringify(entry);
    if (!this.#written.has(line) && this.#append(line)) this.#written.add(line);
    return this.#written.has(line);
  }

  /** Runners end their workers without warning, so nothing waits in a buffer. */
  #append(line: string): boolean {
    try {
      appendFileSync(this.#file, `${line}\n`, { mode: 0o600 });
      return true;
    } catch {
      // This process has outlived the command.
      return false;
    }
  }
}

function stackOf(caller: Caller): string {
  if (typeof caller !== "function") return String(caller.stack);
  const stack = mappedStack(caller, CALLER_FRAMES);
  // Bun drops the frame of a function that ends in a tail call, and then finds nothing above it.
  return positionsIn(stack).length > 0 ? stack : mappedStack(mappedStack, CALLER_FRAMES);
}
