// All generated code is built here, so that users' text can never become code. It consists only of `js` templates,
// numbered identifiers and quoted literals. Every other value is passed by reference.
import { quote } from "../../utils/text/escape.js";

export class Code {
  private constructor(readonly text: string) {}

  /** Code from this library's own text. Strings, numbers and the like in the holes become literals. */
  static js(chunks: TemplateStringsArray, ...parts: readonly Part[]): Code {
    let text = chunks[0] as string;
    for (let at = 0; at < parts.length; at++) text += textOf(parts[at] as Part) + chunks[at + 1];
    return new Code(text);
  }

  /** Makes the name of a variable or a label. The serial number keeps it unique. */
  static identifier(prefix: "v" | "f" | "label" | "ref", serial: number): Code {
    return new Code(prefix + serial);
  }
}

type Part = Code | readonly Code[] | string | number | boolean | null;

export const { js } = Code;

function textOf(part: Part): string {
  if (part instanceof Code) return part.text;
  if (typeof part === "string") return quote(part);
  if (typeof part === "object" && part !== null) return part.reduce((text, code) => text + code.text, "");
  return typeof part === "number" && part < 0 ? `(${part})` : String(part);
}

/** A piece of generated code under construction: its identifiers, references and helper functions. */
export class CodeBuilder {
  readonly #references = new Map<unknown, Code>();
  readonly #functions: Code[] = [];
  #serial = 0;

  variable(): Code {
    return Code.identifier("v", this.#serial++);
  }

  label(): Code {
    return Code.identifier("label", this.#serial++);
  }

  /** Returns an identifier through which the generated code can use the value. */
  reference(value: unknown): Code {
    let name = this.#references.get(value);
    if (!name) {
      name = Code.identifier("ref", this.#references.size);
      this.#references.set(value, name);
    }
    return name;
  }

  function(parameters: Code, body: Code): Code {
    const name = Code.identifier("f", this.#serial++);
    this.#functions.push(js`function ${name}(${parameters}) { ${body} }\n`);
    return name;
  }

  /** Compiles everything and gives the value of the expression. Throws an `EvalError` where that is forbidden. */
  evaluate(expression: Code): unknown {
    // These use `var`, because V8 checks that a `const` is initialised whenever an inner function reads it.
    const constants = Array.from(this.#references.values(), (name, index) => js`var ${name} = references[${index}];`);
    const body = js`"use strict"; var root = Object.prototype; ${constants}\n${this.#functions}return ${expression};`;
    return new Function("references", body.text)([...this.#references.keys()]);
  }
}
