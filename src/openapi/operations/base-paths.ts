// The paths under which a document's servers put its operations. Their hosts are ignored.
import type { Place } from "../document/place.js";
import { type SegmentTemplate, templatesOf } from "./segments.js";

export type BasePath = readonly SegmentTemplate[];

// The values of several variables multiply.
const MOST_EXPANSIONS = 1000;
const ORIGIN = /^[^/]*\/\/[^/]*/;
const HOST_WITHOUT_SCHEME = /^(?:localhost|[^/]*[^/.]\.[a-z]{2,}|[^/]+:\d+)(?=\/|$)/i;

/** The base paths that a document, a path item or an operation states, or `undefined` if it inherits them. */
export function basePathsAt(place: Place): BasePath[] | undefined {
  const basePath = place.get("basePath");
  if (typeof basePath === "string") return [templatesOf(basePath)];
  const servers = place.at("servers").children();
  if (servers.length === 0) return undefined;
  return [...new Set(servers.flatMap(urlsOf).flatMap(pathsIn))].map(templatesOf);
}

/** The server's URL for each value of its variables. Any origin is cut to `//`, which keeps their number small. */
function urlsOf(server: Place): string[] {
  const url = server.get("url");
  if (typeof url !== "string") return [];
  let urls = [""];
  for (const [index, piece] of url.split(/\{([^{}]*)\}/).entries()) {
    const values = index % 2 === 0 ? [piece] : valuesOf(server.at("variables").at(piece));
    const longer = urls.flatMap((start) => values.map((value) => (start + value).replace(ORIGIN, "//")));
    urls = [...new Set(longer)].slice(0, MOST_EXPANSIONS);
  }
  return urls;
}

function valuesOf(variable: Place): string[] {
  const listed = variable.at("enum").children();
  const stated = variable.get("default");
  const values = [...(stated === undefined ? [] : [stated]), ...listed.map(({ value }) => value)].map(String);
  const [usual] = values;
  if (usual === undefined) return ["{}"];
  // Without an `enum`, it may be anything with as many segments as its default.
  return listed.length > 0 || ORIGIN.test(usual) ? values : [usual, usual.replace(/[^/]+/g, "{}")];
}

function pathsIn(url: string): string[] {
  const path = url.replace(/[?#].*/s, "");
  if (path.startsWith("//")) return [path.slice(2)];
  // Where the document is served is unknown, so a relative URL counts from the root.
  const relative = path.replace(/^(?:\.\.?(?:\/|$))+/, "");
  return [relative, relative.replace(HOST_WITHOUT_SCHEME, "")];
}
