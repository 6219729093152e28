import { printKey } from "../../parser/print.js";
import type { Redactor } from "../../utils/text/redactor.js";
import { type FieldRules, fieldRulesOf } from "../../utils/values/field-rules.js";
import type { Fields } from "../../utils/values/kinds.js";
import type { Key, Listing } from "../failure.js";
import type { FieldNode, StructNode } from "../model.js";
import { impliesRest, keyOf } from "../runtime/fields.js";
import type { WalkState } from "./visit.js";

/** Every object that fails gets a listing, but few of them are shown, so the work is done lazily. */
export class StructListing implements Listing {
  readonly rest: string | undefined;
  readonly #node: StructNode;
  readonly #state: WalkState;
  readonly #rules: FieldRules | undefined;
  #fields: ReadonlyMap<Key, FieldNode> | undefined;

  constructor(node: StructNode, object: Fields, state: WalkState) {
    // The object carries its rules only during the match, and the report is written after that.
    this.#rules = fieldRulesOf(object);
    this.rest = node.rest || impliesRest(node, this.#rules) ? ".." : undefined;
    this.#node = node;
    this.#state = state;
  }

  names(key: string): boolean {
    return this.#fieldAt(key) !== undefined;
  }

  textAt(key: Key, redactor?: Redactor): string | undefined {
    const field = this.#fieldAt(key);
    const text = field && this.#state.explaining?.textOf(field.syntax ?? field.pattern.syntax)(redactor);
    return text === undefined || field?.syntax ? text : `${printKey(String(key))}: ${text}`;
  }

  #fieldAt(key: Key): FieldNode | undefined {
    this.#fields ??= new Map(
      this.#node.fields.map((field) => {
        const written = keyOf(field, this.#state.slots);
        return [this.#rules?.spell?.(written) ?? written, field];
      }),
    );
    return this.#fields.get(key);
  }
}
