// Reads the keywords of one schema, in the spellings of all dialects.
import { BadInput } from "../../compiler/runtime/bad-input.js";
import { identityOf } from "../../compiler/runtime/identity.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { hasFields, kindOf } from "../../utils/values/kinds.js";
import { dialectNamed, EARLY_OPENAPI } from "../document/dialect.js";
import type { Place } from "../document/place.js";
import { KeywordValues } from "./keyword-values.js";
import { SchemaRegex } from "./regex/schema-regex.js";
import { type Bound, type Discriminator, JSON_TYPES, type JsonType, type Keywords, type Schema } from "./schema.js";

/** Gives the schemas that a schema leads to. They are filled in later. */
interface Links {
  subschema(place: Place): Schema;
  /** The target of the `$ref`, `$dynamicRef` or `$recursiveRef` at this place. */
  target(reference: Place): Schema;
}

/** Keywords of draft 3 and of Ajv that assert something, each with what to write. */
const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ["divisibleBy", "multipleOf"],
  ["disallow", "not"],
  ["extends", "allOf"],
  ["propertyDependencies", "if"],
  ["formatMinimum", "pattern"],
  ["formatMaximum", "pattern"],
  ["formatExclusiveMinimum", "pattern"],
  ["formatExclusiveMaximum", "pattern"],
]);

/** Most schemas have no other keys than these, and are read much faster for not looking for the rest. */
const COMMONEST: ReadonlySet<string> = new Set([
  ...["type", "enum", "const", "format", "nullable", "readOnly", "writeOnly"],
  ...["title", "description", "example", "examples", "default", "deprecated"],
]);

export function readKeywords(place: Place, links: Links): Keywords {
  const { value, dialect } = place;
  if (typeof value === "boolean") return { isNever: !value };
  if (!hasFields(value)) {
    const under = place.parent ? `under \`${place.key}\` ` : "";
    throw place.error(`The schema ${under}has to be an object or a boolean, but is ${kindOf(value)}`);
  }
  const read = new KeywordValues(place);
  // These count beside a `$ref` in every dialect, because generators write them there.
  const marks = {
    isNullable: read.flag("nullable") || read.flag("x-nullable"),
    isReadOnly: read.get("readOnly") === true,
    isWriteOnly: read.flag("writeOnly"),
  };
  if (dialect.refOverridesSiblings && place.get("$ref") !== undefined)
    return { ...marks, allOf: [links.target(place.at("$ref"))] };

  if (Object.keys(value).every((key) => COMMONEST.has(key))) return Object.assign(marks, commonKeywords(read));
  refuseUnsupported(read);
  refuseLaterMeanings(read);
  return Object.assign(
    marks,
    commonKeywords(read),
    scalarKeywords(read),
    arrayKeywords(read, links),
    objectKeywords(read, links),
    inPlaceKeywords(read, links),
  );
}

function refuseUnsupported(read: KeywordValues): void {
  const { place } = read;
  for (const [keyword, instead] of UNSUPPORTED) {
    if (read.get(keyword) !== undefined)
      throw place.at(keyword).error(`The keyword \`${keyword}\` is not supported`, `Write it with \`${instead}\`.`);
  }
  const stated = place.dialect === EARLY_OPENAPI ? undefined : read.text("$schema");
  if (stated !== undefined && !dialectNamed(stated)) {
    const fix = "restest reads JSON Schema from draft 4 to 2020-12, and fetches no meta-schema.";
    throw place.at("$schema").error(`The \`$schema\` ${quote(stated)} is not supported`, fix);
  }
}

/** A keyword from a later draft is applied, except where it would lift a demand of the draft that the schema states. */
function refuseLaterMeanings(read: KeywordValues): void {
  const { place } = read;
  for (const [keyword, lifted] of place.dialect.laterExceptions) {
    const value = read.get(keyword);
    const lifts = value !== undefined && read.get(lifted) !== undefined && (keyword !== "minContains" || value === 0);
    if (!lifts) continue;
    const problem = `\`${keyword}\` is newer than this schema's draft, and would change what \`${lifted}\` demands`;
    throw place.at(keyword).error(problem, "Remove it, or state draft 2020-12 in `$schema`.");
  }
}

function commonKeywords(read: KeywordValues): Keywords {
  const format = read.get("format");
  return { types: typesOf(read), values: valuesOf(read), format: typeof format === "string" ? format : undefined };
}

function scalarKeywords(read: KeywordValues): Keywords {
  const [pattern, multipleOf] = [read.text("pattern"), read.number("multipleOf")];
  if (multipleOf !== undefined && !(multipleOf > 0 && multipleOf < Number.POSITIVE_INFINITY))
    throw read.wrong("multipleOf", "a number above 0");
  return {
    minimum: boundOf(read, "minimum", "exclusiveMinimum"),
    maximum: boundOf(read, "maximum", "exclusiveMaximum"),
    multipleOf,
    length: read.count("minLength", "maxLength"),
    pattern: pattern === undefined ? undefined : new SchemaRegex(pattern, "pattern", read.place.at("pattern")),
  };
}

function typesOf(read: KeywordValues): JsonType[] | undefined {
  const stated = read.place.get("type");
  // Swagger's `file` stands for any body, and draft 3's `any` for any value.
  if (stated === undefined || stated === "file" || stated === "any") return undefined;
  // An unquoted `null` in YAML is not a string.
  const names = (Array.isArray(stated) ? stated : [stated]).map((name) => name ?? "null");
  const unknown = names.find((name) => !JSON_TYPES.includes(name));
  if (unknown === undefined && names.length > 0) return [...new Set<JsonType>(names)];
  if (typeof unknown !== "string") throw read.wrong("type", "the name of a type, or an array of names");
  const fix = didYouMean(unknown, JSON_TYPES) ?? `The types are ${JSON_TYPES.join(", ")}.`;
  throw read.place.at("type").error(`The \`type\` ${quote(unknown)} is not one of JSON Schema's`, fix);
}

