// Reads a `Link` header as the JSON of RFC 9264, which is what a schema under `application/linkset` describes.
import { splitLinks } from "../../http/exchange/links.js";
import { decodeComponent } from "../../utils/text/escape.js";

type Parameters = ReadonlyMap<string, readonly string[]>;

/** Any other attribute may be repeated, and is an array. */
const SINGLE_ATTRIBUTES = new Set(["media", "title", "type"]);

/** Returns `undefined` for text that has no link. */
export function linksetIn(text: string): object | undefined {
  const byAnchor = new Map<string | undefined, Map<string, object[]>>();
  for (const link of splitLinks(text)) {
    const parameters = parametersIn(link.parameters);
    const [anchor] = parameters.get("anchor") ?? [];
    const [relations = ""] = parameters.get("rel") ?? [];
    const targets = byAnchor.get(anchor) ?? new Map<string, object[]>();
    byAnchor.set(anchor, targets);
    const target = { ...attributesOf(parameters), href: link.target.slice(1, -1) };
    for (const relation of relations.split(/\s+/).filter(Boolean)) {
      // A registered relation is the same in any case. A URI is not.
      const name = relation.includes(":") ? relation : relation.toLowerCase();
      targets.set(name, [...(targets.get(name) ?? []), target]);
    }
  }
  const linkset = Array.from(byAnchor, ([anchor, targets]) => ({
    ...(anchor === undefined ? {} : { anchor }),
    ...Object.fromEntries(targets),
  }));
  return linkset.length > 0 ? { linkset } : undefined;
}

function parametersIn(written: readonly string[]): Parameters {
  const parameters = new Map<string, string[]>();
  for (const parameter of written) {
    const [before = "", after = ""] = parameter.split(/=(.*)/s);
    const name = before.trim().toLowerCase();
    const quoted = /^"(.*)"$/s.exec(after.trim())?.[1];
    const value = quoted?.replace(/\\(.)/gs, "$1") ?? after.trim();
    if (name !== "") parameters.set(name, [...(parameters.get(name) ?? []), value]);
  }
  return parameters;
}

function attributesOf(parameters: Parameters): object {
  const attributes = new Map<string, unknown>();
  for (const [name, values] of parameters) {
    if (name === "rel" || name === "anchor") continue;
    if (name.endsWith("*")) attributes.set(name, values.map(withLanguage));
    else attributes.set(name, SINGLE_ATTRIBUTES.has(name) ? values[0] : values);
  }
  return Object.fromEntries(attributes);
}

/** From `UTF-8'de'n%c3%a4chstes`. */
function withLanguage(text: string): object {
  const [, language, encoded = text] = /^[^']*'([^']*)'(.*)$/s.exec(text) ?? [];
  return { value: decodeComponent(encoded), ...(language ? { language } : {}) };
}
