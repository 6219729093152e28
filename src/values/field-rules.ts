/**
 * How an object wants its fields to be matched, where that differs from plain JSON. The rules travel on the object and
 * not with the pattern, so they also hold inside nested patterns and declared names.
 */
export interface FieldRules {
  /** Whether a pattern for the object may leave out `..`. */
  readonly allowsOthers: boolean;
  /** The object's own spelling of a key in a pattern. It has to leave a lower-case key as it is. */
  readonly spell?: (key: string) => string;
}

const FIELD_RULES = Symbol("restest.fieldRules");

export function fieldRulesOf(object: object): FieldRules | undefined {
  return Object.hasOwn(object, FIELD_RULES) ? (object as { [FIELD_RULES]: FieldRules })[FIELD_RULES] : undefined;
}

/** Runs a match with the rules on their objects. They come off afterwards, since a binding may hand an object out. */
export function withFieldRules<Result>(rules: ReadonlyMap<object, FieldRules>, match: () => Result): Result {
  for (const [object, value] of rules) Object.defineProperty(object, FIELD_RULES, { value, configurable: true });
  try {
    return match();
  } finally {
    for (const object of rules.keys()) Reflect.deleteProperty(object, FIELD_RULES);
  }
}
