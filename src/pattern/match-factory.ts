// Makes a `match` for a scope of names, with its caches.
import type { Scope } from "../compiler/analysis/scope.js";
import { TextCache } from "../compiler/cache.js";
import { fill } from "../compiler/fill.js";
import { matcherOf } from "../compiler/holes.js";
import type { FilledTemplate, HoleValues } from "../compiler/matcher.js";
import { declare } from "../compiler/names/declarations.js";
import { compile, type Template } from "../compiler/template.js";
import { PatternError } from "../lexer/pattern-error.js";
import { templateSource } from "../lexer/source.js";
import type { Match } from "../types/match.js";
import { blameCaller, type EntryPoint } from "../utils/errors/stack.js";
import { didYouMean } from "../utils/text/nearest.js";
import { type Fields, hasFields, isPlainObject, kindOf } from "../utils/values/kinds.js";
import { createPattern } from "./create.js";
import type { Pattern } from "./pattern.js";
import { isUpdating, recorder } from "./update-hook.js";

/** A compiled template. If it has no holes, its pattern is always the same and is cached with it. */
interface Compiled {
  readonly template: Template;
  readonly pattern: Pattern | undefined;
}

/** A further check of each pattern as it is made. It throws to refuse one. */
type Review = (matcher: FilledTemplate, namedHoles?: unknown) => void;

export function matchIn(scope: Scope, review?: Review): Match {
  const byCallSite = new WeakMap<object, Compiled>();
  const byText = new TextCache<Compiled>();

  const compileTag = (strings: TemplateStringsArray): Compiled => {
    if (!Array.isArray(strings?.raw)) {
      throw new TypeError(
        `match takes pattern text, but got ${kindOf(strings)}. To compare with a value, write match\`\${value}\`.`,
      );
    }
    const compiled = compiledOf(compile(templateSource(strings.raw), scope));
    // JavaScript freezes a tagged template's strings. An array built by hand could change, so it is not cached.
    if (Object.isFrozen(strings)) byCallSite.set(strings, compiled);
    return compiled;
  };

  const compileText = (text: string): Compiled => {
    const compiled = compiledOf(compile({ text }, scope));
    byText.set(text, compiled);
    return compiled;
  };

  function match(text: TemplateStringsArray | string, ...holes: unknown[]): Pattern {
    try {
      const isTag = typeof text !== "string";
      const { template, pattern } = isTag
        ? (byCallSite.get(text) ?? compileTag(text))
        : (byText.get(text) ?? compileText(text));
      const made = pattern ?? createPattern(fill(template, isTag ? holes : namedHoles(template, holes[0])));
      review?.(matcherOf(made) as FilledTemplate, isTag ? undefined : holes[0]);
      if (isUpdating) recorder()?.made(matcherOf(made) as FilledTemplate, match, isTag ? undefined : holes[0]);
      return made;
    } catch (error) {
      throw blamed(error, match);
    }
  }
  match.extend = extenderOf(scope, review);
  return match as unknown as Match;
}

export function extenderOf(scope: Scope, review?: Review): (definitions: unknown) => Match {
  return function extend(definitions: unknown): Match {
    try {
      const onText = (matcher: FilledTemplate): void => {
        review?.(matcher);
        if (isUpdating) recorder()?.made(matcher, extend);
      };
      if (isPlainObject(definitions)) return matchIn(declare(definitions, scope, onText), review);
      throw new TypeError(
        `Names are declared in an object, as in patterns({ User: schema }), but this is ${kindOf(definitions)}`,
      );
    } catch (error) {
      throw blamed(error, extend);
    }
  };
}

function compiledOf(template: Template): Compiled {
  // `restest update` tells equal texts apart by where each was made, so there every call makes a pattern of its own.
  return {
    template,
    pattern: template.holes.length === 0 && !isUpdating ? createPattern(fill(template, [])) : undefined,
  };
}

/** Copies the values of the named holes, because the caller's object may change before a report is printed. */
function namedHoles({ holes, source }: Template, given: unknown): HoleValues {
  const offered: Fields = hasFields(given) ? given : {};
  const values: Record<string, unknown> = Object.create(null);
  for (const { key, span } of holes) {
    if (!Object.hasOwn(offered, key)) {
      const fix =
        didYouMean(String(key), Object.keys(offered)) ??
        `A key with a \`$\` goes in quotes. In code, a hole is filled by match(text, { ${key} }).`;
      throw new PatternError({ source, span }, `No value was given for \`$${key}\``, fix);
    }
    values[key] = offered[key];
  }
  return values;
}

function blamed(error: unknown, entry: EntryPoint): unknown {
  return error instanceof PatternError || error instanceof TypeError ? blameCaller(error, entry) : error;
}
