// A tool that reads source cannot run `patterns({ … })`, so it does not know what a declared name means. The analysis
// assumes nothing about a hole, and a hole can stand wherever a name can, so such names are replaced by holes.

import { builtInConstants, isCapitalised, RESERVED } from "../../compiler/analysis/vocabulary.js";
import { formNamed } from "../../compiler/forms/table.js";
import type { Element, Hole, Name, Syntax } from "../../parser/ast.js";

/** The declared names of a `match`, as far as they can be read from the file. */
export interface KnownNames {
  readonly declared: readonly string[];
  /** Whether there can be no others. */
  readonly isComplete: boolean;
  /** Whether a struct's or an enum's name has to be declared. */
  readonly requiresDeclarations: boolean;
}

/** What plain `match` knows. */
export const NO_NAMES: KnownNames = { declared: [], isComplete: true, requiresDeclarations: false };

interface Masked {
  readonly syntax: Syntax;
  readonly standIns: ReadonlySet<Hole>;
  /** Words that are bindings unless they are declared. */
  readonly possibleNames: ReadonlySet<string>;
}

/**
 * Where a name stands. As a `pattern` it may be a binding, as a `type` it may convert the value, and as the `argument`
 * of a generic type it may do either. As a `test`, under `!` or in a range, it does neither.
 */
type Role = "pattern" | "type" | "argument" | "test";

export function maskNames(root: Syntax, known: KnownNames): Masked {
  const standIns = new Set<Hole>();
  const possibleNames = new Set<string>();

  const maskName = (name: Name, role: Role): Name | Hole => {
    if (!mayBeDeclared(name, role, known)) return name;
    const key = name.path.join("::");
    const mayBind = (role === "pattern" || role === "argument") && name.path.length === 1 && !isCapitalised(key);
    if (mayBind && !known.declared.includes(key)) possibleNames.add(key);
    const hole: Hole = { kind: "hole", key, span: name.span };
    standIns.add(hole);
    return hole;
  };

  // The cast is safe: only a name changes its kind, to a hole, and the AST allows a hole wherever it allows a name.
  const mask = <Part extends Element | undefined>(part: Part, role: Role): Part =>
    (part && maskNode(part, role)) as Part;

  const maskNode = (node: Element, role: Role): Element => {
    const each = <Part extends Element>(parts: readonly Part[]): Part[] => parts.map((part) => mask(part, role));
    switch (node.kind) {
      case "name":
        return maskName(node, role);
      case "binding":
        return { ...node, pattern: mask(node.pattern, role) };
      case "guard":
        return { ...node, pattern: mask(node.pattern, role) };
      case "negation":
        return { ...node, pattern: mask(node.pattern, "test") };
      case "inequality":
        return { ...node, operand: mask(node.operand, "test") };
      case "cast":
        return { ...node, type: mask(node.type, "type") };
      case "range":
        return { ...node, from: mask(node.from, "test"), to: mask(node.to, "test") };
      case "alternatives":
      case "conjunction":
        return { ...node, patterns: each(node.patterns) };
      case "list":
        return { ...node, elements: each(node.elements) };
      case "call":
        return { ...node, head: mask(node.head, "type"), elements: each(node.elements) };
      case "generic":
        return { ...node, parameters: node.parameters.map((part) => mask(part, role === "type" ? "argument" : role)) };
      case "struct": {
        const fields = node.fields.map((field) => ({ ...field, pattern: mask(field.pattern, role) }));
        return { ...node, head: mask(node.head, "type"), fields };
      }
      case "literal":
      case "interpolation":
      case "regex":
      case "hole":
      case "todo":
      case "rest":
        return node;
    }
  };

  return { syntax: mask(root, "pattern"), standIns, possibleNames };
}

function mayBeDeclared({ path }: Name, role: Role, { declared, isComplete }: KnownNames): boolean {
  const [word = "", owner] = path.toReversed();
  if (owner !== undefined) {
    if (declared.includes(owner)) return true;
    const constants = builtInConstants(owner);
    if (constants) return !isComplete && !RESERVED.has(owner) && !Object.hasOwn(constants, word);
    if (owner === "Option" || owner === "Result") return false;
    return !isComplete || (!isCapitalised(owner) && declared.includes(word));
  }
  if (declared.includes(word)) return true;
  // If users declare their own `Uuid`, it still matches strings, so it matters only where it could convert one.
  return (
    !isComplete && !RESERVED.has(word) && (role === "type" || role === "argument" || formNamed(word)?.kind !== "word")
  );
}
