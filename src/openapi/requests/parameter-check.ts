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
  listedOwnerOf,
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

/** Stands for the owner of the query keys that the document does not list. */
const UNLISTED = Symbol("unlisted");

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
  readonly #byQueryKey: ReadonlyMap<string, Parameter>;
  /** Set if the whole query is one parameter, which is a form. */
  readonly #queryForm = once(() => {
    const [listed] = this.#parameters.querystring[0]?.serialization.place.at("content").children() ?? [];
    const content = listed && contentAt(listed, this.#document);
    return content?.range === FORM ? new FormFields(content, this.#compiler) : undefined;
  });
  /** The query keys of security schemes, and those in the document's path. */
  readonly #uncheckedKeys = once(() => {
    const schemes = securitySchemesOf(this.#document).filter((scheme) => scheme.in === "query");
    return new Set([...schemes.map(({ key }) => key), ...new URLSearchParams(queryIn(this.#operation.path)).keys()]);
  });

  constructor(operation: DocumentedOperation, document: Document, compiler: SchemaCompiler) {
    this.#operation = operation;
    this.#document = document;
    this.#compiler = compiler;
    this.#parameters = { path: [], query: [], querystring: [], header: [], cookie: [] };
    for (const parameter of operation.parameters) this.#parameters[parameter.in].push(compiled(parameter, compiler));
    this.#byQueryKey = new Map(this.#parameters.query.map((parameter) => [parameter.serialization.name, parameter]));
  }

  /** `pathValues` gives the text of each of the path's templates. */
  check(request: SentRequest, pathValues: () => ReadonlyMap<string, string>, report: Report): void {
    const { path, querystring, cookie } = this.#parameters;
    const [, query = ""] = splitQuery(request.path);
    if (path.length > 0) this.#checkPath(pathValues(), report);
    if (querystring[0]) this.#checkWholeQuery(query, querystring[0], report);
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
    const pairs = splitPairs(query, "&", decodeFormText);
    const owned = groupByOwner(pairs, (key) => this.#byQueryKey.get(key) ?? this.#ownerOfOtherKey(key, parameters));
    for (const parameter of parameters)
      judge(parameter, readSent(owned.get(parameter), parameter, decodeFormText), report);
    this.#reportUnlisted(owned.get(UNLISTED), parameters, report);
  }

  #checkWholeQuery(query: string, parameter: Parameter, report: Report): void {
    const form = this.#queryForm();
    if (query === "" || !form) {
      judge(parameter, query === "" ? undefined : readText(query, parameter, decodePercents), report);
      return;
    }
    const owned = groupByOwner(splitPairs(query, "&", decodeFormText), (key) => {
      const owner =
        form.listed.find((one) => one.serialization.name === key) ?? this.#ownerOfOtherKey(key, form.listed);
      if (owner === UNLISTED) return form.takesOther(key) ? parameter : UNLISTED;
      return owner && parameter;
    });
    judge(parameter, [new Decoded(formValue(owned.get(parameter) ?? [], form, decodeFormText))], report);
    this.#reportUnlisted(owned.get(UNLISTED), form.listed, report);
  }

  /** For a key that is no field's name. It gives `undefined` for one that is not checked. */
  #ownerOfOtherKey<F extends Field>(key: string, fields: readonly F[]): F | typeof UNLISTED | undefined {
    return this.#uncheckedKeys().has(key) ? undefined : (listedOwnerOf(key, fields) ?? UNLISTED);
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
    const cookies = splitPairs(header.replace(/;\s+/g, ";"), ";", (key) => decoderFor(ownerOf(key, parameters))(key));
    const owned = groupByOwner(cookies, (key) => ownerOf(key, parameters));
    for (const parameter of parameters)
      judge(parameter, readSent(owned.get(parameter), parameter, decoderFor(parameter)), report);
  }

  #reportUnlisted(pairs: readonly Pair[] | undefined, listed: readonly Field[], report: Report): void {
    if (!pairs) return;
    for (const [key, own] of groupByOwner(pairs, String)) {
      const texts = own.map(({ raw }) => decodeFormText(raw));
      const value = texts.length === 1 ? texts[0] : texts;
      const note = (): string => unlistedNote(key, listed);
      const failure = failureAt(this.#operation.place, value, () => "absent", { kind: "extra", note });
      report(["query", key], failure);
    }
  }
}

function unlistedNote(key: string, listed: readonly Field[]): string {
  const keys = listed.flatMap(({ serialization: { name, style }, shape }) => [
    name,
    ...shape.fieldNames.map((field) => (style === "deepObject" ? `${name}[${field}]` : field)),
  ]);
  const closest = nearest(key, keys);
  const advice = closest === undefined ? "" : `, and the closest is ${JSON.stringify(closest)}`;
  return `the operation has no such parameter${advice}`;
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
  if (readings.length === 0) return undefined;
  const value = shape.takesContainer ? shape.objectBy((chosen) => chosen.valueOf(readings)) : shape.valueOf(readings);
  return check?.reject(value)?.();
}
