// The XML parser cannot be stopped part of the way, so a rough scan refuses first what would be too much for it.
import { countCharacters } from "../../utils/text/characters.js";
import { quote } from "../../utils/text/escape.js";
import {
  ATTRIBUTES,
  DECLARATIONS,
  DEPTH,
  ELEMENTS,
  limitedTotal,
  lineLimit,
  NODES,
  REFERENCES,
  requireWithin,
} from "./limits.js";
import { MarkupError } from "./markup-error.js";

const UNPARSED_SECTIONS = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
] as const;
const EXTERNAL_ENTITY = /^<!ENTITY\s+([^\s%]+)\s+(?:SYSTEM|PUBLIC)\s/;

/** Throws a `MarkupError` for a document past a limit. What is malformed is left for the parser to describe. */
export function requireXmlWithinLimits(xml: string): void {
  requireWithin(REFERENCES, countCharacters(xml, "&"));
  const addNodes = limitedTotal(NODES);
  const addElements = limitedTotal(ELEMENTS);
  const addDeclarations = limitedTotal(DECLARATIONS);
  const externalEntities: string[] = [];
  let defaultAttributes = 0;
  let depth = 0;
  for (let end = 0, start = xml.indexOf("<"); start >= 0; start = xml.indexOf("<", end)) {
    if (start > end) addNodes(1);
    const section = UNPARSED_SECTIONS.find(([opening]) => xml.startsWith(opening, start));
    if (section) {
      end = xml.indexOf(section[1], start + section[0].length) + section[1].length;
      if (end < section[1].length) break;
      addNodes(1);
      continue;
    }
    const tag = scanTag(xml, start);
    end = tag.end;
    if (xml[start + 1] === "/") depth--;
    else if (xml[start + 1] === "!") {
      addDeclarations(end - start);
      const declaration = xml.slice(start, end);
      if (declaration.startsWith("<!ATTLIST")) defaultAttributes += tag.quotedValues;
      externalEntities.push(...(EXTERNAL_ENTITY.exec(declaration)?.slice(1) ?? []));
      requireWithin(ATTRIBUTES, defaultAttributes);
    } else {
      requireWithin(ATTRIBUTES, tag.quotedValues);
      requireWithin(DEPTH, depth + 1);
      addElements(1);
      addNodes(1 + tag.quotedValues + defaultAttributes);
      if (xml[end - 2] !== "/") depth++;
    }
  }
  requireWithin(lineLimit(addNodes(0)), longestLine(xml));
  if (externalEntities.length > 0) refuseReferences(xml, new Set(externalEntities));
}

/** A character past U+00FF counts as three, since V8 makes a new string for each and shares those of the others. */
function longestLine(xml: string): number {
  let longest = 0;
  for (let at = 0, length = 0; at < xml.length; at++) {
    length = xml[at] === "\n" ? 0 : length + (xml.charCodeAt(at) > 0xff ? 3 : 1);
    longest = Math.max(longest, length);
  }
  return longest;
}

/** Reads a tag or a declaration up to its `>`, or up to the first declaration inside a DOCTYPE. */
function scanTag(xml: string, start: number): { end: number; quotedValues: number } {
  let quotedValues = 0;
  for (let at = start + 1; at < xml.length; at++) {
    const character = xml[at];
    if (character === ">") return { end: at + 1, quotedValues };
    if (character === "<") return { end: at, quotedValues };
    if (character !== '"' && character !== "'") continue;
    at = xml.indexOf(character, at + 1);
    if (at < 0) break;
    quotedValues++;
  }
  return { end: xml.length, quotedValues };
}

/** The parser would put nothing in the place of an external entity, and the text would be silently wrong. */
function refuseReferences(xml: string, externalEntities: ReadonlySet<string>): void {
  for (const [, name = ""] of xml.matchAll(/&([^\s&;]+);/g)) {
    if (externalEntities.has(name)) {
      throw new MarkupError(`it uses the external entity ${quote(name)}, and nothing outside the document is read`);
    }
  }
}
