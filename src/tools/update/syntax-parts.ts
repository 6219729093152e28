import type { Element, Syntax } from "../../parser/ast.js";

/** The patterns that are written directly inside this one. */
export function subpatternsOf(syntax: Syntax): Syntax[] {
  const patterns = (elements: readonly Element[]): Syntax[] => elements.filter((element) => element.kind !== "rest");
  switch (syntax.kind) {
    case "binding":
    case "negation":
    case "guard":
      return syntax.pattern ? [syntax.pattern] : [];
    case "cast":
      return [syntax.type];
    case "alternatives":
    case "conjunction":
      return [...syntax.patterns];
    case "list":
    case "call":
      return patterns(syntax.elements);
    case "struct":
      return syntax.fields.map(({ pattern }) => pattern);
    case "generic":
      return [...syntax.parameters];
    case "literal":
    case "interpolation":
    case "regex":
    case "hole":
    case "name":
    case "range":
    case "inequality":
    case "todo":
      return [];
  }
}

/** The pattern and all that is inside it. */
export function allSubpatternsOf(syntax: Syntax): Syntax[] {
  const parts = [syntax];
  for (const part of parts) for (const inner of subpatternsOf(part)) parts.push(inner);
  return parts;
}
