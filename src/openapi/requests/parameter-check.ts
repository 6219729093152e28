// Holds the path, the query, the headers and the cookies of a request to an operation's parameters.
import type { Expected, Failure } from "../../compiler/failure.js";
import type { SentRequest } from "../../http/model/contract-checker.js";
import { splitQuery } from "../../http/model/url-text.js";
import { once } from "../../utils/lazy/once.js";
import { nearest } from "../../utils/text/nearest.js";
import type { Document } from "../document/document.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { queryIn } from "../operations/route.js";
import { SchemaCheck } from "../responses/schema-check.js";
import type { DocumentedOperation } from "./documented-operation.js";
import { type Field, FormFields, shapeAt } from "./fields.js";
import type { DocumentedParameter, Location } from "./parameters.js";
import { formValue, groupByOwner } from "./read-form.js";
import {
  type Decode,
  decodeFormText,
  decodePercents,
  Malformed,
  ownerOf,
  type Pair,
  type Readings,
  readPairs,
  readText,
  splitPairs,
} from "./read-styles.js";
import { contentAt, FORM } from "./request-body.js";
import { securitySchemesOf } from "./security.js";
import { failureAt, malformedFailure } from "./sent-failures.js";
import { headerText } from "./sent-request.js";
import { Decoded } from "./shape.js";

interface Parameter extends Field {
  readonly serialization: DocumentedParameter;
  readonly check: SchemaCheck | undefined;
  readonly expected: Expected;
}

/** Notes what is wrong at a place such as `["query", "page"]`. */
export type Report = (path: readonly string[], failure: Failure) => void;

