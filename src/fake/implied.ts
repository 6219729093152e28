// The terms that hold wherever another does: the sides of an `&`, the meaning of a name, a Zod schema's JSON Schema.
import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { matcherOf } from "../compiler/holes.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import type { Node } from "../compiler/model.js";
import { childrenOf } from "../compiler/runtime/tree.js";
import { jsonSchema } from "../openapi/json-schema.js";
import { remembered } from "./remembered.js";
import { type Term, termFor, termOf } from "./term.js";

export const impliedBy: (term: Term) => readonly Term[] = remembered(find);

function find(term: Term): Term[] {
  const { node, check, constraints, owner } = term;
  if (check?.kind === "matcher") return [termOf(check as FilledTemplate)];
  if (constraints[0]?.kind === "schema") {
    const matcher = translated(constraints[0].schema);
    return matcher ? [termOf(matcher)] : [];
  }
  if (node.kind === "and") return node.patterns.map((pattern) => term.child(pattern));
  if (node.kind === "some") return [term.child(node.inner)];
  if (node.kind === "convert") return [term.child(node.type), term.child(node.inner)];
  // The rest of a tagged variant is its payload, whose fields stand beside the tag.
  if (node.kind === "struct" && node.rest && node.fields[0]?.isTag) return [term.child(node.rest)];
  if (node.kind !== "bind") return [];
  const types = owner.refinements.filter(({ name }) => name === node.name && bindsOnce(owner.root, node));
  return [term.child(node.inner), ...types.map(({ check }) => termFor(check, term))];
}

/** Under `each` and its kin, a type from `typed` is about the array of all that the name binds. */
function bindsOnce(node: Node, binder: Node): boolean {
  if ("collects" in node && node.collects) return false;
  return node === binder || childrenOf(node).some((child) => bindsOnce(child, binder));
}

// With these, Zod and ArkType leave out what JSON Schema cannot say, where they would otherwise throw.
const LENIENT = { unrepresentable: "any", fallback: ({ base }: { base: unknown }): unknown => base };

const translations = new WeakMap<object, FilledTemplate | undefined>();

function translated(schema: StandardSchemaV1): FilledTemplate | undefined {
  if (!translations.has(schema)) translations.set(schema, translate(schema));
  return translations.get(schema);
}

/** A schema that has no JSON Schema only filters. */
function translate(schema: StandardSchemaV1): FilledTemplate | undefined {
  try {
    const { jsonSchema: converter } = schema["~standard"] as unknown as StandardJSONSchemaV1.Props;
    return matcherOf(jsonSchema({ ...converter.input({ target: "draft-2020-12", libraryOptions: LENIENT }) }));
  } catch {
    return undefined;
  }
}
