import type * as xml from "slimdom";

/** The parts that are used here. Its own declarations would replace Node's globals with the browser's, project-wide. */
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
