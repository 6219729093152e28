import type { Document } from "../../document/document.js";
import type { Place } from "../../document/place.js";
import { schemaSectionOf } from "../../names.js";

/** The document's named schemas, and which of them extend which. It reads no schema, so a flaw in one stops nothing. */
export class FamilyTree {
  readonly section: Place;
  readonly #document: Document;
  /** Both are by the object that a schema is read from. */
  readonly #names = new Map<unknown, string[]>();
  readonly #children = new Map<unknown, Place[]>();

  constructor(document: Document) {
    this.#document = document;
    this.section = schemaSectionOf(document);
    for (const named of this.section.children()) {
      const definition = this.#definitionOf(named);
      append(this.#names, definition.value, named.key);
      for (const parent of this.#parentsOf(definition)) append(this.#children, parent.value, definition);
    }
  }

  namesOf(schema: Place): readonly string[] {
    return this.#names.get(schema.value) ?? [];
  }

  /** The named schemas that extend it, directly or through others. */
  heirsOf(parent: Place): Place[] {
    const found = new Map([[parent.value, parent]]);
    for (const value of found.keys())
      for (const child of this.#children.get(value) ?? []) if (!found.has(child.value)) found.set(child.value, child);
    return [...found.values()].slice(1);
  }

  #parentsOf(schema: Place): Place[] {
    const parts = [...this.#document.targetsOf(schema), ...schema.at("allOf").children()];
    return parts.map((part) => this.#definitionOf(part));
  }

  /** Follows `$ref` for as long as no fields are added beside it. */
  #definitionOf(start: Place): Place {
    const chain = [start];
    for (const place of chain) {
      const addsFields = !place.dialect.refOverridesSiblings && (place.get("properties") ?? place.get("required"));
      const [target] = addsFields ? [] : this.#document.targetsOf(place);
      if (target && !chain.some(({ value }) => value === target.value)) chain.push(target);
    }
    return chain.at(-1) as Place;
  }
}

function append<Value>(lists: Map<unknown, Value[]>, key: unknown, value: Value): void {
  lists.set(key, [...(lists.get(key) ?? []), value]);
}
