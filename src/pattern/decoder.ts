import type { StandardSchemaV1 } from "@standard-schema/spec";
import { blameCaller } from "../utils/errors/stack.js";
import { describeThrown, kindOf } from "../utils/values/kinds.js";

/** A view of your own for `patterns({ … })`, made by `decoder`. It is also a Standard Schema. */
export interface Decoder<Output = unknown> extends StandardSchemaV1<unknown, Output> {}

/**
 * Makes a view like `json(p)` from a function that decodes a value. The pattern in parentheses sees what the function
 * returns. If the function throws, that is a mismatch with its message.
 *
 * @example
 * const match = patterns({ Csv: decoder((text) => text.trim().split("\n").map((line) => line.split(","))) });
 * const { first } = match`Csv([["id", "name"], first @ _, ..])`("id,name\n7,Ada\n");
 */
export function decoder<Output, Input = string>(decode: (value: Input) => Output): Decoder<Output> {
  if (typeof decode !== "function") {
    throw blameCaller(new TypeError(`decoder() takes a function, but got ${kindOf(decode)}`), decoder);
  }
  const validate = (value: unknown): StandardSchemaV1.Result<Output> => {
    try {
      return { value: decode(value as Input) };
    } catch (thrown) {
      return { issues: [{ message: `the decoder threw ${describeThrown(thrown)}` }] };
    }
  };
  return Object.freeze({ "~decode": decode, "~standard": { version: 1, vendor: "restest", validate } } as const);
}
