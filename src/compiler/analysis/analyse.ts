// Turns a pattern's syntax into nodes. It resolves names, reports mistakes, and plans a slot for each use of a hole.

import type { PatternSource } from "../../lexer/source.js";
import type { Cast, Name, Syntax } from "../../parser/ast.js";
import { Equals } from "../checks/equality.js";
import { regexLiteralCheck } from "../checks/regex.js";
import { TODO } from "../checks/todo.js";
import { formNamed } from "../forms/table.js";
import type { Node } from "../model.js";
import { inequalityNode, rangeNode } from "./arguments.js";
import { bareBinding, bindNode, explicitBinding } from "./binding-nodes.js";
import { genericNode } from "./built-ins.js";
import { callNode, namedStruct } from "./calls.js";
import { arrayNode, structNode } from "./containers.js";
import { resolve, unknownName } from "./resolve-name.js";
import type { Scope } from "./scope.js";
import { Analysis, type Nesting } from "./state.js";
import { variantNode } from "./variants.js";

const TOP: Nesting = { level: 0, isNegated: false, isPrivate: false, isOpen: false };

export function analyse(syntax: Syntax, source: PatternSource, scope: Scope): [Node, Analysis] {
  const analysis: Analysis = new Analysis(source, scope, (inner, nesting) => nodeOf(inner, nesting, analysis));
  return [nodeOf(syntax, TOP, analysis), analysis];
}

function nodeOf(syntax: Syntax, nesting: Nesting, analysis: Analysis): Node {
  switch (syntax.kind) {
    case "literal":
      return { kind: "check", syntax, check: new Equals(syntax.value) };
    case "regex":
      return { kind: "check", syntax, check: regexLiteralCheck(syntax, analysis.site(syntax)) };
    case "interpolation":
      return {
        kind: "slot",
        syntax,
        index: analysis.plan({ kind: "text", parts: syntax.parts }, syntax.parts),
        isPrivate: true,
      };
    case "hole": {
      const index = analysis.plan({ kind: "value", hole: syntax, site: analysis.site(syntax), nesting }, [syntax]);
      return { kind: "slot", syntax, index, isPrivate: nesting.isPrivate };
    }
    case "name":
      return nameNode(syntax, nesting, analysis);
    case "binding":
      return explicitBinding(syntax, nesting, analysis);
    case "cast":
      return castNode(syntax, nesting, analysis);
    case "range":
      return rangeNode(syntax, analysis);
    case "alternatives":
    case "conjunction": {
      const patterns = syntax.patterns.map((pattern) => nodeOf(pattern, nesting, analysis));
      return { kind: syntax.kind === "alternatives" ? "or" : "and", syntax, patterns };
    }
    case "negation":
      return { kind: "not", syntax, inner: nodeOf(syntax.pattern, { ...nesting, isNegated: true }, analysis) };
    case "inequality":
      return inequalityNode(syntax, analysis);
    case "list":
      if (syntax.bracket === "(" && syntax.elements.length === 0) return { kind: "option", syntax };
      return arrayNode(syntax, syntax.elements, nesting, analysis);
    case "struct":
      return syntax.head ? namedStruct(syntax, syntax.head, nesting, analysis) : structNode(syntax, nesting, analysis);
    case "call":
      return callNode(syntax, nesting, analysis);
    case "generic":
      return genericNode(syntax, nesting, analysis);
    case "todo":
      analysis.hasTodo = true;
      return { kind: "check", syntax, check: TODO };
    case "guard":
      analysis.holes.push(syntax.condition);
      return nodeOf(syntax.pattern, nesting, analysis);
  }
}

function nameNode(syntax: Name, nesting: Nesting, analysis: Analysis): Node {
  const referent = resolve(syntax, analysis);
  if (referent.kind === "check" && referent.check.hasTodo) analysis.hasTodo = true;
  if (referent.kind === "check") return { kind: "check", syntax, check: referent.check, matches: referent.matches };
  if (referent.kind === "variant") return variantNode(syntax, referent, nesting, analysis);
  const form = formNamed(referent.word);
  // `None` can be written with a path, as `Option::None`.
  if (form?.kind === "presence" && (syntax.path.length === 1 || form.node === "option"))
    return { kind: form.node, syntax };
  return bareBinding(referent.word, syntax, analysis);
}

function castNode(syntax: Cast, nesting: Nesting, analysis: Analysis): Node {
  const type = nodeOf(syntax.type, { ...nesting, isPrivate: true }, analysis);
  if (type.kind === "bind" && syntax.type.kind === "name") throw unknownName(type.name, syntax.type, analysis);
  return { kind: "convert", syntax, type, inner: bindNode(syntax.binder, { kind: "any", syntax }, syntax, analysis) };
}
