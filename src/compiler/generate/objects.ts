import { hasFields } from "../../values/kinds.js";
import type { FieldNode, MapNode, Node, StructNode } from "../model.js";
import { attempt } from "../runtime/exceptions.js";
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
import { isAboutNumbers, namesAbsence, rejectsAbsence } from "../runtime/tree.js";
import { emitClear, emitCollecting } from "./bindings.js";
import { type Code, js } from "./code.js";
import type { Emitter, Target } from "./target.js";

// Each key of the object is compared with each of the pattern's, which is fastest only for a few.
const MOST_COMPARED_KEYS = 24;

// V8 folds `__proto__` into its check of an object's shape, where `Object.getPrototypeOf` stays a call.
// Deno and `--disable-proto` take it away.
const HAS_PROTO_GETTER = attempt(() => Reflect.get({}, "__proto__"), undefined) === Object.prototype;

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

/** For alternatives that are all structs: code that checks the object and reads their tag once, and their target. */
export function emitCommonStart(patterns: readonly Node[], target: Target, emitter: Emitter): [Code, Target] {
  if (target.raw || !patterns.every((node) => node.kind === "struct")) return [js``, target];
  const [opening] = openObject(target, emitter);
  const key = patterns[0]?.fields[0]?.key;
  if (typeof key !== "string" || !patterns.every(({ fields }) => fields[0]?.key === key)) {
    return [opening, { ...target, known: { object: target.value } }];
  }
  const [read, { value: field }] = emitRead(key, target, emitter);
  return [js`${opening} ${read}`, { ...target, known: { object: target.value, key, field } }];
}

/** Code that demands an object with fields, and the target to read them from. */
function openObject(target: Target, { unit }: Emitter): [Code, Target] {
  const { value, fail, known } = target;
  if (known?.object === value && !target.raw) return [js``, target];
  const isPlain = HAS_PROTO_GETTER ? js`${value}.__proto__ === root` : js`Object.getPrototypeOf(${value}) === root`;
  const demand = js`if (${value} === undefined || ${value} === null || !(${isPlain} || ${unit.reference(hasFields)}(${value}))) ${fail}`;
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
  if (rejectsAbsence(pattern)) return js`{ ${read} ${match} }`;
  const isAllowed =
    presence === "stated" ? js`${unit.reference(namesAbsence)}(${unit.reference(pattern)}, slots)` : js`false`;
  return js`{ ${read} if (${isAbsent} && !${isAllowed}) ${object.fail} ${match} }`;
}

/** Code that reads a field, and the target for it. */
function emitRead(key: string | Code, object: Target, emitter: Emitter): [Code, Target] {
  const { unit } = emitter;
  const { known } = object;
  if (known?.field && known.object === object.value && known.key === key && !object.raw)
    return [js``, { ...object, value: known.field }];
  const value = unit.variable();
  const carefully = (from = object.value): Code => js`${unit.reference(readField)}(${from}, ${key})`;
  if (object.raw) {
    const raw = unit.variable();
    const yielded = js`${unit.reference(readYieldedField)}(${object.value}, ${key}, ${raw})`;
    return [js`const ${raw} = ${carefully(object.raw)}; const ${value} = ${yielded};`, { ...object, value, raw }];
  }
  if (typeof key !== "string" || key in Object.prototype)
    return [js`const ${value} = ${carefully()};`, { ...object, value }];
  emitter.plainKeys.add(key);
  // An object with `FieldRules` may spell the key in another case, which only `readField` finds.
  const otherCase = key === key.toLowerCase() ? js`` : js`if (${value} === undefined) ${value} = ${carefully()};`;
  return [js`let ${value} = ${object.value}[${key}]; ${otherCase}`, { ...object, value }];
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
