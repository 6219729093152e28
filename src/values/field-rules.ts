/**
 * How an object wants its fields to be matched, where that differs from plain JSON. The rules travel on the object and
 * not with the pattern, so they also hold inside nested patterns and declared names.
 */
export interface FieldRules {
  /** Whether a pattern for the object may leave out `..`. */
  readonly allowsOthers: boolean;
  /** Converts a key in a pattern to the object's own spelling. It must leave a lower-case key unchanged. */
  readonly spell?: (key: string) => string;
}

const FIELD_RULES = Symbol("restest.fieldRules");

export function fieldRulesOf(object: object): FieldRules | undefined {
  return Object.hasOwn(object, FIELD_RULES) ? (object as { [FIELD_RULES]: FieldRules })[FIELD_RULES] : undefined;
}

/**
 * Attaches the rules for the duration of a match. They are removed afterwards, since a binding may expose the object.
 */
export function withFieldRules<Result>(rules: ReadonlyMap<object, FieldRules>, match: () => Result): Result {
  for (const [object, value] of rules) Object.defineProperty(object, FIELD_RULES, { value, configurable: true });
  try {
    return match();
  } finally {
    for (const object of rules.keys()) Reflect.deleteProperty(object, FIELD_RULES);
  }
}
