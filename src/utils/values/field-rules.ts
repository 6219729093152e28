/**
 * How an object wants its fields to be matched, where that differs from plain JSON. The rules travel on the object and
 * not with the pattern, so they also hold inside nested patterns and declared names.
 */
export interface FieldRules {
  /** Whether a pattern for the object may leave out `..`. */
  readonly allowsOthers: boolean;
  /** Whether `{}` still means that there are no fields at all, where it would otherwise check nothing. */
  readonly emptyMeansNone?: boolean;
  /** Converts a key in a pattern to the object's own spelling. It must leave a lower-case key unchanged. */
  readonly spell?: (key: string) => string;
  /**
   * For an object that always has the same keys: the error message for a pattern that would pass because some other key
   * is missing. Such a check could never fail.
   */
  readonly unknownKeyMessage?: (key: string) => string;
}

/** Registered, so that copies of this library recognise each other's responses. */
export const FIELD_RULES: unique symbol = Symbol.for("restest.fieldRules");

export function fieldRulesOf(object: object): FieldRules | undefined {
  return FIELD_RULES in object ? (object[FIELD_RULES] as FieldRules) : undefined;
}

/** Runs a match with the rules attached. They are removed afterwards, because a binding may return such an object. */
export function withFieldRules<Result>(rules: ReadonlyMap<object, FieldRules>, match: () => Result): Result {
  for (const [object, value] of rules) Object.defineProperty(object, FIELD_RULES, { value, configurable: true });
  try {
    return match();
  } finally {
    for (const object of rules.keys()) Reflect.deleteProperty(object, FIELD_RULES);
  }
}
