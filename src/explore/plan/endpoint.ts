// An operation as the explorer sees it: its inputs, and what it has learnt about it.
import { type Goal, goalOf } from "../../fake/goal.js";
import type { ContextState } from "../../http/model/state.js";
import type { DocumentChecker } from "../../openapi/checker.js";
import { Place } from "../../openapi/document/place.js";
import type { SchemaCompiler } from "../../openapi/lowering/compiler.js";
import type { DocumentedOperation, ListedResponse } from "../../openapi/requests/documented-operation.js";
import type { DocumentedParameter } from "../../openapi/requests/parameters.js";
import type { Draft, Key } from "../drafts/draft.js";
import type { Manner } from "../drafts/sketcher.js";
import type { Move, Step } from "../scenes/step.js";
import { nounOf } from "./names.js";

const READING_METHODS = new Set(["GET", "HEAD", "OPTIONS", "QUERY", "TRACE"]);
const STREAMS = /(?:event-stream|ndjson|jsonl|json-seq|stream\+json|x-mixed-replace)$/;
const PARTS = { path: "path", query: "query", header: "headers", cookie: "cookies" } as const;
/** The client writes these itself. */
const PROTOCOL_HEADERS =
  /^(?:accept|accept-encoding|authorization|connection|content-(?:encoding|length|type)|expect|host|transfer-encoding|upgrade)$/;

/** A parameter, or the body. */
export interface Input {
  /** Where it stands in a draft. */
  readonly at: readonly Key[];
  readonly goal: Goal;
  readonly isRequired: boolean;
  readonly examples: readonly unknown[];
}

/** A parameter of a path, with the collection that it picks from. */
export interface PathParameter {
  readonly name: string;
  /** The path before its segment, with `{}` for each template. */
  readonly collection: string;
}

export class Endpoint {
  readonly route: string;
  readonly method: string;
  /** The path with `{}` for each template, and with no trailing slash. */
  readonly outline: string;
  readonly pathParameters: readonly PathParameter[];
  /** The last parameter of its path, which names the thing that it acts on. */
  readonly target: PathParameter | undefined;
  /** Whether its path ends with a parameter. */
  readonly isItem: boolean;
  /** The path of the collection that it adds to, lists or picks from. */
  readonly collection: string;
  readonly noun: string;
  readonly inputs: readonly Input[];
  readonly successes: readonly ListedResponse[];
  /** Whether its response may go on for ever. */
  readonly streams: boolean;
  /** Whether it makes a new thing. `Plan` decides that, since it depends on the other operations. */
  creates = false;

  /** A draft that gets a 2xx, again and again. */
  baseline: Draft | undefined;
  /** How the baseline was made. Further values for it are made in the same way. */
  manner: Manner = {};
  /** The first step that got a 2xx. */
  firstSuccess: Step | undefined;
  /** What has to happen to its things first, as an order is paid before it is shipped. */
  prelude: readonly Move[] = [];
  /** Whether it works only once with the same things, as a customer reviews a product once. */
  needsNewThings = false;
  /** Whether it works again only after a clean-up. */
  needsNewScene = false;
  /** It gets no more tests, but may still set others up and clean up. */
  isSkipped = false;
  /** It is not sent at all any more, for a flaw in the document or a response that never ends. */
  isAbandoned = false;
  /** How many of the things that it made could not be deleted. */
  leftovers = 0;
  /** The last answer that was no 2xx. */
  lastRefusal: Step | undefined;
  /** How many requests count against the option `requests`. */
  spent = 0;
  /** How often each status came. A request with no response counts under 0. */
  readonly statuses = new Map<number, number>();

  /** Throws a `DocumentError` for a flaw in the operation. A response's schema is read only when it is needed. */
  constructor(
    readonly operation: DocumentedOperation,
    checker: DocumentChecker,
    context: ContextState,
  ) {
    this.route = operation.route;
    this.method = operation.method;
    const [path = ""] = operation.path.split(/[?#]/, 1);
    this.outline = outlineOf(path);
    this.pathParameters = Array.from(path.matchAll(/\{([^{}]+)\}/g), ({ 1: name = "", index }) => ({
      name,
      collection: outlineOf(path.slice(0, path.lastIndexOf("/", index))),
    }));
    this.target = this.pathParameters.at(-1);
    this.isItem = parentOf(this.outline) === this.target?.collection;
    this.collection = this.isItem ? parentOf(this.outline) : this.outline;
    this.noun = nounAt(this.collection);
    this.inputs = inputsOf(operation, checker.compilers.request, context);
    this.successes = operation.responses.filter(({ status }) => /^2|^default$/.test(status));
    this.streams = this.successes.some(({ contents }) => contents.some(({ range }) => STREAMS.test(range)));
  }

  get isRead(): boolean {
    return READING_METHODS.has(this.method);
  }

  get demandsCredentials(): boolean {
    const { security } = this.operation;
    return security.length > 0 && security.every((schemes) => schemes.length > 0);
  }

  get mediaType(): string | undefined {
    return this.operation.body?.contents[0]?.range;
  }

  get sendsJson(): boolean {
    return /json$|^\*\/\*$/.test(this.mediaType ?? "");
  }

  lists(status: number): boolean {
    return this.operation.responses.some((response) => response.status === String(status));
  }
}

export function nounAt(collection: string): string {
  return nounOf(collection.slice(collection.lastIndexOf("/") + 1));
}

export function parentOf(outline: string): string {
  return outline.slice(0, Math.max(0, outline.lastIndexOf("/")));
}

function outlineOf(path: string): string {
  return path.replace(/\{[^{}]+\}/g, "{}").replace(/\/$/, "");
}

function inputsOf(operation: DocumentedOperation, compiler: SchemaCompiler, context: ContextState): Input[] {
  const goalAt = (schema: Place | undefined, type: string): Goal =>
    goalOf(compiler.matcherAt(schema ?? standIn(operation.place, type)));
  const schemeKeys = operation.security.flat().map((scheme) => `${scheme.in} ${scheme.key?.toLowerCase()}`);
  const isCredential = (parameter: DocumentedParameter): boolean =>
    schemeKeys.includes(`${parameter.in} ${parameter.name.toLowerCase()}`);

  const inputs: Input[] = [];
  for (const parameter of operation.parameters) {
    if (isCredential(parameter) || isSetElsewhere(parameter, context)) continue;
    const { name, isRequired, examples, schema } = parameter;
    const at = parameter.in === "querystring" ? ["query"] : [PARTS[parameter.in], name];
    inputs.push({ at, isRequired, examples, goal: goalAt(schema, "string") });
  }
  const content = operation.body?.contents[0];
  if (operation.body && content) {
    const goal = goalAt(content.schema, /json$|form/.test(content.range) ? "object" : "string");
    inputs.push({ at: ["body"], goal, isRequired: operation.body.isRequired, examples: content.examples });
  }
  return inputs;
}

/** What the user has put on the context stays as it is. */
function isSetElsewhere({ name, in: part }: DocumentedParameter, { settings }: ContextState): boolean {
  if (part === "query") return settings.query.has(name);
  if (part === "cookie") return settings.headers.has("cookie");
  return part === "header" && (PROTOCOL_HEADERS.test(name.toLowerCase()) || settings.headers.has(name.toLowerCase()));
}

/** A schema for an input that has none. */
function standIn(operation: Place, type: string): Place {
  return new Place(operation.source, { type }, operation, "schema");
}
