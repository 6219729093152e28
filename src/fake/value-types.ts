// Which of JSON's types a term lets through.
import type { ConditionalNode, ValueKind } from "../compiler/model.js";
import { demandedKinds } from "../compiler/runtime/tree.js";
import { isNumeric } from "../utils/values/kinds.js";
import type { Constraint } from "./forms.js";
import type { Term } from "./term.js";

/** In the order in which `fake` prefers them. */
export const TYPES = ["string", "number", "boolean", "object", "array", "null"] as const;

export type ValueType = (typeof TYPES)[number];

// The string is a timestamp, since some forms demand one.
const SAMPLES = { string: "2000-01-01T00:00:00Z", number: 1, boolean: true, object: {}, array: [], null: null };

export function typeOf(value: unknown): ValueType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return isNumeric(value) ? "number" : (typeof value as ValueType);
}

export function typesOf({ node, owner, leaf, constraints }: Term): readonly ValueType[] {
  switch (node.kind) {
    case "check":
    case "slot": {
      const stated = constraints.map(typesStatedBy).find(Boolean);
      return stated ?? (leaf?.demands ? typesIn([leaf.demands]) : TYPES);
    }
    case "absent":
      return [];
    case "some":
      return TYPES.filter((type) => type !== "null");
    case "not": {
      const kinds = demandedKinds(node, owner.slots);
      return kinds.length > 0 ? typesIn(kinds) : TYPES;
    }
    case "view":
      return typesIn([node.view.demands]);
    case "array":
    case "each":
    case "unordered":
      return ["array"];
    case "struct":
    case "map":
      return ["object"];
    case "any":
    case "bind":
    case "convert":
    case "and":
    case "or":
    case "option":
    case "choice":
    case "conditional":
    case "parts":
      return TYPES;
  }
}

function typesStatedBy(constraint: Constraint): ValueType[] | undefined {
  if (constraint.kind === "values") return constraint.values.map(typeOf);
  if (constraint.kind === "instant") return ["string"];
  if (constraint.kind !== "type") return undefined;
  return [constraint.type === "integer" ? "number" : constraint.type];
}

function typesIn(kinds: readonly ValueKind[]): ValueType[] {
  return TYPES.filter((type) => kinds.some((kind) => kind.includes(SAMPLES[type])));
}

/** A schema without `type` says "if it is an object, then …". This is the type in such a condition. */
export function guardedType(term: Term<ConditionalNode>): ValueType | undefined {
  if (term.node.condition.kind !== "check") return undefined;
  const [constraint, another] = term.child(term.node.condition).constraints;
  return constraint?.kind === "type" && constraint.type !== "integer" && !another ? constraint.type : undefined;
}