export class ParameterCheck {
  readonly #operation: DocumentedOperation;
  readonly #document: Document;
  readonly #compiler: SchemaCompiler;
  readonly #parameters: Readonly<Record<Location, Parameter[]>>;
  /** The query keys that are no parameter's: those of security schemes, and those in the document's path. */
  readonly #otherKeys = once(() => {
    const schemes = securitySchemesOf(this.#document).filter((scheme) => scheme.in === "query");
    return new Set([...schemes.map(({ key }) => key), ...new URLSearchParams(queryIn(this.#operation.path)).keys()]);
  });

  constructor(operation: DocumentedOperation, document: Document, compiler: SchemaCompiler) {
    this.#operation = operation;
    this.#document = document;
    this.#compiler = compiler;
    this.#parameters = { path: [], query: [], querystring: [], header: [], cookie: [] };
    for (const parameter of operation.parameters) this.#parameters[parameter.in].push(compiled(parameter, compiler));
  }

  /** `pathValues` gives the text of each of the path's templates. */
  check(request: SentRequest, pathValues: () => ReadonlyMap<string, string>, report: Report): void {
    const { path, querystring, cookie } = this.#parameters;
    const [, query = ""] = splitQuery(request.path);
    if (path.length > 0) this.#checkPath(pathValues(), report);
    if (querystring[0]) judge(querystring[0], this.#readWholeQuery(query, querystring[0]), report);
    else this.#checkQuery(query, report);
    this.#checkHeaders(request, report);
    if (cookie.length > 0) this.#checkCookies(headerText(request, "cookie") ?? "", report);
  }

  #checkPath(values: ReadonlyMap<string, string>, report: Report): void {
    for (const parameter of this.#parameters.path) {
      const text = values.get(parameter.serialization.name) ?? "";
      judge(parameter, readText(text, parameter, decodePercents), report);
    }
  }

  #checkQuery(query: string, report: Report): void {
    const parameters = this.#parameters.query;
    const owned = groupByOwner(this.#pairsIn(query), (key) => ownerOf(key, parameters) ?? key);
    for (const parameter of parameters)
      judge(parameter, readSent(owned.get(parameter), parameter, decodeFormText), report);
    for (const [owner, pairs] of owned)
      if (typeof owner === "string") report(["query", owner], this.#unlistedKeyFailure(owner, pairs));
  }

  #checkHeaders(request: SentRequest, report: Report): void {
    for (const parameter of this.#parameters.header) {
      const text = headerText(request, parameter.serialization.name.toLowerCase());
      const readings = text === undefined ? undefined : readText(text, parameter, (part) => part.trim());
      judge(parameter, readings, report);
    }
  }

  /** The style `cookie` encodes nothing, and `form` encodes names and values. */
  #checkCookies(header: string, report: Report): void {
    const parameters = this.#parameters.cookie;
    const decoderFor = (owner: Parameter | undefined): Decode =>
      owner?.serialization.style === "cookie" ? String : decodePercents;
    const cookies = splitPairs(header.split(/;\s*/), (key) => decoderFor(ownerOf(key, parameters))(key));
    const owned = groupByOwner(cookies, (key) => ownerOf(key, parameters));
    for (const parameter of parameters)
      judge(parameter, readSent(owned.get(parameter), parameter, decoderFor(parameter)), report);
  }

  #pairsIn(query: string): Pair[] {
    const isNamed = (key: string): boolean => this.#parameters.query.some((one) => one.serialization.name === key);
    const pairs = query === "" ? [] : splitPairs(query.split("&"), decodeFormText);
    return pairs.filter(({ key }) => isNamed(key) || !this.#otherKeys().has(key));
  }

  #readWholeQuery(query: string, parameter: Parameter): Readings | undefined {
    if (query === "") return undefined;
    const [listed] = parameter.serialization.place.at("content").children();
    const content = listed && contentAt(listed, this.#document);
    if (content?.range !== FORM) return readText(query, parameter, decodePercents);
    const value = formValue(this.#pairsIn(query), new FormFields(content, this.#compiler), decodeFormText);
    return [new Decoded(value)];
  }

  #unlistedKeyFailure(key: string, pairs: readonly Pair[]): Failure {
    const note = (): string => {
      const names = this.#parameters.query.flatMap(({ serialization, shape }) => [
        serialization.name,
        ...shape.fieldNames,
      ]);
      const closest = nearest(key, names);
      const advice = closest === undefined ? "" : `, and the closest is ${JSON.stringify(closest)}`;
      return `the operation has no such parameter${advice}`;
    };
    const texts = pairs.map(({ raw }) => decodeFormText(raw));
    const value = texts.length === 1 ? texts[0] : texts;
    return failureAt(this.#operation.place, value, () => "absent", { kind: "extra", note });
  }
}

function compiled(serialization: DocumentedParameter, compiler: SchemaCompiler): Parameter {
  const { schema } = serialization;
  return {
    serialization,
    shape: shapeAt(schema, compiler),
    check: schema && new SchemaCheck(schema, compiler),
    expected: (redactor) => (schema ? compiler.matcherAt(schema).print("whole", redactor) : "_"),
  };
}

function judge(parameter: Parameter, readings: Readings | undefined, report: Report): void {
  const failure = failureOf(parameter, readings);
  if (failure) report(pathOf(parameter.serialization), failure);
}

function pathOf({ in: location, name }: DocumentedParameter): string[] {
  if (location === "querystring") return ["query"];
  return [location, location === "header" ? name.toLowerCase() : name];
}

/** With `allowEmptyValue`, an empty value is not held to the schema. */
function readSent(pairs: readonly Pair[] | undefined, parameter: Parameter, decode: Decode): Readings | undefined {
  if (!pairs) return undefined;
  const isEmpty = pairs.length === 1 && pairs[0]?.raw === "";
  return isEmpty && parameter.serialization.place.get("allowEmptyValue") === true
    ? []
    : readPairs(pairs, parameter, decode);
}

/** `readings` is `undefined` for a parameter that was not sent, and empty if there is nothing to check. */
function failureOf(parameter: Parameter, readings: Readings | undefined): Failure | undefined {
  const { serialization, shape, check, expected } = parameter;
  const { place, isRequired } = serialization;
  if (readings === undefined)
    return isRequired ? failureAt(place, undefined, expected, { kind: "missing" }) : undefined;
  if (readings instanceof Malformed) return malformedFailure(place, readings, expected);
  return readings.length === 0 ? undefined : check?.reject(shape.valueOf(readings))?.();
}
