// The patterns of a contract's `allow`.
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { Pattern } from "../../pattern/pattern.js";
import { Secrets } from "../../report/secrets.js";
import { type FieldRules, withFieldRules } from "../../utils/values/field-rules.js";
import type { BreachRecord } from "./record.js";

const OPEN: FieldRules = { allowsOthers: true };

export class Waivers {
  readonly #matchers: readonly FilledTemplate[];
  readonly #onUse: (index: number) => void;

  /** `onUse` is told each time that a waiver allows a breach. */
  constructor(patterns: readonly Pattern<unknown>[], onUse: (index: number) => void) {
    this.#matchers = patterns.map((pattern) => matcherOf(pattern) as FilledTemplate);
    this.#onUse = onUse;
  }

  get isEmpty(): boolean {
    return this.#matchers.length === 0;
  }

  /** All are asked, so that their order makes no difference to the counts. */
  allows(record: BreachRecord): boolean {
    const allowing = [...this.#matchers.entries()].filter(([, matcher]) => matches(matcher, record));
    for (const [index] of allowing) this.#onUse(index);
    return allowing.length > 0;
  }
}

export function waiverText(pattern: Pattern<unknown>): string {
  return (matcherOf(pattern) as FilledTemplate).print("whole", new Secrets());
}

/** It does not go through `evaluate`, since `restest update` must never widen a waiver. */
export function matches(matcher: FilledTemplate, record: BreachRecord): boolean {
  const copy = { ...record };
  return withFieldRules(new Map([[copy, OPEN]]), () => matcher.match(copy)) !== undefined;
}
