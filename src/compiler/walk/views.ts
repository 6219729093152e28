import type { ViewNode } from "../model.js";
import { BadInput } from "../runtime/bad-input.js";
import { decodeView, views } from "../runtime/views.js";
import { mismatch, type Outcome, type Step, type Visit } from "./visit.js";

/** A failure inside a view is about the decoded value, so a report shows that beside the inner pattern. */
export function* visitView(node: ViewNode, visit: Visit): Step {
  const { name, view, inner } = node;
  const { value, state } = visit;
  const decoded = decodeView(node, state.slots, value);
  if (decoded instanceof BadInput) return mismatch(visit, { kind: "different", note: () => decoded.why });

  let failure: Outcome;
  views.open++;
  try {
    failure = yield { node: inner, value: decoded, raw: decoded, state };
  } finally {
    views.open--;
  }
  if (!failure || !state.explaining) return failure;
  if (view.describeMeasure) return mismatch(visit, { kind: "different", note: () => view.describeMeasure?.(decoded) });
  const { remark } = failure;
  return {
    ...failure,
    isDecoded: true,
    remark: () => [view.remark?.(value) ?? `decoded by ${name}`, remark?.()].filter(Boolean).join(", "),
  };
}