function valuesOf(read: KeywordValues): unknown[] | undefined {
  const [listed, only] = [read.list("enum"), read.place.get("const")];
  const identity = (value: unknown, keyword: string): string => {
    try {
      return identityOf(value);
    } catch (thrown) {
      throw thrown instanceof BadInput ? read.place.at(keyword).error(`In \`${keyword}\`, ${thrown.why}`) : thrown;
    }
  };
  const identities = listed?.map((value) => identity(value, "enum"));
  if (only === undefined) return listed;
  const wanted = identity(only, "const");
  return !identities || identities.includes(wanted) ? [only] : [];
}

/** Up to draft 4, the exclusive keyword is a flag on the other one. Later it is a bound of its own. */
function boundOf(read: KeywordValues, keyword: "minimum" | "maximum", exclusiveKeyword: string): Bound | undefined {
  const [limit, flag] = [read.number(keyword), read.get(exclusiveKeyword)];
  const bound = limit === undefined ? undefined : { limit, isExclusive: flag === true };
  const exclusive = typeof flag === "boolean" ? undefined : read.number(exclusiveKeyword);
  if (exclusive === undefined) return bound;
  const isTighter = limit === undefined || (keyword === "minimum" ? exclusive >= limit : exclusive <= limit);
  return isTighter ? { limit: exclusive, isExclusive: true } : bound;
}

function subschemaAt(keyword: string, read: KeywordValues, links: Links): Schema | undefined {
  return read.get(keyword) === undefined ? undefined : links.subschema(read.place.at(keyword));
}

function arrayKeywords(read: KeywordValues, links: Links): Keywords {
  // Before 2020-12, a tuple is an array under `items`.
  const isOldTuple = Array.isArray(read.get("items")) && read.get("prefixItems") === undefined;
  const contained = subschemaAt("contains", read, links);
  const { least = 0, most = Number.POSITIVE_INFINITY } = read.count("minContains", "maxContains") ?? {};
  return {
    prefixItems: read.elements(isOldTuple ? "items" : "prefixItems")?.map(links.subschema),
    items: subschemaAt(isOldTuple ? "additionalItems" : "items", read, links),
    itemCount: read.count("minItems", "maxItems"),
    hasUniqueItems: read.flag("uniqueItems"),
    contains: contained && { schema: contained, least: read.get("minContains") === undefined ? 1 : least, most },
    unevaluatedItems: subschemaAt("unevaluatedItems", read, links),
  };
}

function objectKeywords(read: KeywordValues, links: Links): Keywords {
  const entry = (place: Place): [string, Schema] => [place.key, links.subschema(place)];
  const properties = read.fields("properties");
  const dependents = ["dependencies", "dependentRequired", "dependentSchemas"].flatMap((key) => read.fields(key) ?? []);
  const listsKeys = ({ parent, value }: Place): boolean =>
    parent?.key === "dependencies" ? Array.isArray(value) : parent?.key === "dependentRequired";
  const dependentRequired = dependents
    .filter(listsKeys)
    .map(({ parent, key }) => [key, new KeywordValues(parent as Place).keys(key) ?? []] as const);
  const dependentSchemas = dependents.filter((place) => !listsKeys(place)).map(entry);
  return {
    properties: properties && new Map(properties.map(entry)),
    isRequired: read.get("required") === true,
    required: typeof read.get("required") === "boolean" ? undefined : read.keys("required"),
    patternProperties: read
      .fields("patternProperties")
      ?.map((place) => [new SchemaRegex(place.key, "patternProperties", place), links.subschema(place)]),
    additionalProperties: subschemaAt("additionalProperties", read, links),
    propertyNames: subschemaAt("propertyNames", read, links),
    propertyCount: read.count("minProperties", "maxProperties"),
    dependentRequired: unlessEmpty(dependentRequired),
    dependentSchemas: unlessEmpty(dependentSchemas),
    unevaluatedProperties: subschemaAt("unevaluatedProperties", read, links),
  };
}

function inPlaceKeywords(read: KeywordValues, links: Links): Keywords {
  const targets = ["$ref", "$dynamicRef", "$recursiveRef"]
    .filter((keyword) => read.place.get(keyword) !== undefined)
    .map((keyword) => links.target(read.place.at(keyword)));
  const condition = subschemaAt("if", read, links);
  return {
    allOf: unlessEmpty([...targets, ...(read.elements("allOf") ?? []).map(links.subschema)]),
    anyOf: read.elements("anyOf")?.map(links.subschema),
    oneOf: read.elements("oneOf")?.map(links.subschema),
    discriminator: discriminatorOf(read.place),
    not: subschemaAt("not", read, links),
    conditional: condition && {
      condition,
      whenTrue: subschemaAt("then", read, links),
      whenFalse: subschemaAt("else", read, links),
    },
  };
}

/** Without `strict` a discriminator changes no verdict, so a malformed one is ignored. */
function discriminatorOf(schema: Place): Discriminator | undefined {
  if (schema.get("discriminator") === undefined) return undefined;
  const place = schema.at("discriminator");
  const key = place.get("propertyName") ?? place.value;
  const entries = place.at("mapping").children();
  const mapping = new Map(entries.flatMap(({ key, value }) => (typeof value === "string" ? [[key, value]] : [])));
  return typeof key === "string" ? { key, mapping } : undefined;
}

function unlessEmpty<Element>(list: Element[]): Element[] | undefined {
  return list.length > 0 ? list : undefined;
}
