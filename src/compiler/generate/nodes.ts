import { Equals } from "../checks/equality.js";
import {
  type CheckNode,
  type ConvertNode,
  type InnerNode,
  type JoinNode,
  type Node,
  REJECTED,
  type SlotNode,
} from "../model.js";
import { schemaAt, schemaInput, yieldOf } from "../runtime/conversion.js";
import { negations } from "../runtime/exceptions.js";
import { lengthOf } from "../runtime/fields.js";
import { bindCheck } from "../runtime/records.js";
import { isCheckNode, meetsDemand } from "../runtime/tree.js";
import { walkVerdict } from "../walk/walk.js";
import { emitArray, emitBag, emitEach } from "./arrays.js";
import { emitClear, mayBind } from "./bindings.js";
import { type Code, js } from "./code.js";
import { emitCommonStart, emitMap, emitStruct } from "./objects.js";
import type { Emitter, Target } from "./target.js";

/** Statements that fall through if the node matches. */
export function emitNode(node: Node, target: Target, emitter: Emitter): Code {
  const { emit, unit } = emitter;
  const { value, raw, record, fail } = target;
  switch (node.kind) {
    case "any":
      return js``;
    case "absent":
      return js`if (${raw ?? value} !== undefined) ${fail}`;
    case "check":
    case "slot":
      return js`if (!(${emitCheck(node, target, emitter)})) ${fail}`;
    case "option":
      return js`if (${value} === null || ${value} === undefined) { ${emitClear(node, target, emitter)} }
        else { ${node.inner ? emit(node.inner, target) : fail} }`;
    case "some":
      return js`if (${value} === null || ${value} === undefined) ${fail} ${emit(node.inner, target)}`;
    case "bind":
      return js`${emit(node.inner, target)} ${record ? js`${record}[${node.name}] = ${value};` : js``}`;
    case "convert":
      return emitConvert(node, target, emitter);
    case "or":
      return emitAlternatives(node, target, emitter);
    case "and":
      return js`${node.patterns.map((pattern) => emit(pattern, target))}`;
    case "not":
      return emitNegation(node, target, emitter);
    case "len": {
      const length = unit.variable();
      return js`{ const ${length} = ${unit.reference(lengthOf)}(${value}); if (${length} === undefined) ${fail}
        ${emit(node.inner, { value: length, record, fail })} }`;
    }
    case "array":
      return emitArray(node, target, emitter);
    case "each":
      return emitEach(node, target, emitter);
    case "bag":
      return emitBag(node, target, emitter);
    case "struct":
      return emitStruct(node, target, emitter);
    case "map":
      return emitMap(node, target, emitter);
  }
}

/** An expression that is true if the check holds. */
function emitCheck(node: CheckNode | SlotNode, { value, raw, record }: Target, { unit }: Emitter): Code {
  if (node.kind === "check" && node.check instanceof Equals) {
    const literal = node.check.value;
    if (typeof literal === "number") {
      return js`${value} === ${literal} || (typeof ${value} === "bigint" && ${value} == ${literal})`;
    }
    if (typeof literal !== "bigint" && typeof literal !== "symbol") return js`${value} === ${literal}`;
  }
  if (node.kind === "check" && node.check.kind === "leaf" && node.check.typeOf)
    return js`typeof ${value} === ${node.check.typeOf}`;
  const check = node.kind === "check" ? unit.reference(node.check) : js`slots[${node.index}]`;
  const binding = record && mayBind(node) ? record : undefined;
  const direct = binding
    ? js`${unit.reference(bindCheck)}(${check}, ${value}, ${binding})`
    : js`${check}.test(${value})`;
  if (!raw || (node.kind === "check" && node.check.kind === "leaf")) return direct;
  // Another pattern's code knows only one form of a value, so the walk takes over where a schema has made two.
  const walked = js`${unit.reference(walkVerdict)}(${unit.reference(node)}, ${value}, ${raw}, slots, ${binding ?? js`undefined`})`;
  return js`${raw} === ${value} || ${check}.kind === "leaf" ? ${direct} : ${walked}`;
}

function emitConvert({ type, inner }: ConvertNode, target: Target, { emit, unit }: Emitter): Code {
  const { value, raw = value, fail } = target;
  const [schema, yielded] = [unit.variable(), unit.variable()];
  const typeNode = unit.reference(type);
  const conversion = isCheckNode(type)
    ? js`const ${schema} = ${unit.reference(schemaAt)}(${typeNode}, slots);
      const ${yielded} = ${schema} ? ${schema}.convert(${unit.reference(schemaInput)}(${value}, ${raw})) : ${value};
      if (${schema}) { if (${yielded} === ${unit.reference(REJECTED)}) ${fail} } else { ${emit(type, target)} }`
    : js`${emit(type, target)} const ${yielded} = ${unit.reference(yieldOf)}(${typeNode}, slots, ${value});`;
  return js`{ ${conversion} ${emit(inner, { ...target, value: yielded, raw })} }`;
}

function emitAlternatives({ patterns }: JoinNode, outer: Target, emitter: Emitter): Code {
  const { emit, unit } = emitter;
  const matched = unit.label();
  const [start, target] = emitCommonStart(patterns, outer, emitter);
  const tries = patterns.map((pattern) => {
    const next = unit.label();
    return js`${next}: { ${emit(pattern, { ...target, fail: js`break ${next};` })} break ${matched}; }`;
  });
  return js`${matched}: { ${start} ${tries} ${outer.fail} }`;
}

function emitNegation({ inner }: InnerNode, { value, raw, fail }: Target, { emit, unit }: Emitter): Code {
  const differs = unit.label();
  const open = js`${unit.reference(negations)}.open`;
  const isLiteral = inner.kind === "check" && inner.check instanceof Equals;
  const match = emit(inner, { value, raw, fail: js`break ${differs};` });
  if (isLiteral) return js`${differs}: { ${match} ${fail} }`;
  return js`if (!${unit.reference(meetsDemand)}(${unit.reference(inner)}, slots, ${value})) ${fail}
    ${differs}: { ${open}++; try { ${match} } finally { ${open}--; } ${fail} }`;
}
