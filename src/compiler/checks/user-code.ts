// Checks that run users' code: predicates, Standard Schemas and asymmetric matchers.
import { types } from "node:util";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { escapeControls } from "../../utils/text/escape.js";
import type { Redactor } from "../../utils/text/redactor.js";
import { REDACTED } from "../../utils/text/redactor.js";
import { describeThrown, isThenable, kindOf } from "../../utils/values/kinds.js";
import { type Leaf, REJECTED } from "../model.js";
import { attempt, Thrown } from "../runtime/exceptions.js";

interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): unknown;
  toAsymmetricMatcher?(): string;
}

const LONGEST_SHOWN_FUNCTION = 60;
const LITERAL_IN_SOURCE = /(["'`])((?:(?!\1)[^\\]|\\.)*)\1|\b\d{4,}\b/g;
const LAST_WORD = /[\w$]+(?=\W*$)/;

export function isStandardSchema(candidate: unknown): candidate is StandardSchemaV1 {
  return typeof (candidate as Partial<StandardSchemaV1> | null | undefined)?.["~standard"]?.validate === "function";
}

export function isAsymmetricMatcher(candidate: object): candidate is AsymmetricMatcher {
  return typeof (candidate as Partial<AsymmetricMatcher>).asymmetricMatch === "function";
}

export function predicateCheck(predicate: (value: unknown) => unknown, site: Site): Leaf {
  return answering(predicate, site, (redactor) => {
    const source = Function.prototype.toString.call(predicate).replace(/\s+/g, " ");
    const name = typeof predicate.name === "string" ? predicate.name : "";
    if (name !== "") return name;
    return source.length > LONGEST_SHOWN_FUNCTION ? "function" : redactSource(source, redactor);
  });
}

export function asymmetricCheck(matcher: AsymmetricMatcher, site: Site): Leaf {
  // Jest's own matchers return `value && …`, so the result need not be a boolean. Only a promise is refused.
  const ask = (value: unknown): unknown => {
    const answer = matcher.asymmetricMatch(value);
    return isThenable(answer) ? answer : Boolean(answer);
  };
  return answering(ask, site, (redactor) => {
    const name = attempt(() => matcher.toAsymmetricMatcher?.() ?? String(matcher), undefined);
    const detail = sampleText((matcher as { sample?: unknown }).sample, redactor);
    const text = typeof name === "string" && !name.startsWith("[object") ? name + detail : "asymmetric matcher";
    return redactor?.scrubKnown(text) ?? text;
  });
}

/** A function may compare a credential with a literal, as in `(user) => user.password === "…"`. */
function redactSource(source: string, redactor?: Redactor): string {
  if (!redactor) return source;
  const redactLiteral = (literal: string, mark = "", content = literal, index = 0): string => {
    const compared = redactor.isUnderSecret ? undefined : LAST_WORD.exec(source.slice(0, index))?.[0];
    return mark + (compared ? redactor.at(compared) : redactor).redact(content) + mark;
  };
  return redactor.scrubKnown(source.replace(LITERAL_IN_SOURCE, redactLiteral));
}

function sampleText(sample: unknown, redactor?: Redactor): string {
  if (types.isRegExp(sample)) return ` ${sample}`;
  const redactors = new Map<unknown, Redactor | undefined>();
  function redactPart(this: unknown, key: string, part: unknown): unknown {
    const outer = redactors.get(this);
    const here = outer && !Array.isArray(this) ? outer.at(key) : (outer ?? redactor);
    if (typeof part === "string") return here?.redact(part) ?? part;
    redactors.set(part, here);
    return typeof part !== "function" && here?.hidesWhole(part) ? REDACTED : part;
  }
  const text = attempt(() => JSON.stringify(sample, redactPart), undefined);
  return typeof text === "string" ? ` ${text}` : "";
}

function answering(ask: (value: unknown) => unknown, site: Site, describe: (redactor?: Redactor) => string): Leaf {
  return {
    kind: "leaf",
    runsUserCode: true,
    test(value): boolean {
      const answer = attempt(ask, value);
      if (typeof answer === "boolean") return answer;
      if (answer instanceof Thrown) return false;
      refuseAsync(answer, site, "function");
      const problem = `The function in this hole returned ${kindOf(answer)}, not a boolean`;
      throw new PatternError(
        site,
        problem,
        "Return `true` for a value that matches and `false` for one that does not.",
      );
    },
    note(value): string | undefined {
      const answer = attempt(ask, value);
      return answer instanceof Thrown ? `it threw ${describeThrown(answer.thrown)}` : undefined;
    },
    print: (_position, redactor) => `\${${escapeControls(describe(redactor))}}`,
  };
}

export function schemaCheck(schema: StandardSchemaV1, site: Site): Leaf {
  const validate = (value: unknown): StandardSchemaV1.Result<unknown> => {
    const result = attempt((input) => validateAtOnce(schema, input), value);
    if (result instanceof Thrown) return { issues: [{ message: `it threw ${describeThrown(result.thrown)}` }] };
    refuseAsync(result, site, "schema");
    return result as StandardSchemaV1.Result<unknown>;
  };
  return {
    kind: "leaf",
    runsUserCode: true,
    rule: { kind: "schema", schema },
    test: (value) => !validate(value).issues,
    convert(value): unknown {
      const result = validate(value);
      return result.issues ? REJECTED : result.value;
    },
    issues: (value) => validate(value).issues ?? [],
    print: () => printSchema(schema),
  };
}

/**
 * When a Zod schema throws, Zod retries it asynchronously. Calling its own `safeParse` tells that case apart from a
 * schema that really is asynchronous.
 */
function validateAtOnce(schema: StandardSchemaV1, value: unknown): unknown {
  const { validate, vendor } = schema["~standard"];
  const result = validate.call(schema["~standard"], value);
  if (vendor !== "zod" || !isThenable(result)) return result;
  result.then(undefined, () => {});
  try {
    (schema as { safeParse?(value: unknown): unknown }).safeParse?.(value);
  } catch (thrown) {
    if (!/parseAsync/.test(describeThrown(thrown))) throw thrown;
  }
  return result;
}

export function printSchema(schema: StandardSchemaV1): string {
  return `\${${escapeControls(String(schema["~standard"].vendor))} schema}`;
}

function refuseAsync(answer: unknown, site: Site, author: string): void {
  if (!isThenable(answer)) return;
  // Nobody will await it, and its rejection must not end the process.
  answer.then(undefined, () => {});
  const fix = "Patterns match at once. Bind the value, and await the check after the match.";
  throw new PatternError(site, `This ${author} answered with a promise`, fix);
}
