import type { Leaf, Slots, ViewNode } from "../model.js";
import { BadInput, failEnclosingNegation } from "./bad-input.js";
import { checkAt, resolveDeclared } from "./tree.js";

// Each view holds a decoded copy while its pattern runs, and a recursive name could stack a thousand of them.
const MOST_OPEN_VIEWS = 16;

/** How many views enclose the check that is running, through holes and names too. */
export const views = { open: 0 };

/** What the view's pattern sees, or a `BadInput`. */
export function decodeView({ view, decoder }: ViewNode, slots: Slots, value: unknown): unknown {
  const leaf = resolveDeclared(checkAt(decoder, slots)) as Required<Leaf>;
  const isAccepted = view.demands.includes(value);
  const wrongKind = (): BadInput => new BadInput(`it has to be ${view.demands.noun}`);
  // `!{ a: len(1), .. }` holds where `a` is a number, as any other negated field does.
  if (view.describeMeasure) return isAccepted ? leaf.decode(value) : wrongKind();

  let decoded: unknown;
  if (!isAccepted) decoded = wrongKind();
  else if (views.open < MOST_OPEN_VIEWS) decoded = leaf.decode(value);
  else decoded = new BadInput(`it is past the limit of ${MOST_OPEN_VIEWS} views inside each other`);
  if (decoded instanceof BadInput) failEnclosingNegation(decoded);
  return decoded;
}
