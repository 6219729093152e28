import { Equals } from "../checks/equality.js";
import {
  type CheckNode,
  type ChoiceNode,
  type ConvertNode,
  type InnerNode,
  type JoinNode,
  type Node,
  REJECTED,
  type SlotNode,
  type ViewNode,
} from "../model.js";
import { BadInput, caughtBadInput } from "../runtime/bad-input.js";
import { schemaAt, schemaInput, yieldOf } from "../runtime/conversion.js";
import { negations } from "../runtime/exceptions.js";
import { bindCheck } from "../runtime/records.js";
import { isCheckNode, meetsDemand } from "../runtime/tree.js";
import { refuseNegatedUnknownKeys } from "../runtime/unknown-keys.js";
import { decodeView, views } from "../runtime/views.js";
import { emitArray, emitEach, emitUnordered } from "./arrays.js";
import { emitClear, mayBind } from "./bindings.js";
import { type Code, js } from "./code.js";
import type { Emitter, Operands } from "./emitter.js";
import { walkOnDemand } from "./emitter.js";
import { emitCommonStart, emitMap, emitStruct } from "./objects.js";
import { emitConditional, emitExactlyOne, emitParts } from "./schema-nodes.js";

/** Statements that fall through if the node matches. */
export function emitNode(node: Node, operands: Operands, emitter: Emitter): Code {
  const { emit } = emitter;
  const { value, raw, record, fail } = operands;
  switch (node.kind) {
    case "any":
      return js``;
    case "absent":
      return js`if (${raw ?? value} !== undefined) ${fail}`;
    case "check":
    case "slot":
      return js`if (!(${emitCheck(node, operands, emitter)})) ${fail}`;
    case "option":
      return js`if (${value} === null || ${value} === undefined) { ${emitClear(node, operands, emitter)} }
        else { ${node.inner ? emit(node.inner, operands) : fail} }`;
    case "some":
      return js`if (${value} === null || ${value} === undefined) ${fail} ${emit(node.inner, operands)}`;
    case "bind":
      return js`${emit(node.inner, operands)} ${record ? js`${record}[${node.name}] = ${value};` : js``}`;
    case "convert":
      return emitConvert(node, operands, emitter);
    case "or":
      return emitAlternatives(node, operands, emitter);
    case "and":
      return js`${node.patterns.map((pattern) => emit(pattern, operands))}`;
    case "not":
      return emitNegation(node, operands, emitter);
    case "view":
      return emitView(node, operands, emitter);
    case "array":
      return emitArray(node, operands, emitter);
    case "each":
      return emitEach(node, operands, emitter);
    case "unordered":
      return emitUnordered(node, operands, emitter);
    case "struct":
      return emitStruct(node, operands, emitter);
    case "map":
      return emitMap(node, operands, emitter);
    case "conditional":
      return emitConditional(node, operands, emitter);
    case "choice":
      return node.isExclusive ? emitExactlyOne(node, operands, emitter) : emitAlternatives(node, operands, emitter);
    case "parts":
      return emitParts(node, operands, emitter);
  }
}

/** An expression that is true if the check holds. */
function emitCheck(node: CheckNode | SlotNode, { value, raw, record }: Operands, { builder }: Emitter): Code {
  if (node.kind === "check" && node.check instanceof Equals) {
    const literal = node.check.value;
    if (typeof literal === "number") {
      return js`${value} === ${literal} || (typeof ${value} === "bigint" && ${value} == ${literal})`;
    }
    if (typeof literal !== "bigint" && typeof literal !== "symbol") return js`${value} === ${literal}`;
  }
  if (node.kind === "check" && node.check.kind === "leaf" && node.check.typeOf)
    return js`typeof ${value} === ${node.check.typeOf}`;
  const check = node.kind === "check" ? builder.reference(node.check) : js`slots[${node.index}]`;
  const binding = record && mayBind(node) ? record : undefined;
  const direct = binding
    ? js`${builder.reference(bindCheck)}(${check}, ${value}, ${binding})`
    : js`${check}.test(${value})`;
  if (!raw || (node.kind === "check" && node.check.kind === "leaf")) return direct;
  // A nested pattern's code takes only one value, so the walk is used when there is both a raw and a converted one.
  const walked = js`${builder.reference(walkOnDemand)}(${builder.reference(node)}, ${value}, ${raw}, slots, ${binding ?? js`undefined`})`;
  return js`${raw} === ${value} || ${check}.kind === "leaf" ? ${direct} : ${walked}`;
}

function emitConvert({ type, inner }: ConvertNode, operands: Operands, { emit, builder }: Emitter): Code {
  const { value, raw = value, fail } = operands;
  const [schema, yielded] = [builder.variable(), builder.variable()];
  const typeNode = builder.reference(type);
  const conversion = isCheckNode(type)
    ? js`const ${schema} = ${builder.reference(schemaAt)}(${typeNode}, slots);
      const ${yielded} = ${schema} ? ${schema}.convert(${builder.reference(schemaInput)}(${value}, ${raw})) : ${value};
      if (${schema}) { if (${yielded} === ${builder.reference(REJECTED)}) ${fail} } else { ${emit(type, operands)} }`
    : js`${emit(type, operands)} const ${yielded} = ${builder.reference(yieldOf)}(${typeNode}, slots, ${value});`;
  return js`{ ${conversion} ${emit(inner, { ...operands, value: yielded, raw })} }`;
}

function emitView(node: ViewNode, { value, record, fail }: Operands, { emit, builder }: Emitter): Code {
  const decoded = builder.variable();
  const open = js`${builder.reference(views)}.open`;
  return js`{ const ${decoded} = ${builder.reference(decodeView)}(${builder.reference(node)}, slots, ${value});
    if (${decoded} instanceof ${builder.reference(BadInput)}) ${fail}
    ${open}++; try { ${emit(node.inner, { value: decoded, record, fail })} } finally { ${open}--; } }`;
}

function emitAlternatives({ patterns }: JoinNode | ChoiceNode, outer: Operands, emitter: Emitter): Code {
  const { emit, builder } = emitter;
  const matched = builder.label();
  const [start, operands] = emitCommonStart(patterns, outer, emitter);
  const tries = patterns.map((pattern) => {
    const next = builder.label();
    return js`${next}: { ${emit(pattern, { ...operands, fail: js`break ${next};` })} break ${matched}; }`;
  });
  return js`${matched}: { ${start} ${tries} ${outer.fail} }`;
}

function emitNegation({ inner }: InnerNode, { value, raw, fail }: Operands, { emit, builder }: Emitter): Code {
  const differs = builder.label();
  const open = js`${builder.reference(negations)}.open`;
  const isLiteral = inner.kind === "check" && inner.check instanceof Equals;
  const match = emit(inner, { value, raw, fail: js`break ${differs};` });
  if (isLiteral) return js`${differs}: { ${match} ${fail} }`;
  return js`${builder.reference(refuseNegatedUnknownKeys)}(${builder.reference(inner)}, slots, ${value});
    if (!${builder.reference(meetsDemand)}(${builder.reference(inner)}, slots, ${value})) ${fail}
    ${differs}: { ${open}++;
      try { ${match} } catch (thrown) { ${builder.reference(caughtBadInput)}(thrown); } finally { ${open}--; }
      ${fail} }`;
}
