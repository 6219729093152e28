import type { ArrayNode, EachNode, Node, UnorderedNode } from "../model.js";
import { assignAll } from "../runtime/assignment.js";
import { elementsOf, rawElements } from "../runtime/fields.js";
import { emitCollecting, mayBind } from "./bindings.js";
import { type Code, js } from "./code.js";
import type { Emitter, Operands } from "./emitter.js";

export function emitArray({ before, rest, after, takesBytes }: ArrayNode, operands: Operands, emitter: Emitter): Code {
  const [opening, array] = openArray(operands, emitter, takesBytes);
  const { value, record, fail } = array;
  const count = before.length + after.length;
  // The slice is taken even when nothing is bound, so that testing and binding agree if an element's getter throws.
  const middle = js`Array.prototype.slice.call(${value}, ${before.length}, ${value}.length - ${after.length})`;
  let bindsRest = js``;
  if (rest?.kind === "bind") bindsRest = record ? js`${record}[${rest.name}] = ${middle};` : js`${middle};`;
  return js`{ ${opening}
    if (${value}.length ${rest ? js`<` : js`!==`} ${count}) ${fail}
    ${before.map((node, index) => emitElement(node, js`${index}`, array, emitter))}
    ${bindsRest}
    ${after.map((node, index) => emitElement(node, js`${value}.length - ${after.length - index}`, array, emitter))} }`;
}

export function emitEach({ inner, allowsEmpty, takesBytes }: EachNode, operands: Operands, emitter: Emitter): Code {
  const [opening, array] = openArray(operands, emitter, takesBytes);
  const { value, fail } = array;
  const lengthCheck = allowsEmpty ? js`` : js`if (${value}.length === 0) ${fail}`;
  const index = emitter.builder.variable();
  const length = emitter.builder.variable();
  const loop = (record: Code | undefined, keep: Code): Code =>
    js`for (let ${index} = 0, ${length} = ${value}.length; ${index} < ${length}; ${index}++) {
      ${emitElement(inner, index, { ...array, record }, emitter)} ${keep} }`;
  return js`{ ${opening} ${lengthCheck} ${emitCollecting(inner, operands, emitter, loop)} }`;
}

export function emitUnordered({ patterns, isExact }: UnorderedNode, operands: Operands, emitter: Emitter): Code {
  const { builder } = emitter;
  const [opening, array] = openArray(operands, emitter);
  const { value, record, fail } = array;
  const tests = builder.variable();
  const chosen = builder.variable();
  const verdicts = patterns.map((node) => js`${emitter.verdictFunction(node, array.raw !== undefined)},`);
  const accepts = js`(pattern, at) => ${tests}[pattern](${value}[at], slots, ${array.raw ?? value}[at])`;
  const bindings = patterns.map((node, index) =>
    record && mayBind(node) ? emitElement(node, js`${chosen}[${index}]`, array, emitter) : js``,
  );
  return js`{ ${opening}
    if (${value}.length ${isExact ? js`!==` : js`<`} ${patterns.length}) ${fail}
    const ${tests} = [${verdicts}];
    const ${chosen} = ${builder.reference(assignAll)}(${patterns.length}, ${value}.length, ${accepts});
    if (${chosen} === undefined) ${fail}
    ${bindings} }`;
}

/** Returns code that checks for an array, and the operands for reading its elements. */
function openArray(operands: Operands, { builder }: Emitter, takesBytes = true): [Code, Operands] {
  const value = builder.variable();
  const orBytes = takesBytes ? js`&& (${value} = ${builder.reference(elementsOf)}(${value})) === undefined` : js``;
  const demand = js`let ${value} = ${operands.value}; if (!Array.isArray(${value}) ${orBytes}) ${operands.fail}`;
  if (!operands.raw) return [demand, { ...operands, value }];
  const raw = builder.variable();
  return [
    js`${demand} const ${raw} = ${builder.reference(rawElements)}(${value}, ${operands.raw});`,
    { ...operands, value, raw },
  ];
}

function emitElement(node: Node, index: Code, array: Operands, emitter: Emitter): Code {
  const value = emitter.builder.variable();
  const raw = array.raw && emitter.builder.variable();
  const readsRaw = raw && array.raw ? js`const ${raw} = ${array.raw}[${index}];` : js``;
  return js`{ const ${value} = ${array.value}[${index}]; ${readsRaw}
    ${emitter.emit(node, { ...array, value, raw })} }`;
}
