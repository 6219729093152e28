import { quote } from "../../utils/text/escape.js";
import { hasFields, isNumeric, kindOf } from "../../utils/values/kinds.js";
import type { Place } from "../document/place.js";
import type { Count } from "./schema.js";

/** Reads the keywords of one schema. A value of the wrong kind is refused by the keyword's name. */
export class KeywordValues {
  constructor(readonly place: Place) {}

  /** The keyword's value. An empty one in YAML is `null`, which says nothing. */
  get(keyword: string): unknown {
    return this.place.get(keyword) ?? undefined;
  }

  flag(keyword: string): boolean | undefined {
    return this.#checked(keyword, "true or false", (value) => typeof value === "boolean");
  }

  text(keyword: string): string | undefined {
    return this.#checked(keyword, "a string", (value) => typeof value === "string");
  }

  number(keyword: string): number | bigint | undefined {
    return this.#checked(keyword, "a number", (value) => isNumeric(value) && !Number.isNaN(value));
  }

  list(keyword: string): unknown[] | undefined {
    return this.#checked(keyword, "an array", Array.isArray);
  }

  keys(keyword: string): string[] | undefined {
    // An unquoted key such as 404 is a number in YAML.
    const isKey = (key: unknown): boolean => typeof key === "string" || isNumeric(key);
    const areKeys = (value: unknown): boolean => Array.isArray(value) && value.every(isKey);
    return this.#checked<unknown[]>(keyword, "an array of property names", areKeys)?.map(String);
  }

  count(leastKeyword: string, mostKeyword: string): Count | undefined {
    const [least, most] = [leastKeyword, mostKeyword].map((keyword) =>
      this.#checked<number | bigint>(keyword, "a whole number from 0", isCount),
    );
    if (least === undefined && most === undefined) return undefined;
    return { least: Number(least ?? 0), most: Number(most ?? Number.POSITIVE_INFINITY) };
  }

  /** The places of the elements of a keyword that is an array. */
  elements(keyword: string): Place[] | undefined {
    return this.list(keyword)?.map((_, index) => this.place.at(keyword).at(index));
  }

  /** The places of the fields of a keyword that is an object. */
  fields(keyword: string): Place[] | undefined {
    return this.#checked(keyword, "an object", hasFields) === undefined ? undefined : this.place.at(keyword).children();
  }

  wrong(keyword: string, wanted: string): Error {
    const found = describe(this.get(keyword));
    return this.place.at(keyword).error(`\`${keyword}\` has to be ${wanted}, but is ${found}`);
  }

  #checked<Value>(keyword: string, wanted: string, fits: (value: unknown) => boolean): Value | undefined {
    const value = this.get(keyword);
    if (value === undefined || fits(value)) return value as Value | undefined;
    throw this.wrong(keyword, wanted);
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return typeof value === "object" ? kindOf(value) : String(value);
}

function isCount(value: unknown): boolean {
  return isNumeric(value) && value >= 0 && Number.isInteger(Number(value));
}
