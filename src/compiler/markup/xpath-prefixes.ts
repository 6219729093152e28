// Names match as the document writes them, so `//Fault` does not find `<s:Fault>`. This says so in a report.
import type { Element, Node } from "slimdom";
import type { XmlDocument } from "./xml.js";
import { XQUERYX } from "./xpath-builder.js";

interface Name {
  readonly localName: string;
  /** With its prefix, if it has one. */
  readonly written: string;
}

/** The names that an expression asks for. It has to be called before the tree is rewritten. */
export function namesIn(tree: Element): Name[] {
  if (tree.localName !== "nameTest") return tree.children.flatMap(namesIn);
  if (tree.hasAttributeNS(XQUERYX, "URI")) return [];
  const prefix = tree.getAttributeNS(XQUERYX, "prefix");
  const localName = tree.textContent ?? "";
  return [{ localName, written: prefix ? `${prefix}:${localName}` : localName }];
}

/** Names the first of them that the document has, but only with another prefix. */
export function prefixAdvice(names: readonly Name[], { order }: XmlDocument): string | undefined {
  const present = new Set<string>();
  const spellings = new Map<string, string>();
  for (const node of order.keys()) {
    if (!hasName(node)) continue;
    present.add(node.nodeName);
    if (!spellings.has(node.localName)) spellings.set(node.localName, node.nodeName);
  }
  const missed = names.find(({ localName, written }) => !present.has(written) && spellings.has(localName));
  if (!missed) return undefined;
  const { localName, written } = missed;
  const actual = spellings.get(localName);
  return `the document has \`${actual}\` and no \`${written}\`, so write that or \`*:${localName}\``;
}

function hasName(node: Node): node is Node & { readonly localName: string } {
  return "localName" in node;
}
