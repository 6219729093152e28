// What keeps a document, and what is selected from it, within a heap of 512 MB and a few seconds.
import { grouped } from "../../utils/text/plural.js";
import { MarkupError } from "./markup-error.js";

interface Limit {
  readonly most: number;
  readonly unit: string;
}

// The HTML parser spends 32 bytes on each character of a word, and the XML parser nearly as much on a faulty line.
export const LENGTH: Limit = { most: 12_000_000, unit: "characters" };
export const DEPTH: Limit = { most: 500, unit: "levels of elements" };
export const ELEMENTS: Limit = { most: 500_000, unit: "elements" };
export const NODES: Limit = { most: 900_000, unit: "nodes (elements, attributes, texts and comments)" };
// Both parsers compare each attribute with those before it.
export const ATTRIBUTES: Limit = { most: 1000, unit: "attributes on one tag" };
export const DECLARATIONS: Limit = { most: 50_000, unit: "characters of declarations in the DOCTYPE" };
export const REFERENCES: Limit = { most: 1_000_000, unit: "references such as `&amp;`" };
export const EXPANSION: Limit = { most: 1_000_000, unit: "characters that entities expand to" };
// The text of an element counts again for each selected element around it.
export const SELECTED_TEXT: Limit = { most: 50_000_000, unit: "characters of selected text" };

/** A node that XPath has to sort takes about twice the memory of one in the document, and they share the heap. */
export function sortedNodesLimit(documentNodes: number): Limit {
  return { most: Math.floor((1_100_000 - documentNodes) / 2), unit: "nodes to sort in a document of this size" };
}

/** To describe a fault, the XML parser splits its line into characters, while it still holds the nodes. */
export function lineLimit(documentNodes: number): Limit {
  const unit = "characters on one line of a document of this size, where one past U+00FF counts as three";
  return { most: 19_000_000 - 13 * documentNodes, unit };
}

export function pastLimit({ most, unit }: Limit): MarkupError {
  return new MarkupError(`it is past the limit of ${grouped(most)} ${unit}`);
}

export function requireWithin(limit: Limit, amount: number): void {
  if (amount > limit.most) throw pastLimit(limit);
}

/** A function that adds to a total and returns it, and throws once that is past the limit. */
export function limitedTotal(limit: Limit): (amount: number) => number {
  let total = 0;
  return (amount) => {
    total += amount;
    requireWithin(limit, total);
    return total;
  };
}
