import type { PatternSource } from "../../lexer/source.js";
import type { Node, Program } from "../model.js";
import { mismatchOrRethrow, refusePromise } from "../runtime/exceptions.js";
import { demandsContainer } from "../runtime/tree.js";
import { mayBind } from "./bindings.js";
import { type Code, CodeBuilder, js } from "./code.js";
import type { Emitter } from "./emitter.js";
import { walkOnDemand } from "./emitter.js";
import { emitNode } from "./nodes.js";

const VALUE = js`value`;
const RETURN_FALSE = js`return false;`;

/** Generates the JavaScript functions for a tree of nodes. Throws an `EvalError` where code generation is forbidden. */
export function generateProgram(root: Node, names: readonly string[], source: PatternSource): Program {
  const emitter = createEmitter();
  const { builder, emit, plainKeys } = emitter;
  const testing = emit(root, { value: VALUE, fail: js`break mismatch;` });
  const binding = mayBind(root) && emit(root, { value: VALUE, record: js`record`, fail: RETURN_FALSE });

  // If Object.prototype gains one of the keys, the walk takes over. Until then V8 folds this check away.
  const gained = Array.from(plainKeys, (key) => js`root[${key}] !== undefined || `);
  const isPolluted = js`${builder.function(js``, js`return ${gained} false;`)}()`;
  const walk = js`${builder.reference(walkOnDemand)}(${builder.reference(root)}, value, value, slots`;

  const verdict = js`mismatch: if (${isPolluted}) { if (${walk})) return true; } else { ${testing} return true; }`;
  const refusal = js`${builder.reference(refusePromise)}(value, caller);`;
  // A promise can never match an array or a struct, so such a pattern checks for one only after it has failed.
  const body = demandsContainer(root) ? js`${verdict} ${refusal}` : js`${refusal} ${verdict}`;
  const handling = js`${builder.reference(mismatchOrRethrow)}(thrown, ${builder.reference(source)}, test, caller)`;
  const bind = binding
    ? js`function (value, slots, record) { if (${isPolluted}) return ${walk}, record); ${binding} return true; }`
    : js`undefined`;
  // In an object literal, only a computed `__proto__` makes a property.
  const blank = names.map((name) => (name === "__proto__" ? js`[${name}]: undefined,` : js`${name}: undefined,`));

  // Parentheses make V8 compile a function at once, where it would otherwise read its text three times.
  return builder.evaluate(js`{
    tester: (function (slots) {
      return (function test(value, caller) { try { ${body} return false; } catch (thrown) { return ${handling}; } });
    }),
    bind: ${bind},
    blank: () => ({ ${blank} }),
  }`) as Program;
}

function createEmitter(): Emitter {
  const builder = new CodeBuilder();
  // Testing and binding share the functions for a `contains`. Otherwise nesting would double the code at each level.
  const verdicts = new Map<Node, Code>();
  const emitter: Emitter = {
    builder,
    plainKeys: new Set(),
    emit: (node, operands) => emitNode(node, operands, emitter),
    verdictFunction(node, hasRaw): Code {
      const operands = { value: VALUE, raw: hasRaw ? js`raw` : undefined, fail: RETURN_FALSE };
      const name =
        verdicts.get(node) ?? builder.function(js`value, slots, raw`, js`${emitter.emit(node, operands)} return true;`);
      verdicts.set(node, name);
      return name;
    },
  };
  return emitter;
}
