import { FIELD_RULES } from "../../utils/values/field-rules.js";
import { hasFields } from "../../utils/values/kinds.js";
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
import { allowsAbsence, isAboutNumbers, rejectsAbsence } from "../runtime/tree.js";
import { refuseUnknownKeys } from "../runtime/unknown-keys.js";
import { emitClear, emitCollecting } from "./bindings.js";
import { type Code, type CodeBuilder, js } from "./code.js";
import type { Emitter, Operands } from "./emitter.js";

// Each key of the object is compared with each of the pattern's, which is fastest only for a few.
const MOST_COMPARED_KEYS = 24;

// V8 folds `__proto__` into its check of an object's shape, where `Object.getPrototypeOf` stays a call.
// Deno and `--disable-proto` take it away.
const HAS_PROTO_GETTER = attempt(() => Reflect.get({}, "__proto__"), undefined) === Object.prototype;

export function emitStruct(node: StructNode, operands: Operands, emitter: Emitter): Code {
  const [opening, object] = openObject(operands, emitter);
  const fields = node.fields.map((field) => emitField(field, object, emitter));
  const keyCheck = emitKeyCheck(node, object, emitter);
  return js`{ ${opening} ${keyCheck} ${fields} ${node.rest ? emitRest(node, object, emitter) : emitClosed(node, object, emitter)} }`;
}

function emitKeyCheck(node: StructNode, { value }: Operands, { builder }: Emitter): Code {
  const mayLackField = node.fields.some(({ presence, pattern }) => presence === "optional" || !rejectsAbsence(pattern));
  if (!mayLackField) return js``;
  return js`if (${builder.reference(FIELD_RULES)} in ${value})
    ${builder.reference(refuseUnknownKeys)}(${builder.reference(node)}, slots, ${value});`;
}

export function emitMap(node: MapNode, operands: Operands, emitter: Emitter): Code {
  const { builder, emit } = emitter;
  const [opening, object] = openObject(operands, emitter);
  const isNumeric = builder.variable();
  const key = builder.variable();
  const keyValue = builder.variable();
  const loop = (record: Code | undefined, keep: Code): Code => {
    const [read, field] = emitRead(key, { ...object, record }, emitter);
    return js`for (const ${key} of ${builder.reference(entryKeys)}(${object.value}, ${object.raw ?? object.value})) {
      const ${keyValue} = ${isNumeric} ? ${builder.reference(numericKey)}(${key}) : ${key};
      ${emit(node.key, { value: keyValue, record, fail: operands.fail })}
      ${read} ${emit(node.inner, field)} ${keep} }`;
  };
  return js`{ ${opening}
    const ${isNumeric} = ${builder.reference(isAboutNumbers)}(${builder.reference(node.key)}, slots);
    ${emitCollecting(node, operands, emitter, loop)} }`;
}

/**
 * When all alternatives are structs, returns code that checks the object and reads their tag once, and the operands for
 * them to use.
 */
export function emitCommonStart(patterns: readonly Node[], operands: Operands, emitter: Emitter): [Code, Operands] {
  if (operands.raw || !patterns.every((node) => node.kind === "struct")) return [js``, operands];
  const [opening] = openObject(operands, emitter);
  const key = patterns[0]?.fields[0]?.key;
  if (typeof key !== "string" || !patterns.every(({ fields }) => fields[0]?.key === key)) {
    return [opening, { ...operands, known: { object: operands.value } }];
  }
  const [read, { value: field }] = emitRead(key, operands, emitter);
  return [js`${opening} ${read}`, { ...operands, known: { object: operands.value, key, field } }];
}

/** Returns code that checks for an object with fields, and the operands for reading them. */
function openObject(operands: Operands, { builder }: Emitter): [Code, Operands] {
  const { value, fail, known } = operands;
  if (known?.object === value && !operands.raw) return [js``, operands];
  const isPlain = HAS_PROTO_GETTER ? js`${value}.__proto__ === root` : js`Object.getPrototypeOf(${value}) === root`;
  const demand = js`if (${value} === undefined || ${value} === null || !(${isPlain} || ${builder.reference(hasFields)}(${value}))) ${fail}`;
  if (!operands.raw) return [demand, operands];
  const raw = builder.variable();
  return [
    js`${demand} const ${raw} = ${builder.reference(rawFields)}(${value}, ${operands.raw});`,
    { ...operands, raw },
  ];
}

