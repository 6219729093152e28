import type { ViewNode } from "../model.js";
import { mismatch, type Step, type Visit } from "./visit.js";

export function* visitView({ view, inner }: ViewNode, visit: Visit): Step {
  if (!view.demands.includes(visit.value)) {
    return mismatch(visit, { kind: "different", note: () => `it has to be ${view.demands.noun}` });
  }
  const decoded = view.decode(visit.value);
  const failure = yield { node: inner, value: decoded, raw: decoded, state: visit.state };
  return failure && mismatch(visit, { kind: "different", note: () => view.describe(decoded) });
}
