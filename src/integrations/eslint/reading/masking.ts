// A linter cannot run `patterns({ … })`. A hole can stand wherever a declared name can, and analysis assumes nothing
// about one, so each name that is or may be declared is replaced by a hole.
import { builtInConstants, isCapitalised, RESERVED } from "../../../compiler/analysis/vocabulary.js";
import { FORMATS } from "../../../compiler/checks/formats.js";
import type { Element, Hole, Name, Syntax } from "../../../parser/ast.js";

/** What the text of a file shows of the names that a `match` knows. */
export interface KnownNames {
  readonly declared: readonly string[];
  /** Whether there can be no others. */
  readonly isComplete: boolean;
  /** Whether a struct's or an enum's name has to be declared. */
  readonly isStrict: boolean;
}

export interface Masked {
  readonly syntax: Syntax;
  readonly standIns: ReadonlySet<Hole>;
  /** Words that are bindings unless they are declared. */
  readonly possibleNames: ReadonlySet<string>;
}

/** A name may bind as a `pattern`, may convert as a `type`, may do either as a type's `argument`, or is only a `test`. */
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

  // Each kind of node stays what it is, but for a name, and every place for a name takes a hole too.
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
      default:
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
  // A format that is declared anew still takes a string, but may convert it.
  return !isComplete && !RESERVED.has(word) && (role === "type" || role === "argument" || !FORMATS.has(word));
}
