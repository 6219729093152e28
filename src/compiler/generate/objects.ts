import { hasFields } from "../../values/kinds.js";
import type { FieldNode, MapNode, StructNode } from "../model.js";
import {
  entryKeys,
  extraKeys,
  keyOf,
  numericKey,
  otherFields,
  rawFields,
  readField,
  readYieldedField,
} from "../runtime/fields.js";
import { isAboutNumbers, namesAbsence } from "../runtime/tree.js";
import { emitClear, emitCollecting } from "./bindings.js";
import { type Code, js } from "./code.js";
import type { Emitter, Target } from "./target.js";

// Each key of the object is compared with each of the pattern's, which is fastest only for a few.
const MOST_COMPARED_KEYS = 24;

export function emitStruct(node: StructNode, target: Target, emitter: Emitter): Code {
  const [opening, object] = openObject(target, emitter);
  const fields = node.fields.map((field) => emitField(field, object, emitter));
  return js`{ ${opening} ${fields} ${node.rest ? emitRest(node, object, emitter) : emitClosed(node, object, emitter)} }`;
}

export function emitMap(node: MapNode, target: Target, emitter: Emitter): Code {
  const { unit, emit } = emitter;
  const [opening, object] = openObject(target, emitter);
  const [isNumeric, key, keyValue] = [unit.variable(), unit.variable(), unit.variable()];
  const loop = (record: Code | undefined, keep: Code): Code => {
    const [read, field] = emitRead(key, { ...object, record }, emitter);
    return js`for (const ${key} of ${unit.reference(entryKeys)}(${object.value}, ${object.raw ?? object.value})) {
      const ${keyValue} = ${isNumeric} ? ${unit.reference(numericKey)}(${key}) : ${key};
      ${emit(node.key, { value: keyValue, record, fail: target.fail })}
      ${read} ${emit(node.inner, field)} ${keep} }`;
  };
  return js`{ ${opening}
    const ${isNumeric} = ${unit.reference(isAboutNumbers)}(${unit.reference(node.key)}, slots);
    ${emitCollecting(node, target, emitter, loop)} }`;
}

/** Code that demands an object with fields, and the target to read them from. */
function openObject(target: Target, { unit }: Emitter): [Code, Target] {
  const { value, fail } = target;
  // Reading a property first lets V8 learn the object's shape, and the comparison of prototypes then costs nothing.
  const isPlain = js`${value}.constructor === Object && Object.getPrototypeOf(${value}) === Object.prototype`;
  const demand = js`if (typeof ${value} !== "object" || ${value} === null || !(${isPlain} || ${unit.reference(hasFields)}(${value}))) ${fail}`;
  if (!target.raw) return [demand, target];
  const raw = unit.variable();
  return [js`${demand} const ${raw} = ${unit.reference(rawFields)}(${value}, ${target.raw});`, { ...target, raw }];
}

function emitField(field: FieldNode, object: Target, emitter: Emitter): Code {
  const { unit } = emitter;
  const { key, pattern, presence } = field;
  const [read, target] = emitRead(
    typeof key === "string" ? key : js`${unit.reference(keyOf)}(${unit.reference(field)}, slots)`,
    object,
    emitter,
  );
  const isAbsent = js`${target.value} === undefined`;
  const match = emitter.emit(pattern, target);
  if (presence === "optional")
    return js`{ ${read} if (${isAbsent}) { ${emitClear(pattern, target, emitter)} } else { ${match} } }`;
  const isAllowed =
    presence === "stated" ? js`${unit.reference(namesAbsence)}(${unit.reference(pattern)}, slots)` : js`false`;
  return js`{ ${read} if (${isAbsent} && !${isAllowed}) ${object.fail} ${match} }`;
}

/** Code that reads a field, and the target for it. */
function emitRead(key: string | Code, object: Target, { unit }: Emitter): [Code, Target] {
  const value = unit.variable();
  const read = unit.reference(readField);
  if (object.raw) {
    const raw = unit.variable();
    const yielded = js`${unit.reference(readYieldedField)}(${object.value}, ${key}, ${raw})`;
    return [js`const ${raw} = ${read}(${object.raw}, ${key}); const ${value} = ${yielded};`, { ...object, value, raw }];
  }
  const carefully = js`${read}(${object.value}, ${key})`;
  if (typeof key !== "string" || key in Object.prototype)
    return [js`const ${value} = ${carefully};`, { ...object, value }];
  // A plain read will do unless Object.prototype has gained the key, or the object's keys match in any case.
  const otherCase = key === key.toLowerCase() ? js`` : js`if (${value} === undefined) ${value} = ${carefully};`;
  const plainly = js`Object.prototype[${key}] === undefined ? ${object.value}[${key}] : ${carefully}`;
  return [js`let ${value} = ${plainly}; ${otherCase}`, { ...object, value }];
}

function emitClosed(node: StructNode, { value, raw = value, fail }: Target, { unit }: Emitter): Code {
  const key = unit.variable();
  const isUnnamed =
    node.keys.size > MOST_COMPARED_KEYS
      ? js`!${unit.reference(node.keys)}.has(${key})`
      : js`${Array.from(node.keys, (named) => js`${key} !== ${named} && `)}true`;
  return js`for (const ${key} in ${raw}) if (${isUnnamed}) {
    if (${unit.reference(extraKeys)}(${unit.reference(node)}, slots, ${raw}).length > 0) ${fail}
    break; }`;
}

function emitRest(node: StructNode, object: Target, emitter: Emitter): Code {
  if (!node.rest || node.rest.kind === "any") return js``;
  const { unit } = emitter;
  const others = (of: Code): Code =>
    js`${unit.reference(otherFields)}(${unit.reference(node)}, slots, ${of}, ${object.raw ?? of})`;
  const value = unit.variable();
  const raw = object.raw && unit.variable();
  return js`const ${value} = ${others(object.value)}; ${raw && object.raw ? js`const ${raw} = ${others(object.raw)};` : js``}
    ${emitter.emit(node.rest, { ...object, value, raw })}`;
}
