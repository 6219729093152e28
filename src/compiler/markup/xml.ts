import type { Document, Element, Node } from "slimdom";
import { library } from "../../utils/lazy/library.js";
import { documentText } from "./document-text.js";
import { DEPTH, EXPANSION, NODES, pastLimit, requireWithin } from "./limits.js";
import { MarkupError } from "./markup-error.js";
import { requireXmlWithinLimits } from "./xml-limits.js";

export interface XmlDocument {
  readonly root: Document;
  /** Each node's place in document order. */
  readonly order: ReadonlyMap<Node, number>;
}

const STARTS_LIKE_HTML = /^\s*<(?:!doctype\s+)?html[\s>]/i;
const LONGEST_REASON = 200;

/** Throws a `MarkupError` if the document is malformed or past a limit. */
export function parseXml(input: string | Uint8Array): XmlDocument {
  const xml = documentText(input, "application/xml");
  const root = parse(xml);
  return { root, order: documentOrder(root) };
}

function parse(xml: string): Document {
  if (xml.trim() === "") throw new MarkupError("it is not XML: it is empty");
  requireXmlWithinLimits(xml);
  const { parseXmlDocument } = library("slimdom");
  try {
    return parseXmlDocument(xml, {
      treatCDataAsText: true,
      entityExpansionMaxAmplification: 1,
      // The parser counts `&amp;` too, which cannot grow.
      entityExpansionThreshold: xml.includes("<!ENTITY") ? xml.length + EXPANSION.most : Number.POSITIVE_INFINITY,
    });
  } catch (error) {
    throw explained((error as Error).message, xml);
  }
}

function explained(message: string, xml: string): MarkupError {
  if (message.startsWith("too much entity expansion")) return pastLimit(EXPANSION);
  const [firstLine = ""] = message.slice(0, LONGEST_REASON).split("\n");
  const reason = firstLine.replace(
    /^(?:Parsing document failed,|non-well-formed element:|document is not [\w-]+ -) /,
    "",
  );
  const [, line, column] = /^At line (\d+), character (\d+)/m.exec(message) ?? [];
  const place = line ? ` at line ${line}, column ${column}` : "";
  const advice = STARTS_LIKE_HTML.test(xml) ? "; it looks like HTML, which `css` reads" : "";
  return new MarkupError(`it is not XML: ${reason}${place}${advice}`);
}

/** It checks two limits again, since entities can hold elements that the scan of the text did not see. */
function documentOrder(root: Document): Map<Node, number> {
  const order = new Map<Node, number>();
  const visit = (node: Node, depth: number): void => {
    requireWithin(NODES, order.size);
    order.set(node, order.size);
    if ("attributes" in node) {
      requireWithin(DEPTH, depth);
      for (const attribute of (node as Element).attributes) order.set(attribute, order.size);
    }
    for (let child = node.firstChild; child; child = child.nextSibling) visit(child, depth + 1);
  };
  visit(root, 0);
  return order;
}
