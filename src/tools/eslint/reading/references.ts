// Finds the expressions that are restest's `match`, by following imports and variables rather than trusting a name.

import type { Rule, Scope } from "eslint";
import type { CallExpression, Identifier, Node } from "estree";
import { type KnownNames, NO_NAMES } from "../../inspect/index.js";
import { keyOf, keysOf, withoutAssertions } from "./keys.js";
import { sharedExports } from "./shared-modules.js";
import { variableAt } from "./variables.js";

type Meaning =
  | { readonly kind: "module"; readonly specifier: string }
  /** `loadContract`, and what it returns. */
  | { readonly kind: "loader" | "contract" }
  /** `patterns`, or the `extend` of a `match` that knows these names. */
  | ({ readonly kind: "extender" } & MatchTraits)
  | ({ readonly kind: "match" } & MatchTraits);

/** What the source shows about a `match`. */
export interface MatchTraits {
  readonly names: KnownNames;
  /** Whether it comes from `restest/strict`, and so throws for a warning. */
  readonly deniesWarnings?: boolean;
}

const SHARED: KnownNames = { declared: [], isComplete: false, requiresDeclarations: true };

// A document's schema wins over a built-in format, so its `Email` may be an object.
const CONTRACT: KnownNames = {
  ...SHARED,
  declared: ["Uuid", "DateTime", "NaiveDateTime", "HttpDate", "IsoDate", "Email", "Url"],
};

export class References {
  readonly #context: Rule.RuleContext;
  readonly #meanings = new Map<Scope.Variable, Meaning | undefined>();

  constructor(context: Rule.RuleContext) {
    this.#context = context;
  }

  /** What is known about an expression, if it is a `match`. */
  matchAt(node: Node): MatchTraits | undefined {
    const meaning = this.#meaningOf(node);
    return meaning?.kind === "match" ? meaning : undefined;
  }

  #meaningOf(expression: Node): Meaning | undefined {
    const node = withoutAssertions(expression);
    switch (node.type) {
      case "Identifier":
        return this.#ofIdentifier(node);
      case "MemberExpression":
        return this.#member(this.#meaningOf(node.object), keyOf(node.property, node.computed));
      case "CallExpression":
        return this.#ofCall(node);
      case "AwaitExpression":
        return node.argument.type === "ImportExpression" ? moduleAt(node.argument.source) : undefined;
      default:
        return undefined;
    }
  }

  #ofCall({ callee, arguments: [first] }: CallExpression): Meaning | undefined {
    if (!first) return undefined;
    if (callee.type === "Identifier" && callee.name === "require") return moduleAt(first);
    const meaning = this.#meaningOf(callee);
    if (meaning?.kind === "loader") return { kind: "contract" };
    if (meaning?.kind !== "extender") return undefined;
    const { declared, isComplete } = meaning.names;
    const more = keysOf(first);
    return {
      ...meaning,
      kind: "match",
      names: {
        declared: [...declared, ...more.keys],
        isComplete: isComplete && more.isComplete,
        requiresDeclarations: true,
      },
    };
  }

  #member(owner: Meaning | undefined, key: string | undefined): Meaning | undefined {
    if (!owner || key === undefined) return undefined;
    if (owner.kind === "contract") return key === "match" ? { kind: "match", names: CONTRACT } : undefined;
    if (owner.kind === "match") return key === "extend" ? { ...owner, kind: "extender" } : undefined;
    if (owner.kind !== "module") return undefined;
    if (owner.specifier === "restest/openapi" && key === "loadContract") return { kind: "loader" };
    if (owner.specifier === "restest" || owner.specifier === "restest/strict") {
      const traits = { names: NO_NAMES, deniesWarnings: owner.specifier !== "restest" };
      if (key === "match" || key === "patterns") return { kind: key === "match" ? key : "extender", ...traits };
    } else if (sharedExports(owner.specifier, this.#context).includes(key)) {
      return { kind: "match", names: SHARED };
    }
    // The default import of CommonJS is the whole module.
    return key === "default" ? owner : undefined;
  }

  #ofIdentifier(identifier: Identifier): Meaning | undefined {
    const variable = variableAt(identifier, identifier.name, this.#context.sourceCode);
    if (!variable) return undefined;
    if (!this.#meanings.has(variable)) {
      // This is set before following the variable, so that `const a = b, b = a` does not loop for ever.
      this.#meanings.set(variable, undefined);
      this.#meanings.set(variable, this.#ofVariable(variable));
    }
    return this.#meanings.get(variable);
  }

  #ofVariable({ defs: [definition], references }: Scope.Variable): Meaning | undefined {
    if (definition?.type === "ImportBinding") {
      const { node, parent } = definition;
      // TypeScript's `import restest = require("restest")`.
      if ("moduleReference" in node) return moduleAt((node.moduleReference as { expression?: Node }).expression);
      const module = moduleAt(parent.source);
      if (node.type === "ImportNamespaceSpecifier") return module;
      return this.#member(module, node.type === "ImportSpecifier" ? keyOf(node.imported) : "default");
    }
    if (definition?.type !== "Variable" || references.some((use) => use.isWrite() && !use.init)) return undefined;
    const { id, init } = definition.node;
    const value = init ? this.#meaningOf(init) : undefined;
    if (id.type !== "ObjectPattern") return id.type === "Identifier" ? value : undefined;
    const property = id.properties.find((part) => part.type === "Property" && part.value === definition.name);
    return property?.type === "Property" ? this.#member(value, keyOf(property.key, property.computed)) : undefined;
  }
}

function moduleAt(source: Node | undefined): Meaning | undefined {
  const isText = source?.type === "Literal" && typeof source.value === "string";
  return isText ? { kind: "module", specifier: String(source.value) } : undefined;
}
