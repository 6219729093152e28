// Changes that each break one of the document's rules, or name what does not exist.
import { elementAt } from "../../fake/shape.js";
import type { Endpoint } from "../plan/endpoint.js";
import { type Change, nameAt, Reference, sampleOf, startsWith } from "./draft.js";
import { type Materials, Sketcher } from "./sketcher.js";
import type { Spot } from "./spots.js";
import { type Candidates, freshText, MOST_ELEMENTS, mostCharactersAt, namesAThing, twice } from "./valid-changes.js";
import { isStorageBound, numbersAround, textOfLength, tryMaking, unusedId } from "./values.js";

/** Formats that the contract does not check have no wrong text. */
const WRONG_TEXT = "not valid!";
const OTHER_TYPES: Readonly<Record<string, readonly unknown[]>> = {
  string: [7, {}],
  number: ["seven", {}],
  boolean: ["perhaps"],
  array: ["seven", {}],
  object: ["seven", []],
};

/** The most telling come first, since `requests` may not allow them all. */
export function breakingChanges(spots: readonly Spot[], endpoint: Endpoint, materials: Materials): Change[] {
  const changesAt = (spot: Spot, candidates: Candidates, isOftenTolerated = false): Change[] =>
    candidates
      .filter(([, value]) => sampleOf(value) !== undefined && !spot.goal.test(sampleOf(value)))
      .map(([label, value]) => ({ at: spot.at, within: spot.within, label, value, breaks: true, isOftenTolerated }));
  const valued = spots.filter((spot) => !namesAThing(spot));
  const textIds = spots.filter((spot) => namesAThing(spot) && spot.shape.type === "string");
  const wrongTypes = spots.map((spot) => changesAt(spot, otherTypes(spot, endpoint), true));
  const broken = [
    ...spots.flatMap(missing),
    ...valued.flatMap((spot) => changesAt(spot, pastBounds(spot, endpoint, materials))),
  ];
  return [
    ...wholeRequestChanges(endpoint),
    ...spots.flatMap((spot) => unknownId(spot, materials)),
    ...spots.flatMap((spot) => otherParent(spot, endpoint)),
    ...broken,
    ...spots.flatMap((spot) => inSecondElement(spot, broken, new Sketcher(endpoint, materials))),
    ...textIds.flatMap((spot) => changesAt(spot, [["wrong format", WRONG_TEXT]])),
    ...[0, 1, 2, 3].flatMap((rank) => wrongTypes.flatMap((changes) => changes[rank] ?? [])),
    ...valued.flatMap((spot) => changesAt(spot, oftenTolerated(spot), true)),
  ];
}

function wholeRequestChanges({ demandsCredentials, sendsJson }: Endpoint): Change[] {
  const malformed = { at: ["rawBody"], label: "malformed", breaks: true, isOftenTolerated: true };
  return [
    ...(demandsCredentials ? [{ at: ["isAnonymous"], label: "no credentials", value: true, breaks: true }] : []),
    ...(sendsJson ? [{ ...malformed, value: '{"name":' }] : []),
  ];
}

function unknownId({ at, shape, value, within }: Spot, { random }: Materials): Change[] {
  if (!(value instanceof Reference)) return [];
  const id = freshText(() => unusedId(shape.goal, random, nameAt(at)));
  return [{ at, within, label: "unknown id", value: id, breaks: true }];
}

/** Asks for a thing under a parent that exists, but is not its own. */
function otherParent({ at, value }: Spot, { isRead, target }: Endpoint): Change[] {
  const isParent = at[0] === "path" && at[1] !== target?.name;
  if (!isRead || !isParent || !(value instanceof Reference) || !value.source.producer.creates) return [];
  const other = new Reference(value.sample, value.source, value.fits, "other");
  return [{ at, label: "other parent", value: other, breaks: true }];
}

/** Repeats one break of an array's first element in its second, since a server may check only the first. */
function inSecondElement({ at, shape, within }: Spot, broken: readonly Change[], sketcher: Sketcher): Change[] {
  if (at[0] !== "body" || shape.type !== "array" || shape.most < 2) return [];
  const inFirst = broken.findLast((change) => change.within === within && startsWith(change.at, [...at, 0]));
  const value = inFirst && sketcher.value({ at, goal: shape.goal }, { length: Math.max(2, shape.least) });
  if (!inFirst || !value) return [];
  return [{ ...inFirst, at: inFirst.at.with(at.length, 1), within: { at, within, value, label: "two elements" } }];
}

