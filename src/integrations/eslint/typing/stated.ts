// The type that a user wrote, from typescript-eslint's AST.
import type { Node } from "estree";
import { keyOf } from "../reading/keys.js";
import * as s from "./shape.js";

/** The nodes that matter here. ESLint's own types know no TypeScript. */
export type TypeNode = { readonly range: [number, number] } & (
  | { readonly type: "TSTypeLiteral"; readonly members: readonly TypeMember[] }
  | { readonly type: "TSUnionType"; readonly types: readonly TypeNode[] }
  | { readonly type: "TSArrayType"; readonly elementType: TypeNode }
  | { readonly type: "TSTupleType"; readonly elementTypes: readonly TypeNode[] }
  | { readonly type: "TSRestType" | "TSTypeOperator"; readonly operator?: string; readonly typeAnnotation: TypeNode }
  | { readonly type: "TSLiteralType"; readonly literal: Node }
  | { readonly type: "TSTypeReference"; readonly typeName: Node }
  | { readonly type: `TS${"Any" | "Never"}Keyword` }
);

export interface TypeMember {
  readonly type: string;
  readonly range: [number, number];
  readonly key?: Node;
  readonly computed?: boolean;
  readonly optional?: boolean;
  readonly typeAnnotation?: { readonly typeAnnotation: TypeNode };
}

interface TypeArguments {
  readonly params: readonly TypeNode[];
  readonly range: [number, number];
}

/** The text of a type that cannot be judged without the compiler, such as a name. */
export const OPAQUE = "?";

export function typeArgumentsOf(node: object): TypeArguments | undefined {
  return (node as { typeArguments?: TypeArguments }).typeArguments;
}

export function nameOf({ type, key, computed }: TypeMember): string | undefined {
  return type === "TSPropertySignature" && key ? keyOf(key, computed) : undefined;
}

export function propertyOf({ typeAnnotation, optional }: TypeMember): s.Property {
  const shape = typeAnnotation ? statedShape(typeAnnotation.typeAnnotation) : s.keyword("any");
  return { shape, isOptional: optional === true };
}

function statedShape(node: TypeNode): s.Shape {
  switch (node.type) {
    case "TSUnionType":
      return s.union(node.types.map(statedShape));
    case "TSArrayType":
      return s.arrayOf(statedShape(node.elementType));
    case "TSTupleType":
      return tupleShape(node.elementTypes);
    case "TSTypeLiteral":
      return objectShape(node.members);
    case "TSLiteralType":
      return literalShape(node.literal);
    case "TSTypeOperator":
      return node.operator === "readonly" ? statedShape(node.typeAnnotation) : s.keyword(OPAQUE);
    case "TSTypeReference":
      return referenceShape(keyOf(node.typeName), typeArgumentsOf(node)?.params.map(statedShape) ?? []);
    case "TSNeverKeyword":
      return [];
    default:
      return s.keyword(/^TS(\w+)Keyword$/.exec(node.type)?.[1]?.toLowerCase() ?? OPAQUE);
  }
}

function literalShape(node: Node): s.Shape {
  const isNegative = node.type === "UnaryExpression" && node.operator === "-";
  const { value } = (isNegative ? node.argument : node) as { value?: unknown };
  if (typeof value === "number") return s.literal(isNegative ? -value : value);
  return typeof value === "string" || typeof value === "boolean" ? s.literal(value) : s.keyword(OPAQUE);
}

function referenceShape(name: string | undefined, [first, second]: readonly s.Shape[]): s.Shape {
  if (first && (name === "Array" || name === "ReadonlyArray")) return s.arrayOf(first);
  if (!first || !second || name !== "Record" || !s.has(first, "string")) return s.keyword(OPAQUE);
  return second.length === 0 ? objectShape([]) : s.recordOf(second);
}

function tupleShape(elements: readonly TypeNode[]): s.Shape {
  const [before, after]: [s.Shape[], s.Shape[]] = [[], []];
  let rest: s.Shape | undefined;
  for (const element of elements) {
    if (element.type !== "TSRestType") {
      (rest ? after : before).push(statedShape(element));
      continue;
    }
    const [spread] = statedShape(element.typeAnnotation);
    if (spread?.kind !== "array") return s.keyword(OPAQUE);
    rest = spread.element;
  }
  return [{ kind: "tuple", before, rest, after }];
}

function objectShape(members: readonly TypeMember[]): s.Shape {
  const fields = new Map<string, s.Property>();
  let index: s.Shape | undefined;
  for (const member of members) {
    const name = nameOf(member);
    if (name !== undefined) fields.set(name, propertyOf(member));
    else if (member.type === "TSIndexSignature") index = propertyOf(member).shape;
  }
  return [{ kind: "object", fields, index }];
}
