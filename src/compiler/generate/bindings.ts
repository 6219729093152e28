import type { Node } from "../model.js";
import { bindersOf, Collector, clearBindings } from "../runtime/records.js";
import { type Code, js } from "./code.js";
import type { Emitter, Operands } from "./emitter.js";

export function mayBind(node: Node): boolean {
  const { names, slots } = bindersOf(node);
  return names.length > 0 || slots.length > 0;
}

/** Binds the node's names to `undefined`. */
export function emitClear(node: Node, { record }: Operands, { builder }: Emitter): Code {
  if (!record || !mayBind(node)) return js``;
  return js`${builder.reference(clearBindings)}(${builder.reference(bindersOf(node))}, slots, ${record});`;
}

/**
 * Emits a loop that collects each name's values into an array. `loop` receives the record for one iteration, and the
 * statement that ends that iteration.
 */
export function emitCollecting(
  node: Node,
  { record }: Operands,
  { builder }: Emitter,
  loop: (item: Code | undefined, keep: Code) => Code,
): Code {
  if (!record || !mayBind(node)) return loop(undefined, js``);
  const collector = builder.variable();
  return js`const ${collector} = new ${builder.reference(Collector)}(${builder.reference(bindersOf(node))}, slots);
    ${loop(js`${collector}.item`, js`${collector}.keepItem();`)}
    ${collector}.writeTo(${record});`;
}
