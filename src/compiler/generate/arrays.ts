import type { ArrayNode, BagNode, EachNode, Node } from "../model.js";
import { assignAll } from "../runtime/assignment.js";
import { rawElements } from "../runtime/fields.js";
import { emitCollecting, mayBind } from "./bindings.js";
import { type Code, js } from "./code.js";
import type { Emitter, Target } from "./target.js";

export function emitArray({ before, rest, after }: ArrayNode, target: Target, emitter: Emitter): Code {
  const { value, record } = target;
  const count = before.length + after.length;
  const [opening, array] = openArray(js`${value}.length ${rest ? js`<` : js`!==`} ${count}`, target, emitter);
  // Taken even for a verdict, which would otherwise differ where an element throws.
  const middle = js`Array.prototype.slice.call(${value}, ${before.length}, ${value}.length - ${after.length})`;
  return js`{ ${opening}
    ${before.map((node, index) => emitElement(node, js`${index}`, array, emitter))}
    ${rest?.kind === "bind" ? js`${record ? js`${record}[${rest.name}] = ` : js``}${middle};` : js``}
    ${after.map((node, index) => emitElement(node, js`${value}.length - ${after.length - index}`, array, emitter))} }`;
}

export function emitEach({ inner, allowsEmpty }: EachNode, target: Target, emitter: Emitter): Code {
  const { value } = target;
  const [opening, array] = openArray(allowsEmpty ? js`false` : js`${value}.length === 0`, target, emitter);
  const [index, length] = [emitter.unit.variable(), emitter.unit.variable()];
  const loop = (record: Code | undefined, keep: Code): Code =>
    js`for (let ${index} = 0, ${length} = ${value}.length; ${index} < ${length}; ${index}++) {
      ${emitElement(inner, index, { ...array, record }, emitter)} ${keep} }`;
  return js`{ ${opening} ${emitCollecting(inner, target, emitter, loop)} }`;
}

export function emitBag({ patterns, isExact }: BagNode, target: Target, emitter: Emitter): Code {
  const { unit } = emitter;
  const { value, record, fail } = target;
  const [opening, array] = openArray(
    js`${value}.length ${isExact ? js`!==` : js`<`} ${patterns.length}`,
    target,
    emitter,
  );
  const [tests, chosen] = [unit.variable(), unit.variable()];
  const verdicts = patterns.map((node) => js`${emitter.verdictFunction(node, array.raw !== undefined)},`);
  const accepts = js`(pattern, at) => ${tests}[pattern](${value}[at], slots, ${array.raw ?? value}[at])`;
  const bindings = patterns.map((node, index) =>
    record && mayBind(node) ? emitElement(node, js`${chosen}[${index}]`, array, emitter) : js``,
  );
  return js`{ ${opening}
    const ${tests} = [${verdicts}];
    const ${chosen} = ${unit.reference(assignAll)}(${patterns.length}, ${value}.length, ${accepts});
    if (${chosen} === undefined) ${fail}
    ${bindings} }`;
}

/** Code that demands an array of the right length, and the target to take its elements from. */
function openArray(hasWrongLength: Code, target: Target, { unit }: Emitter): [Code, Target] {
  const demand = js`if (!Array.isArray(${target.value}) || ${hasWrongLength}) ${target.fail}`;
  if (!target.raw) return [demand, target];
  const raw = unit.variable();
  return [
    js`${demand} const ${raw} = ${unit.reference(rawElements)}(${target.value}, ${target.raw});`,
    { ...target, raw },
  ];
}

function emitElement(node: Node, index: Code, array: Target, emitter: Emitter): Code {
  const value = emitter.unit.variable();
  const raw = array.raw && emitter.unit.variable();
  return js`{ const ${value} = ${array.value}[${index}]; ${raw && array.raw ? js`const ${raw} = ${array.raw}[${index}];` : js``}
    ${emitter.emit(node, { ...array, value, raw })} }`;
}
