import { createRequire } from "node:module";
import type * as xml from "slimdom";

/** The parts of fontoxpath that are used. Its own declarations would replace Node's globals with the browser's, project-wide. */
interface Fontoxpath {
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

interface Libraries {
  "@babel/parser": typeof import("@babel/parser");
  "cross-spawn": typeof import("cross-spawn");
  "@eslint-community/regexpp": typeof import("@eslint-community/regexpp");
  "css-select": typeof import("css-select");
  "css-what": typeof import("css-what");
  domhandler: typeof import("domhandler");
  "eventsource-parser": typeof import("eventsource-parser");
  "fast-check": typeof import("fast-check");
  fontoxpath: Fontoxpath;
  "http-link-header": typeof import("http-link-header");
  "js-yaml": typeof import("js-yaml");
  multipasta: typeof import("multipasta");
  "nth-check": typeof import("nth-check");
  parse5: typeof import("parse5");
  "parse5-htmlparser2-tree-adapter": typeof import("parse5-htmlparser2-tree-adapter");
  slimdom: typeof import("slimdom");
  "tough-cookie": typeof import("tough-cookie");
}

const loaded: Partial<Libraries> = {};

/** Loads a library at its first use, for synchronous code that cannot wait for an `import()`. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  loaded[name] ??= createRequire(import.meta.url)(name);
  return loaded[name] as Libraries[Name];
}
