import { statSync } from "node:fs";
import { isAbsolute, posix, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeComponent, quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { DocumentError } from "./document-error.js";
import { Identifiers } from "./identifiers.js";
import { isOpenApi, Place, resolveUri } from "./place.js";
import { readDocumentFile } from "./read-file.js";

/** The URI of a document that was given as text or an object, which has no folder for a `$ref` to start from. */
export const OBJECT_URI = "object:/document";

const EXTENSIONS = ["", ".yaml", ".yml", ".json"];

/** A document with the files that it refers to. A file is read when a `$ref` to it is first followed. */
export class Document {
  readonly #files = new Map<string, Place>();
  readonly #identifiers = new Map<Place, Identifiers>();
  /** The references that a pointer is passing through, to stop one that leads into itself. */
  readonly #crossing = new Set<unknown>();

  constructor(readonly top: Place) {
    this.#files.set(top.source.uri, top);
  }

  /** Its path as messages show it, or for an object its title. */
  get name(): string {
    return this.top.source.name || String(this.top.at("info").get("title") ?? "an object");
  }

  /** Follows `$ref` from a place, such as a response or a path item, until it comes to one that has none. */
  dereference(start: Place): Place {
    return this.chainFrom(start).at(-1) as Place;
  }

  /** The place, and each one that its `$ref` leads to in turn. */
  chainFrom(start: Place): Place[] {
    const chain = [start];
    const seen = new Set<unknown>();
    for (const place of chain) {
      if (place.get("$ref") === undefined) break;
      if (seen.has(place.value)) throw start.error("This `$ref` leads in a circle, and never to a definition");
      seen.add(place.value);
      chain.push(this.follow(place.at("$ref")));
    }
    const last = chain.at(-1) as Place;
    if (last.note) throw last.error(`\`${last.key}\` has to be an object, but is a string`);
    return chain;
  }

  /** The place that a reference points to. `reference` is the place of its text. */
  follow(reference: Place, text = reference.value): Place {
    if (typeof text !== "string") throw reference.error(`\`${reference.key}\` has to be a string`);
    const hash = text.includes("#") ? text.indexOf("#") : text.length;
    // Real documents leave a lone `%` unescaped, and then it stands for itself.
    const fragment = decodeComponent(text.slice(hash + 1));
    const resource = hash === 0 ? reference.resource : this.#resourceAt(text.slice(0, hash), reference);
    const dangling = (cause: string, fix?: string): Error =>
      reference.error(`The \`${reference.key}\` ${quote(text)} points to nothing: ${cause}`, fix);

    if (fragment !== "" && !fragment.startsWith("/")) {
      const anchored = this.identifiersOf(resource).byUri.get(`${resource.baseUri}#${fragment}`);
      if (anchored) return anchored;
      throw dangling(`there is no anchor ${quote(fragment)}`, "A JSON pointer starts with `#/`.");
    }
    const target = this.#descend(resource, fragment);
    if (target.value !== undefined) return target;
    // Generators that give a schema an `$id` often go on writing pointers from the top of the file.
    const fromTop = hash === 0 ? this.#descend(resource.top, fragment) : target;
    if (fromTop.value !== undefined) return fromTop;
    const owner = target.parent ?? target;
    const known = owner.children().map(({ key }) => key);
    throw dangling(`${owner} has no ${quote(target.key)}`, didYouMean(target.key, known));
  }

  /** The target of a place's `$ref`, if it has a sound one. This is for searches, which a flaw must not stop. */
  targetsOf(place: Place): Place[] {
    try {
      return place.get("$ref") === undefined ? [] : [this.follow(place.at("$ref"))];
    } catch (error) {
      if (error instanceof DocumentError) return [];
      throw error;
    }
  }

  identifiersOf({ top }: Place): Identifiers {
    const identifiers = this.#identifiers.get(top) ?? new Identifiers(top);
    this.#identifiers.set(top, identifiers);
    return identifiers;
  }

  /** Follows a JSON pointer. It stops at the first place that has no value. */
  #descend(start: Place, pointer: string): Place {
    let place = start;
    for (const step of pointer.split("/").slice(1)) {
      place = this.#stepInto(place, step.replaceAll("~1", "/").replaceAll("~0", "~"));
      if (place.value === undefined) break;
    }
    return place;
  }

  /** A document in several files may keep a whole section behind a `$ref`, as in `schemas: { $ref: "index.yaml" }`. */
  #stepInto(place: Place, key: string): Place {
    const { value } = place;
    if (place.get(key) !== undefined || !isSection(place) || this.#crossing.has(value)) return place.at(key);
    this.#crossing.add(value);
    try {
      return this.dereference(place).at(key);
    } finally {
      this.#crossing.delete(value);
    }
  }

  #resourceAt(address: string, reference: Place): Place {
    const uri = resolveUri(address, reference.baseUri) ?? address;
    const known = this.#files.get(uri) ?? this.#identified(uri, reference) ?? this.#identified(uri, this.top);
    if (known) return known;

    const neighbour = this.#besideSelf(uri, reference);
    if (neighbour) return neighbour;

    // Under an `$id` on the web, a relative address still means the file next to this one.
    const fileUri = resolveUri(address, reference.source.uri);
    if (uri.startsWith("object:")) {
      const problem = `The \`${reference.key}\` to ${quote(address)} needs a file, but text or an object has no folder`;
      throw reference.error(problem, "Put that schema into this one, or give loadContract the document's path.");
    }
    if (!fileUri?.startsWith("file:///") || reference.source.uri === OBJECT_URI) {
      const problem = `The \`${reference.key}\` to ${quote(uri)} is remote, and restest never fetches a schema`;
      throw reference.error(problem, "Copy it into the document, or into a file beside it, and refer to the copy.");
    }
    return this.#files.get(fileUri) ?? this.#load(fileUri, reference);
  }

  /** Files are taken to lie to each other as their `$self` URIs do. Such a URI may leave out the file's extension. */
  #besideSelf(uri: string, reference: Place): Place | undefined {
    const { top, source } = reference;
    const address = top.self === undefined ? undefined : relativeUri(top.baseUri, uri);
    if (address === undefined || source.uri === OBJECT_URI) return undefined;
    const fileUri = EXTENSIONS.map((extension) => new URL(address + extension, source.uri).href).find(isFile);
    if (fileUri === undefined) return undefined;
    const file = this.#files.get(fileUri) ?? this.#load(fileUri, reference);
    return this.#identified(uri, file) ?? file;
  }

  #identified(uri: string, inFileOf: Place): Place | undefined {
    return inFileOf.dialect.idKeywords.length > 0 ? this.identifiersOf(inFileOf).byUri.get(uri) : undefined;
  }

  #load(uri: string, reference: Place): Place {
    const path = pathOf(uri, reference);
    const name = isAbsolute(this.top.source.name) ? path : relative(".", path);
    const top = new Place({ name, uri, dialect: this.top.dialect }, readDocumentFile(path, name, reference));
    this.#files.set(uri, top);
    return top;
  }
}

function isSection(place: Place): boolean {
  return typeof place.get("$ref") === "string" && isOpenApi(place.top);
}

/** The way from one URI to another on the same host. */
function relativeUri(from: string, to: string): string | undefined {
  if (!URL.canParse(to)) return undefined;
  const [start, end] = [new URL(from), new URL(to)];
  if (start.protocol !== end.protocol || start.host !== end.host || !end.pathname.startsWith("/")) return undefined;
  return `./${posix.relative(start.pathname.replace(/[^/]*$/, ""), end.pathname)}`;
}

function isFile(uri: string): boolean {
  try {
    return statSync(new URL(uri)).isFile();
  } catch {
    return false;
  }
}

function pathOf(uri: string, reference: Place): string {
  try {
    return fileURLToPath(uri);
  } catch {
    throw reference.error(`${quote(uri)} is not the address of a file`);
  }
}
