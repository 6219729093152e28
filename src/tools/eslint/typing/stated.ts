// Reads the type that a user wrote from typescript-eslint's AST.
import type { Node } from "estree";
import { ts } from "../../inspect/index.js";
import { keyOf } from "../reading/keys.js";

/** The type nodes that the rule reads. They are declared here because ESLint's own types do not cover TypeScript. */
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

/** Babel, by which `restest update` reads a file, has another name for them. */
export function typeArgumentsOf(node: object): TypeArguments | undefined {
  const { typeArguments, typeParameters } = node as Partial<Record<string, TypeArguments>>;
  return typeArguments ?? typeParameters;
}

export function nameOf({ type, key, computed }: TypeMember): string | undefined {
  return type === "TSPropertySignature" && key ? keyOf(key, computed) : undefined;
}

export function propertyOf({ typeAnnotation, optional }: TypeMember): ts.Property {
  const type = typeAnnotation ? statedType(typeAnnotation.typeAnnotation) : ts.keyword("any");
  return { type, isOptional: optional === true };
}

function statedType(node: TypeNode): ts.TsType {
  switch (node.type) {
    case "TSUnionType":
      return ts.union(node.types.map(statedType));
    case "TSArrayType":
      return ts.arrayOf(statedType(node.elementType));
    case "TSTupleType":
      return tupleType(node.elementTypes);
    case "TSTypeLiteral":
      return objectType(node.members);
    case "TSLiteralType":
      return literalType(node.literal);
    case "TSTypeOperator":
      return node.operator === "readonly" ? statedType(node.typeAnnotation) : ts.keyword(ts.OPAQUE);
    case "TSTypeReference":
      return referenceType(keyOf(node.typeName), typeArgumentsOf(node)?.params.map(statedType) ?? []);
    case "TSNeverKeyword":
      return [];
    default:
      return ts.keyword(/^TS(\w+)Keyword$/.exec(node.type)?.[1]?.toLowerCase() ?? ts.OPAQUE);
  }
}

function literalType(node: Node): ts.TsType {
  const isNegative = node.type === "UnaryExpression" && node.operator === "-";
  const { value } = (isNegative ? node.argument : node) as { value?: unknown };
  if (typeof value === "number") return ts.literal(isNegative ? -value : value);
  return typeof value === "string" || typeof value === "boolean" ? ts.literal(value) : ts.keyword(ts.OPAQUE);
}

function referenceType(name: string | undefined, [first, second]: readonly ts.TsType[]): ts.TsType {
  if (!first && (name === "Date" || name === "Uint8Array")) return ts.keyword(name);
  if (first && (name === "Array" || name === "ReadonlyArray")) return ts.arrayOf(first);
  if (!first || !second || name !== "Record" || !ts.has(first, "string")) return ts.keyword(ts.OPAQUE);
  return second.length === 0 ? objectType([]) : ts.recordOf(second);
}

function tupleType(elements: readonly TypeNode[]): ts.TsType {
  const [before, after]: [ts.TsType[], ts.TsType[]] = [[], []];
  let rest: ts.TsType | undefined;
  for (const element of elements) {
    if (element.type !== "TSRestType") {
      (rest ? after : before).push(statedType(element));
      continue;
    }
    const [spread] = statedType(element.typeAnnotation);
    if (spread?.kind !== "array") return ts.keyword(ts.OPAQUE);
    rest = spread.element;
  }
  return [{ kind: "tuple", before, rest, after }];
}

function objectType(members: readonly TypeMember[]): ts.TsType {
  const fields = new Map<string, ts.Property>();
  let index: ts.TsType | undefined;
  for (const member of members) {
    const name = nameOf(member);
    if (name !== undefined) fields.set(name, propertyOf(member));
    else if (member.type === "TSIndexSignature") index = propertyOf(member).type;
  }
  return [{ kind: "object", fields, index }];
}
