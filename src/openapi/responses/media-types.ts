// Which bodies a response documents, and which of them a `content-type` means.
import { parseMediaType } from "../../utils/body/media-type.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";

export interface DocumentedBody {
  /** A media type or a range such as `text/*`, in lower case and without parameters. */
  readonly range: string;
  readonly parameters: readonly string[];
  /** Where the media type is listed. */
  readonly place: Place;
  /** What has its `schema`. It may still be a `$ref`. */
  readonly owner: Place;
}

export function documentedBodies(response: Place, operation: Place, { top }: Document): DocumentedBody[] {
  if (top.get("swagger") === undefined) {
    const content = response.at("content");
    return content.children().map((owner) => documentedBody(owner.key, content, owner));
  }
  if (response.get("schema") === undefined) return [];
  const produces = (operation.get("produces") === undefined ? top : operation).at("produces");
  const types = [produces.value ?? []].flat().map(String);
  return (types.length > 0 ? types : ["*/*"]).map((type) => documentedBody(type, produces, response));
}

/** The most specific one that fits. Parameters only choose between entries for the same type. */
export function bodyFor<Body extends DocumentedBody>(
  bodies: readonly Body[],
  essence: string,
  contentType: () => string,
): Body | undefined {
  let fitting = bodies.filter(({ range }) => range === essence);
  for (const wildcard of fitting.length === 0 ? wildcardsFor(essence) : []) {
    fitting = bodies.filter(({ range }) => range === wildcard);
    if (fitting.length > 0) break;
  }
  if (fitting.length < 2) return fitting[0];
  const sent = parametersOf(contentType());
  const agreeing = fitting.filter(({ parameters }) => parameters.every((parameter) => sent.includes(parameter)));
  return agreeing.sort((first, second) => second.parameters.length - first.parameters.length)[0] ?? fitting[0];
}

function wildcardsFor(essence: string): string[] {
  const [type] = essence.split("/");
  const suffix = /\+[^+]+$/.exec(essence)?.[0];
  return [...(suffix ? [`${type}/*${suffix}`, `*/*${suffix}`] : []), `${type}/*`, "*/*", "*"];
}

export function documentedBody(type: string, place: Place, owner: Place): DocumentedBody {
  return { range: parseMediaType(type).essence, parameters: parametersOf(type), place, owner };
}

function parametersOf(type: string): string[] {
  return type.toLowerCase().replace(/[\s"]/g, "").split(";").slice(1);
}
