// Writes a pattern that matches the samples, will still match tomorrow and on another server, and checks all else.
import { decodeUrl } from "../../compiler/forms/url.js";
import { BadInput } from "../../compiler/runtime/bad-input.js";
import { isWord } from "../../lexer/words.js";
import { groupByKey } from "../../utils/values/groups.js";
import { LONGEST_LISTED_ARRAY } from "../covering.js";
import type { Outline } from "../outline.js";
import { type Alternative, type Draft, isLiteral, outlineOf, quoted, type Spelling } from "./draft.js";
import {
  type ArraySample,
  areMaps,
  type BytesSample,
  type Category,
  type Credentials,
  categoryOf,
  columnsOf,
  type ObjectSample,
  type Sample,
  type ScalarSample,
  sampleOf,
} from "./sample.js";
import { numbersDraft, stringsDraft } from "./scalars.js";

const ORDER: readonly Category[] = ["object", "array", "bytes", "string", "number", "bool", "null", "absent"];
const MOST_LISTED_LITERALS = 20;
const LOOPBACK_URL = /^\w+:\/\/(?:127\.0\.0\.1|localhost):/;
// No value of an object is absent, so only `{}` matches this map.
const NOT_EMPTY = " & !HashMap<_, absent>";
const NO_CREDENTIALS: Credentials = {
  at: () => NO_CREDENTIALS,
  atRoot: () => NO_CREDENTIALS,
  holdsCredential: () => false,
};

export function draftFor(samples: readonly Sample[], spelling: Spelling): Draft {
  const byCategory = groupByKey(samples.map((sample) => [categoryOf(sample), sample]));
  if (byCategory.has("other")) return [{ outline: "_", form: "shape" }];
  return ORDER.flatMap((category) => {
    const group = byCategory.get(category);
    return group ? draftOfCategory(category, group, spelling) : [];
  });
}

export function keyText(key: string, spelling: Spelling): string {
  return isWord(key) ? key : quoted(key, spelling);
}

function draftOfCategory(category: Category, samples: readonly Sample[], spelling: Spelling): Draft {
  switch (category) {
    case "object":
      return objectsDraft(samples as ObjectSample[], spelling);
    case "array":
      return [arrayPattern(samples as ArraySample[], spelling)];
    case "bytes":
      return [{ outline: samples.some(isEmptyBytes) ? "Vec<u8>" : "each(u8)", form: "shape" }];
    case "string":
      return urlDraft(samples as ScalarSample[], spelling) ?? stringsDraft(samples as ScalarSample[], spelling);
    case "number":
      return numbersDraft(samples as ScalarSample[], spelling);
    case "bool": {
      const isSpelt = spelling.isLiteral && new Set(samples).size === 1;
      return [isSpelt ? { outline: String(samples[0]), form: "literal" } : { outline: "bool", form: "type" }];
    }
    default:
      return [{ outline: category, form: "literal" }];
  }
}

function isEmptyBytes(sample: Sample): boolean {
  return (sample as BytesSample).isEmpty;
}

/** For URLs on the server's own origin, of which only the origin is left open. */
function urlDraft(samples: readonly ScalarSample[], spelling: Spelling): Draft | undefined {
  const parts: Sample[] = [];
  for (const { text, mark } of samples) {
    const isOwn = mark === "address" || LOOPBACK_URL.test(text);
    const url = isOwn && /^(?:http|ws)s?:\/\//.test(text) && decodeUrl(text);
    if (!url || url instanceof BadInput) return undefined;
    const { path, query } = url;
    parts.push(sampleOf({ path, query }, { credentials: NO_CREDENTIALS }));
  }
  // Only the test process could tell in which part a credential stands.
  const hasCredential = samples.some(({ mark }) => mark === "credential");
  const fields = hasCredential ? [] : fieldOutlines(parts as ObjectSample[], spelling).map(({ outline }) => outline);
  return [{ outline: ["url(", { opening: "{", items: ["origin: String", ...fields, ".."] }, ")"], form: "shape" }];
}

function arrayPattern(arrays: readonly ArraySample[], spelling: Spelling): Alternative {
  const listed = listedPattern(arrays, spelling);
  if (listed) return listed;
  const all = arrays.flatMap(({ elements }) => elements);
  const element = outlineOf(draftFor(all, spelling));
  const hasBeenEmpty = arrays.some(({ elements }) => elements.length === 0);
  return { outline: hasBeenEmpty ? ["Vec<", element, ">"] : ["each(", element, ")"], form: "shape" };
}

/** The elements one by one, if the arrays have one length and that is short. A list of plain literals may be longer. */
function listedPattern(arrays: readonly ArraySample[], spelling: Spelling): Alternative | undefined {
  const [{ elements: first }] = arrays as [ArraySample];
  const haveOneLength = arrays.every(({ elements }) => elements.length === first.length);
  const mostElements = spelling.isLiteral ? MOST_LISTED_LITERALS : 0;
  if (!haveOneLength || first.length > mostElements) return undefined;
  const isShort = first.length <= LONGEST_LISTED_ARRAY;
  const hasContainers = first.map(categoryOf).some((category) => category === "object" || category === "array");
  if (!isShort && hasContainers) return undefined;
  const column = (index: number): Sample[] => arrays.map(({ elements }) => elements[index] as Sample);
  const drafts = first.map((_, index) => draftFor(column(index), spelling));
  const areLiterals = drafts.every(isLiteral);
  if (!isShort && !areLiterals) return undefined;
  return { outline: { opening: "[", items: drafts.map(outlineOf) }, form: areLiterals ? "literal" : "shape" };
}

function objectsDraft(objects: readonly ObjectSample[], spelling: Spelling): Draft {
  const columns = [...columnsOf(objects).values()];
  const hasBeenEmpty = objects.some(({ fields }) => fields.length === 0);
  if (areMaps(objects)) {
    const map = ["HashMap<String, ", outlineOf(draftFor(columns.flat(), spelling)), ">"];
    return [{ outline: hasBeenEmpty ? map : [map, NOT_EMPTY], form: "shape" }];
  }
  // One pattern for objects that share no field would have only optional ones, and let `{}` pass.
  if (!hasBeenEmpty && columns.every(({ length }) => length < objects.length)) {
    const byFirstKey = groupByKey(objects.map((object) => [object.fields[0]?.[0], object]));
    return [...byFirstKey.values()].flatMap((group) => objectsDraft(group, spelling));
  }
  const fields = fieldOutlines(objects, spelling);
  const isOpen = objects.some((object) => object.isOpen);
  const outline: Outline = {
    opening: "{",
    items: [...fields.map((field) => field.outline), ...(isOpen ? [".."] : [])],
  };
  const isExact = !isOpen && fields.every(({ form }) => form === "literal");
  return [{ outline, form: isExact ? "literal" : "shape" }];
}

function fieldOutlines(objects: readonly ObjectSample[], spelling: Spelling): Alternative[] {
  return Array.from(columnsOf(objects), ([key, column]) => {
    const isOptional = column.length < objects.length;
    const draft = draftFor(column, spelling);
    return {
      outline: [`${keyText(key, spelling)}${isOptional ? "?" : ""}: `, outlineOf(draft)],
      form: isLiteral(draft) && !isOptional ? "literal" : "shape",
    };
  });
}