function emitField(field: FieldNode, object: Operands, emitter: Emitter): Code {
  const { builder } = emitter;
  const { key, pattern, presence } = field;
  const [read, operands] = emitRead(
    typeof key === "string" ? key : js`${builder.reference(keyOf)}(${builder.reference(field)}, slots)`,
    object,
    emitter,
  );
  const isAbsent = js`${operands.value} === undefined`;
  const match = emitter.emit(pattern, operands);
  if (presence === "optional")
    return js`{ ${read} if (${isAbsent}) { ${emitClear(pattern, operands, emitter)} } else { ${match} } }`;
  if (rejectsAbsence(pattern)) return js`{ ${read} ${match} }`;
  const isAllowed =
    presence === "stated" ? js`${builder.reference(allowsAbsence)}(${builder.reference(pattern)}, slots)` : js`false`;
  return js`{ ${read} if (${isAbsent} && !${isAllowed}) ${object.fail} ${match} }`;
}

/** Returns code that reads a field, and the operands for matching it. */
function emitRead(key: string | Code, object: Operands, emitter: Emitter): [Code, Operands] {
  const { builder } = emitter;
  const { known } = object;
  if (known?.field && known.object === object.value && known.key === key && !object.raw)
    return [js``, { ...object, value: known.field }];
  const value = builder.variable();
  const carefully = (from = object.value): Code => js`${builder.reference(readField)}(${from}, ${key})`;
  if (object.raw) {
    const raw = builder.variable();
    const yielded = js`${builder.reference(readYieldedField)}(${object.value}, ${key}, ${raw})`;
    return [js`const ${raw} = ${carefully(object.raw)}; const ${value} = ${yielded};`, { ...object, value, raw }];
  }
  if (typeof key !== "string" || key in Object.prototype)
    return [js`const ${value} = ${carefully()};`, { ...object, value }];
  emitter.plainKeys.add(key);
  // An object with `FieldRules` may spell the key in another case, which only `readField` finds.
  const mayDiffer = (): Code => js`${value} === undefined && ${builder.reference(FIELD_RULES)} in ${object.value}`;
  const otherCase = key === key.toLowerCase() ? js`` : js`if (${mayDiffer()}) ${value} = ${carefully()};`;
  return [js`let ${value} = ${object.value}[${key}]; ${otherCase}`, { ...object, value }];
}

function emitClosed(node: StructNode, { value, raw = value, fail }: Operands, { builder }: Emitter): Code {
  const key = builder.variable();
  return js`for (const ${key} in ${raw}) if (${emitIsUnnamed(key, node.keys, builder)}) {
    if (${builder.reference(extraKeys)}(${builder.reference(node)}, slots, ${raw}).length > 0) ${fail}
    break; }`;
}

/** An expression that is true if the key is none of the named ones. */
export function emitIsUnnamed(key: Code, keys: ReadonlySet<string>, builder: CodeBuilder): Code {
  return keys.size > MOST_COMPARED_KEYS
    ? js`!${builder.reference(keys)}.has(${key})`
    : js`${Array.from(keys, (named) => js`${key} !== ${named} && `)}true`;
}

function emitRest(node: StructNode, object: Operands, emitter: Emitter): Code {
  if (!node.rest || node.rest.kind === "any") return js``;
  const { builder } = emitter;
  const others = (of: Code): Code =>
    js`${builder.reference(otherFields)}(${builder.reference(node)}, slots, ${of}, ${object.raw ?? of})`;
  const value = builder.variable();
  const raw = object.raw && builder.variable();
  return js`const ${value} = ${others(object.value)}; ${raw && object.raw ? js`const ${raw} = ${others(object.raw)};` : js``}
    ${emitter.emit(node.rest, { ...object, value, raw })}`;
}
