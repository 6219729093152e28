// The nodes that come only from a JSON Schema.
import type { ChoiceNode, ConditionalNode, PartsNode } from "../model.js";
import { type Code, js } from "./code.js";
import type { Emitter, Operands } from "./emitter.js";
import { emitIsUnnamed } from "./objects.js";

export function emitConditional(node: ConditionalNode, operands: Operands, { emit, builder }: Emitter): Code {
  const done = builder.label();
  const otherwise = builder.label();
  return js`${done}: {
    ${otherwise}: { ${emit(node.condition, { ...operands, fail: js`break ${otherwise};` })}
      ${emit(node.whenTrue, operands)} break ${done}; }
    ${emit(node.whenFalse, operands)} }`;
}

export function emitExactlyOne({ patterns }: ChoiceNode, operands: Operands, { emit, builder }: Emitter): Code {
  const matches = builder.variable();
  const tries = patterns.map((pattern) => {
    const next = builder.label();
    return js`${next}: { ${emit(pattern, { ...operands, fail: js`break ${next};` })} ${matches}++; }`;
  });
  return js`{ let ${matches} = 0; ${tries} if (${matches} !== 1) ${operands.fail} }`;
}

export function emitParts(node: PartsNode, { value, fail }: Operands, { emit, builder }: Emitter): Code {
  const key = builder.variable();
  const part = builder.variable();
  const read = js`const ${part} = ${value}[${key}];`;
  const match = emit(node.inner, { value: part, fail });
  if (!node.allBut) return js`for (const ${key} of ${builder.reference(node)}.keysOf(${value})) { ${read} ${match} }`;
  const isOwn = js`Object.prototype.hasOwnProperty.call(${value}, ${key})`;
  return js`for (const ${key} in ${value}) if (${emitIsUnnamed(key, node.allBut, builder)} && ${isOwn}) {
    ${read} if (${part} !== undefined) { ${match} } }`;
}
