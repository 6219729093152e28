// The parts of two libraries that are used here.
import type { Comment, Document, Element, ParentNode } from "domhandler";
import type * as xml from "slimdom";

/** Its own declarations bring in the browser's globals, which would replace Node's in the whole project. */
export interface Fontoxpath {
  evaluateXPath: {
    (
      tree: xml.Element,
      node: xml.Node,
      facade: null,
      variables: object,
      resultType: number,
      options: object,
    ): unknown[];
    readonly ALL_RESULTS_TYPE: number;
    readonly XPATH_3_1_LANGUAGE: string;
  };
  parseScript(expression: string, options: object, factory: xml.Document): xml.Element;
  registerCustomXPathFunction(
    name: { namespaceURI: string; localName: string },
    parameterTypes: string[],
    resultType: string,
    run: (context: { currentContext: unknown }, nodes: xml.Node[]) => xml.Node[],
  ): void;
}

type Attributes = readonly { name: string; value: string; prefix?: string }[];

export interface TreeAdapter {
  createElement(name: string, namespace: string, attributes: Attributes): Element;
  adoptAttributes(element: Element, attributes: Attributes): void;
  createCommentNode(data: string): Comment;
  insertText(parent: ParentNode, text: string): void;
  setTemplateContent(template: Element, content: Document): void;
  getTemplateContent(template: Element): Document;
  onItemPush?(): void;
  onItemPop?(): void;
}

export type Parse5 = Record<
  "parse" | "parseFragment",
  (html: string, options: { treeAdapter: TreeAdapter; scriptingEnabled: boolean }) => Document
>;
