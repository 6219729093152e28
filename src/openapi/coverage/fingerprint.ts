// Tells which of the contracts that the tests loaded are the document that is asked about.
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Document, OBJECT_URI } from "../document/document.js";
import type { Place } from "../document/place.js";
import { pathItemsOf } from "../operations/operation.js";

export interface Fingerprint {
  /** As messages show it. */
  readonly name: string;
  /** The real path, unless the document is an object. */
  readonly file: string | undefined;
  readonly title: string;
  readonly version: string;
  readonly paths: readonly string[];
  /** Each path with its methods and their statuses, as far as they are written in place. */
  readonly outline: string;
}

export function fingerprintOf(document: Document): Fingerprint {
  const { source } = document.top;
  const info = document.top.at("info");
  const items = pathItemsOf(document);
  return {
    name: document.name,
    file: source.uri === OBJECT_URI ? undefined : realPathOf(fileURLToPath(source.uri)),
    title: String(info.get("title") ?? ""),
    version: String(info.get("version") ?? ""),
    paths: items.map(({ key }) => key),
    outline: items.flatMap(outlineOf).sort().join("\n"),
  };
}

/**
 * Picks those that are the same file or a copy of it. Failing any, it takes the objects that resemble it, because what
 * a running service says of itself may be a little ahead of the file.
 */
export function sameDocuments<T extends { readonly fingerprint: Fingerprint }>(
  wanted: Fingerprint,
  loaded: readonly T[],
): T[] {
  const same = loaded.filter(({ fingerprint }) => fingerprint.file === wanted.file || isCopy(fingerprint, wanted));
  return same.length > 0
    ? same
    : loaded.filter(({ fingerprint }) => !fingerprint.file && resembles(fingerprint, wanted));
}

function isCopy(first: Fingerprint, second: Fingerprint): boolean {
  return first.title === second.title && first.version === second.version && first.outline === second.outline;
}

/** Frameworks give every service the same default title, so most of the paths have to be shared too. */
function resembles(first: Fingerprint, second: Fingerprint): boolean {
  const all = new Set([...first.paths, ...second.paths]).size;
  const shared = first.paths.length + second.paths.length - all;
  return first.title === second.title && shared > all / 2;
}

function outlineOf(item: Place): string[] {
  const responses = item.children().flatMap((operation) => operation.at("responses").children());
  return [item.key, ...responses.map(({ key, parent }) => `${item.key} ${parent?.parent?.key} ${key}`)];
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    // A test may have removed the file since it loaded it.
    return path;
  }
}
