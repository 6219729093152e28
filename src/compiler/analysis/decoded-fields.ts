// Some views yield objects that always have the same fields. A pattern for any other field could pass only by accident.
import { didYouMean } from "../../utils/text/nearest.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import type { Node, StructNode } from "../model.js";
import { CHILDREN_SEE, childrenOf } from "../runtime/tree.js";
import type { Analysis } from "./state.js";

/** Throws for a field that no value of the type has, such as `host` in `url({ host: absent, .. })`. */
export function refuseUnknownFields(view: string, node: Node, type: TsType, analysis: Analysis): void {
  const [only] = type;
  if (!only || type.length > 1) return;
  if (node.kind === "struct") {
    if (only.kind === "object" && !only.index) refuseOtherKeys(view, node, [...only.fields.keys()], analysis);
    return;
  }
  const sees = CHILDREN_SEE[node.kind];
  const childType = sees === "parts" && only.kind === "array" ? only.element : type;
  // A schema may yield other fields than those that it was given.
  if (sees === "new value" || node.kind === "convert" || (sees === "parts" && childType === type)) return;
  for (const child of childrenOf(node)) refuseUnknownFields(view, child, childType, analysis);
}

function refuseOtherKeys(view: string, struct: StructNode, known: readonly string[], analysis: Analysis): void {
  const field = struct.fields.find(({ key }) => typeof key === "string" && !known.includes(key));
  if (!field) return;
  const key = String(field.key);
  const fix = didYouMean(key, known) ?? `Its fields are ${known.join(", ")}.`;
  throw analysis.error(field.syntax ?? struct.syntax, `What \`${view}\` gives has no field \`${key}\``, fix);
}