function missing({ at, isRequired, within }: Spot): Change[] {
  if (!isRequired || at[0] === "path") return [];
  // Many frameworks read no body as an empty object.
  return [{ at, within, label: "missing", value: undefined, breaks: true, isOftenTolerated: at.length === 1 }];
}

function pastBounds(spot: Spot, endpoint: Endpoint, materials: Materials): Candidates {
  const { shape, choices } = spot;
  const { minimum, maximum } = shape;
  if (choices) {
    const numbers = choices.filter((value) => typeof value === "number");
    return shape.type === "boolean" ? [] : [["unlisted", numbers.length > 0 ? Math.max(...numbers) + 1 : "unlisted"]];
  }
  if (shape.type === "string") return textsPastBounds(spot, endpoint, materials);
  if (shape.type === "array") return arraysPastBounds(spot, new Sketcher(endpoint, materials));
  return [
    ["too low", minimum && !isStorageBound(minimum) ? numbersAround(minimum, -1, shape).past : undefined],
    ["too high", maximum && !isStorageBound(maximum) ? numbersAround(maximum, 1, shape).past : undefined],
  ];
}

function textsPastBounds(spot: Spot, endpoint: Endpoint, { random }: Materials): Candidates {
  const { goal, least, most, format } = spot.shape;
  const ofLength = (length: number): unknown =>
    freshText(() => textOfLength(String(tryMaking(goal, random, { name: nameAt(spot.at) })), length));
  // In a form, empty text is the usual way to send no value.
  const shortest = spot.at[0] === "body" && !endpoint.sendsJson ? 1 : 0;
  const hasRoom = least <= WRONG_TEXT.length && WRONG_TEXT.length <= most;
  const isDate = format === "date" || format === "date-time";
  return [
    ["too short", least > shortest ? ofLength(least - 1) : undefined],
    ["too long", most <= mostCharactersAt(spot) ? ofLength(most + 1) : undefined],
    ["wrong format", hasRoom ? WRONG_TEXT : "!".repeat(Math.min(Math.max(least, 1), most))],
    ["no such month", isDate ? String(sampleOf(spot.value)).replace(/-\d\d-\d\d/, "-13-45") : undefined],
  ];
}

function arraysPastBounds({ at, shape }: Spot, sketcher: Sketcher): Candidates {
  const { goal, least, most } = shape;
  const ofLength = (length: number): unknown[] => (sketcher.value({ at, goal }, { length }) ?? []) as unknown[];
  const oneMore = (): unknown[] => {
    const extra = sketcher.value({ at: [...at, most], goal: elementAt(shape, most - 1, most) });
    return [...ofLength(most), extra ?? null];
  };
  return [
    ["too few", least > 0 ? ofLength(least).slice(1) : undefined],
    ["too many", most > 0 && most <= MOST_ELEMENTS ? oneMore() : undefined],
  ];
}

function otherTypes({ at, shape }: Spot, { sendsJson }: Endpoint): Candidates {
  const others = OTHER_TYPES[shape.type] ?? [];
  const fraction: Candidates = shape.isInteger && at[0] !== "path" ? [["fraction", 1.5]] : [];
  // Outside JSON, everything is text.
  if (at[0] !== "body" || !sendsJson)
    return shape.type === "number" || shape.type === "boolean" ? [["wrong type", others[0]], ...fraction] : [];
  const [first, ...rest] = others.map((value): Candidates[number] => ["wrong type", value]);
  return [...(first ? [first] : []), ["wrong null", null], ...rest, ...fraction];
}

function oftenTolerated({ shape, value }: Spot): Candidates {
  const { maximum, unique } = shape;
  return [
    ["too high", maximum && isStorageBound(maximum) ? numbersAround(maximum, 1, shape).past : undefined],
    ["repeated", unique.length > 0 ? twice(value) : undefined],
  ];
}
