import { type Fields, hasFields } from "../../utils/values/kinds.js";
import { type Dialect, dialectNamed, EARLY_OPENAPI } from "./dialect.js";
import { DocumentError } from "./document-error.js";
import { noteOn } from "./notes.js";

/** One file of a document, or the object that was given in place of a file. */
interface Source {
  /** The path as messages show it, or "" for an object. */
  readonly name: string;
  readonly uri: string;
  readonly dialect: Dialect;
}

/** A value in a document, together with where it stands. Making one reads nothing below it. */
export class Place {
  readonly dialect: Dialect;
  /** The URI that a `$ref` here is relative to. */
  readonly baseUri: string;
  /** What `#` means here: the nearest enclosing schema with an `$id`, or else the top of the file. */
  readonly resource: Place;
  /** The top of the file. */
  readonly top: Place;

  constructor(
    readonly source: Source,
    readonly value: unknown,
    readonly parent?: Place,
    readonly key = "",
  ) {
    const inherited = parent?.dialect ?? source.dialect;
    const stated = inherited === EARLY_OPENAPI ? undefined : this.get("$schema");
    this.dialect = stated === undefined ? inherited : (dialectNamed(stated) ?? inherited);
    const outerUri = parent?.baseUri ?? source.uri;
    const id = (this.self ?? this.id)?.split("#", 1)[0];
    const ownUri = id ? resolveUri(id, outerUri) : undefined;
    this.baseUri = ownUri ?? outerUri;
    this.resource = ownUri !== undefined || !parent ? this : parent.resource;
    this.top = parent?.top ?? this;
  }

  /** The URI that an OpenAPI document gives itself, if this is its top. */
  get self(): string | undefined {
    const self = isOpenApi(this) ? this.get("$self") : undefined;
    return typeof self === "string" ? self : undefined;
  }

  /** The `$id` of the schema that stands here, as written. */
  get id(): string | undefined {
    const { idKeywords, refOverridesSiblings } = this.dialect;
    // At the top of a file it still counts, since it says where the file itself lives.
    if (this.parent && refOverridesSiblings && this.get("$ref") !== undefined) return undefined;
    return idKeywords.map((keyword) => this.get(keyword)).find((id) => typeof id === "string");
  }

  /** The JSON pointer from the top of the file. */
  get pointer(): string {
    let pointer = "";
    for (let place: Place = this; place.parent; place = place.parent)
      pointer = `/${place.key.replaceAll("~", "~0").replaceAll("/", "~1")}${pointer}`;
    return pointer;
  }

  /** The value of an own field or an element. */
  get(key: string | number): unknown {
    const { value } = this;
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    return key === "length" && Array.isArray(value) ? undefined : (value as Fields)[key];
  }

  /** The place under a key. Its value is `undefined` if nothing is there. */
  at(key: string | number): Place {
    return new Place(this.source, this.get(key), this, String(key));
  }

  /** The places of an object's fields or an array's elements. */
  children(): Place[] {
    const keys = Array.isArray(this.value) || hasFields(this.value) ? Object.keys(this.value) : [];
    return keys.map((key) => this.at(key)).filter(({ value }) => value !== undefined);
  }

  /** Why the value is a string, if its author may have meant an object. */
  get note(): string | undefined {
    return noteOn(this.parent?.value, this.key);
  }

  error(problem: string, fix = this.note): DocumentError {
    return new DocumentError(this.toString(), problem, fix);
  }

  /** As in `api.yaml#/components/schemas/User`. It has the document's text, so escape it before printing. */
  toString(): string {
    return `${this.source.name}#${this.pointer}`;
  }
}

export function resolveUri(reference: string, base: string): string | undefined {
  try {
    return new URL(reference, base).href;
  } catch {
    return undefined;
  }
}

/** Whether it is the top of an OpenAPI document, as opposed to a schema. */
export function isOpenApi(place: Place): boolean {
  return !place.parent && (place.get("openapi") ?? place.get("swagger")) !== undefined;
}
