import type { PatternSource } from "../../lexer/source.js";
import type { Node, Program } from "../model.js";
import { refusePromise, settle } from "../runtime/exceptions.js";
import { mayBind } from "./bindings.js";
import { type Code, js, Unit } from "./code.js";
import { emitNode } from "./nodes.js";
import type { Emitter } from "./target.js";

const VALUE = js`value`;
const FAIL = js`return false;`;

/** Checked AST → JavaScript functions. Throws an `EvalError` where code generation is forbidden. */
export function generateProgram(root: Node, names: readonly string[], source: PatternSource): Program {
  const unit = new Unit();
  // `test` and `bind` share the functions for the patterns of a `contains`; nested ones would double at each level.
  const verdicts = new Map<Node, Code>();
  const emitter: Emitter = {
    unit,
    emit: (node, target) => emitNode(node, target, emitter),
    verdictFunction(node, hasRaw): Code {
      const target = { value: VALUE, raw: hasRaw ? js`raw` : undefined, fail: FAIL };
      const name =
        verdicts.get(node) ?? unit.function(js`value, slots, raw`, js`${emitter.emit(node, target)} return true;`);
      verdicts.set(node, name);
      return name;
    },
  };

  const test = emitter.verdictFunction(root, false);
  const binding = mayBind(root) && emitter.emit(root, { value: VALUE, record: js`record`, fail: FAIL });
  const bind = binding ? unit.function(js`value, slots, record`, js`${binding} return true;`) : test;
  // In an object literal, only a computed `__proto__` makes a property.
  const blank = names.map((name) => (name === "__proto__" ? js`[${name}]: undefined,` : js`${name}: undefined,`));
  return unit.evaluate(js`{
    test: ${test},
    bind: ${bind},
    blank: () => ({ ${blank} }),
    tester: (slots) => function test(value) {
      try {
        if (typeof value?.then === "function") ${unit.reference(refusePromise)}(value);
        return ${test}(value, slots);
      } catch (thrown) {
        return ${unit.reference(settle)}(thrown, ${unit.reference(source)}, test);
      }
    },
  }`) as Program;
}
