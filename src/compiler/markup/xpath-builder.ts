// Makes parts of an expression's syntax tree, which is XQueryX (https://www.w3.org/TR/xqueryx-31/).
import type { Document, Element } from "slimdom";

export const XQUERYX = "http://www.w3.org/2005/XQueryX";

/** The function that drops repeated nodes and puts the rest in document order. */
export const IN_ORDER = { namespaceURI: "urn:restest:xpath", localName: "in-order" };

/** The variable that says how many nodes that function is given at most. */
export const NODES_TO_READ = "restest-nodes-to-read";

export class Builder {
  constructor(private readonly document: Document) {}

  element(name: string, ...children: (Element | string)[]): Element {
    const element = this.document.createElementNS(XQUERYX, `xqx:${name}`);
    element.append(...children);
    return element;
  }

  string(value: string): Element {
    return this.element("stringConstantExpr", this.element("value", value));
  }

  integer(value: number): Element {
    return this.element("integerConstantExpr", this.element("value", String(value)));
  }

  call(name: string, ...values: Element[]): Element {
    return this.element("functionCallExpr", this.element("functionName", name), this.element("arguments", ...values));
  }

  /** `(expression) ! step` */
  map(expression: Element, step: Element): Element {
    return this.element(
      "simpleMapExpr",
      this.element("pathExpr", this.step(expression)),
      this.element("pathExpr", step),
    );
  }

  inOrder(nodes: Element): Element {
    const most = this.element("varRef", this.element("name", NODES_TO_READ));
    const capped = this.call("subsequence", nodes, this.integer(1), most);
    // The nodes go in an array, since the engine hands no sequence of attributes to a function of ours.
    const array = this.element("arrayConstructor", this.element("curlyArray", this.element("arrayElem", capped)));
    const call = this.call(IN_ORDER.localName, array);
    call.firstElementChild?.setAttributeNS(XQUERYX, "xqx:URI", IN_ORDER.namespaceURI);
    return call;
  }

  /** `(expression)`, as a step of a path. */
  step(expression: Element, ...predicates: Element[]): Element {
    return this.element(
      "stepExpr",
      this.element("filterExpr", this.element("sequenceExpr", expression)),
      ...predicates,
    );
  }

  /** `(expression)[1]` */
  firstOf(expression: Element): Element {
    return this.element("pathExpr", this.step(expression, this.element("predicates", this.integer(1))));
  }
}
