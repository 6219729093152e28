import type LinkHeader from "http-link-header";
import { library } from "../../utils/lazy/library.js";

const QUOTED = String.raw`"(?:\\.|[^"\\])*"?`;
const LINK = new RegExp(`(<[^<>]*>)((?:${QUOTED}|[^,"])*)`, "g");
const PARAMETER = new RegExp(`(?:${QUOTED}|[^;"])+`, "g");
/** Of a parameter that is repeated, the first counts, as in the parser of RFC 8288. */
const WANTED_PARAMETERS = [/^rel\s*=/i, /^anchor\s*=/i];

/** Headers are read as Latin-1, so each character here is one byte that the server sent, and is encoded as that byte. */
export function withBytesEncoded(reference: string): string {
  return reference.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Resolves a URL from a header. It gives `undefined` if there is none, or it is no URL. */
export function absoluteUrl(reference: string | undefined, base: string): string | undefined {
  const encoded = reference && withBytesEncoded(reference);
  return encoded !== undefined && URL.canParse(encoded, base) ? new URL(encoded, base).href : undefined;
}

/** The first link of each relation, by its lower-case name. A malformed link is left out. */
export function linksIn(headers: readonly string[], base: string): Record<string, string> {
  const links = new Map<string, string>();
  for (const { uri, rel, anchor } of headers.flatMap(parseLinks)) {
    const url = absoluteUrl(uri, base);
    const relation = rel?.toLowerCase();
    // With an anchor, a link may be about another resource.
    const isOwn = anchor === undefined || absoluteUrl(anchor, base) === absoluteUrl("", base);
    if (url !== undefined && relation && isOwn && !links.has(relation)) links.set(relation, url);
  }
  return Object.fromEntries(links);
}

/** Each link's target, still in its angle brackets, and the text of each of its parameters. */
export function splitLinks(header: string): { target: string; parameters: string[] }[] {
  return Array.from(header.matchAll(LINK), ([, target = "", rest = ""]) => ({
    target,
    parameters: rest.match(PARAMETER)?.map((parameter) => parameter.trim()) ?? [],
  }));
}

/**
 * The library gets one link at a time, and only the parameters that matter. It would drop a whole header for one bad
 * link, and it reads a parameter without a value, such as `crossorigin`, as the start of the next one's name.
 */
function parseLinks(header: string): LinkHeader.Reference[] {
  return splitLinks(header).flatMap(({ target, parameters }) => {
    const wanted = WANTED_PARAMETERS.flatMap((name) => parameters.find((parameter) => name.test(parameter)) ?? []);
    try {
      return library("http-link-header").parse([target, ...wanted].join(";")).refs;
    } catch {
      return [];
    }
  });
}
