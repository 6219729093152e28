// What `restest/strict` adds: a warning is a `PatternError`.
import type { FilledTemplate } from "../compiler/matcher.js";
import type { Template } from "../compiler/template.js";
import { findWarnings } from "../compiler/warnings/find-warnings.js";
import { fixOf, type Warning } from "../compiler/warnings/warning.js";
import { PatternError } from "../lexer/pattern-error.js";
import { hasFields } from "../utils/values/kinds.js";

const knownWarnings = new WeakMap<Template, readonly Warning[]>();

/** Throws for the first warning that applies. `namedHoles` is the object that the call form was given. */
export function denyWarnings({ template, slots }: FilledTemplate, namedHoles?: unknown): void {
  const { root, source } = template;
  let warnings = knownWarnings.get(template);
  if (!warnings) {
    warnings = findWarnings(root, source);
    knownWarnings.set(template, warnings);
  }
  for (const warning of warnings) {
    const given = hasFields(namedHoles) ? Object.keys(namedHoles) : [];
    if (warning.appliesTo?.({ given, slots }) === false) continue;
    throw new PatternError({ source, span: warning.span }, warning.problem, fixOf(warning, source));
  }
}
