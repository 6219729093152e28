// Computes the converted value that `x as T` binds, and that the fields of `User { … }` are matched against.
import { type Fields, hasFields } from "../../utils/values/kinds.js";
import {
  type Check,
  type EachNode,
  type Leaf,
  type MapNode,
  type Node,
  type OptionNode,
  REJECTED,
  type Slots,
} from "../model.js";
import { elementsOf, presentKeys } from "./fields.js";
import { checkAt, isCheckNode, resolveDeclared } from "./tree.js";

export type Schema = Leaf & Required<Pick<Leaf, "convert">>;

export function schemaOf(check: Check): Schema | undefined {
  const target = resolveDeclared(check);
  return target.kind === "leaf" && target.convert ? (target as Schema) : undefined;
}

/** Returns the schema that a type refers to, if there is one. */
export function schemaAt(type: Node, slots: Slots): Schema | undefined {
  return isCheckNode(type) ? schemaOf(checkAt(type, slots)) : undefined;
}

/** Picks the input for a schema inside another. An object is passed raw, since converting it twice would fail. */
export function schemaInput(value: unknown, raw: unknown): unknown {
  return raw !== value && hasFields(raw) ? raw : value;
}

/** The generics, which pass on what a schema inside them yields. */
type GenericNode = EachNode | MapNode | OptionNode;

function isGeneric(node: Node): node is GenericNode {
  return node.kind === "each" || node.kind === "map" || node.kind === "option";
}

/** What a type yields for a value that it has matched. Only a schema changes the value. */
export function yieldOf(type: Node, slots: Slots, value: unknown): unknown {
  if (!converts(type, slots)) return value;
  if (isGeneric(type)) return yieldOfGeneric(type, slots, value);
  const yielded = schemaAt(type, slots)?.convert(value);
  return yielded === REJECTED ? value : yielded;
}

function yieldOfGeneric(type: GenericNode, slots: Slots, value: unknown): unknown {
  switch (type.kind) {
    case "each":
      return Array.from(elementsOf(value) ?? [], (element) => yieldOf(type.inner, slots, element));
    case "map": {
      const object = value as Fields;
      return Object.fromEntries(presentKeys(object).map((key) => [key, yieldOf(type.inner, slots, object[key])]));
    }
    case "option":
      return value === null || value === undefined ? value : yieldOf(type.inner as Node, slots, value);
  }
}

function converts(type: Node, slots: Slots): boolean {
  if (!isGeneric(type)) return schemaAt(type, slots) !== undefined;
  return type.inner !== undefined && converts(type.inner, slots);
}
