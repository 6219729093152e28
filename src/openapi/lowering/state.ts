// What the modules that lower a schema share.
import type { Check, Node } from "../../compiler/model.js";
import type { Accepts } from "../schema/applicable.js";
import type { Direction } from "../schema/one-way.js";
import type { Schema, Selection } from "../schema/schema.js";
import type { Description } from "./description.js";

export interface SchemaOptions {
  readonly formats: boolean;
  /**
   * A request needs no `readOnly` field. A response needs no `writeOnly` field, and must not have one. Without a
   * direction, both keywords are only annotations.
   */
  readonly direction?: Direction;
  /** Whether a `discriminator` selects the schema, and an alternative that is only `nullable` means `null`. */
  readonly isStrict?: boolean;
  readonly refusesUndocumentedFields: boolean;
}

/** The state of lowering one schema. */
export interface Lowering {
  readonly schema: Schema;
  /** All nodes of a schema share it, so a report shows the whole schema whichever keyword failed. */
  readonly syntax: Description;
  readonly options: SchemaOptions;
  /** The fields that this schema, or one around it for the same value, marks as only for the other direction. */
  readonly omittedKeys: ReadonlySet<string>;
  /** Lowers a schema for a part of the value, or one that only serves as a test. */
  lower(subschema: Schema): Node;
  /** Lowers a schema that the same value has to match. */
  lowerInPlace(subschema: Schema): Node;
  /** Lowers a part of `allOf`, whose name a report must not give to the whole. */
  lowerBase(subschema: Schema): Node;
  /** The schema's `selection`, unless the tag has already been acted on for this value. */
  readonly selection: Selection | undefined;
  /** Lowers a schema that the selection leads to. */
  lowerSelected(subschema: Schema): Node;
  readonly accepts: Accepts;
}

export function checkNode(check: Check, syntax: Description): Node {
  return { kind: "check", syntax, check };
}

export function allOf(nodes: readonly Node[], syntax: Description): Node {
  const patterns = nodes.filter(({ kind }) => kind !== "any");
  return patterns.length > 1 ? { kind: "and", syntax, patterns } : (patterns[0] ?? { kind: "any", syntax });
}

/** As `allOf`, for nodes that each take any value. */
export function independently(nodes: readonly Node[], syntax: Description): Node {
  const node = allOf(nodes, syntax);
  return node.kind === "and" && !nodes.includes(node) ? { ...node, areIndependent: true } : node;
}

/** Matches `whenTrue` if the condition holds, and any other value. */
export function onlyIf(condition: Node, whenTrue: Node, syntax: Description): Node {
  return { kind: "conditional", syntax, condition, whenTrue, whenFalse: { kind: "any", syntax } };
}
