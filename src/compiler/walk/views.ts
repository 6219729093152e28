import { once } from "../../utils/lazy/once.js";
import type { ViewNode } from "../model.js";
import { BadInput } from "../runtime/bad-input.js";
import { checkAt, resolveDeclared } from "../runtime/tree.js";
import { decodeView, views } from "../runtime/views.js";
import { mismatch, type Outcome, type Step, skipsUserCode, type Visit } from "./visit.js";

/** A failure inside a view is about the decoded value, so a report shows that beside the inner pattern. */
export function* visitView(node: ViewNode, visit: Visit): Step {
  const { name, view, inner } = node;
  const { value, state } = visit;
  const decoder = resolveDeclared(checkAt(node.decoder, state.slots));
  if (decoder.kind === "leaf" && decoder.runsUserCode && skipsUserCode(state)) return undefined;
  const decoded = decodeView(node, state.slots, value);
  const advice = once(() =>
    decoder.kind === "leaf" && view.demands.includes(value) ? decoder.advice?.(value) : undefined,
  );
  const withAdvice = (text: string): string => (advice() ? `${text}; ${advice()}` : text);
  if (decoded instanceof BadInput) {
    const { why, quotesNothing } = decoded;
    return mismatch(visit, { kind: "different", note: () => withAdvice(why), quotesNothing });
  }

  let failure: Outcome;
  views.open++;
  try {
    failure = yield { node: inner, value: decoded, raw: decoded, state };
  } finally {
    views.open--;
  }
  if (!failure || !state.explaining) return failure;
  if (view.describeMeasure && !failure.reason?.isTodo)
    return mismatch(visit, { kind: "different", note: () => view.describeMeasure?.(decoded) });
  const innerDecoding = failure.decoding;
  const decoding = (): string => {
    const remark = withAdvice(view.remark?.(value) ?? `decoded by ${name}`);
    return innerDecoding ? `${remark}, ${innerDecoding()}` : remark;
  };
  return { ...failure, decoding };
}
