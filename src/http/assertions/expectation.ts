import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isStandardSchema } from "../../compiler/checks/user-code.js";
import { asksForNonNumber } from "../../pattern/about-numbers.js";
import { isPattern, type Pattern, type Result, requirePattern } from "../../pattern/pattern.js";
import type { MatchError } from "../../report/match-error.js";
import { tagOf } from "../../utils/values/kinds.js";
import { badArgument, describeArgument } from "../caller/arguments.js";
import { CALLBACK_ADVICE, HEADER_CHECK_ADVICE, TEXT_CHECK_ADVICE } from "../caller/habit-advice.js";
import { EVERY_STATUS } from "../model/response-fields.js";
import type { RequestError } from "../results/request-error.js";

/** A status code, or a pattern for one such as `` match`200..300` ``. */
export type Status = number | Pattern<unknown>;

/** What the `ensure…` methods resolve to. */
export type Ensured<T> = Result<T, MatchError | RequestError>;

/** How long and how often to poll, in milliseconds. */
export interface PollOptions {
  /** For all tries together. The default is the request's timeout. */
  readonly timeout?: number | undefined;
  /** The pause after each try. The default is 100. */
  readonly interval?: number | undefined;
}

/** @internal */
export type Expectation = { readonly isThrowing: boolean } & (
  | { readonly kind: "body"; readonly status: Status; readonly pattern: Pattern<unknown> | undefined }
  | { readonly kind: "decoded"; readonly status: Status; readonly schema: StandardSchemaV1 | undefined }
  | { readonly kind: "response"; readonly pattern: Pattern<unknown> }
);

// The optional argument is passed as a list, to tell a missing one from an explicit `undefined`, which is a mistake.

/** @internal */
export function bodyExpectation(method: string, status: unknown, rest: readonly unknown[]): Expectation {
  const caller = `${method}(status, pattern)`;
  const valid = requireStatus(status, rest, caller);
  if (typeof rest[0] === "function" && !isPattern(rest[0])) {
    throw new TypeError(`${caller} needs a pattern, but got a function. ${CALLBACK_ADVICE}`);
  }
  if (isTextCheck(rest[0])) {
    const fault = `${caller} needs a pattern, but got ${describeArgument(rest[0])}.`;
    throw new TypeError(`${fault} Write match\`…\` around pattern text. ${TEXT_CHECK_ADVICE}`);
  }
  if (rest.length > 0) requirePattern(rest[0], caller);
  return { kind: "body", isThrowing: throws(method), status: valid, pattern: rest[0] as Pattern<unknown> | undefined };
}

/** @internal */
export function decodedExpectation(method: string, status: unknown, rest: readonly unknown[]): Expectation {
  const caller = `${method}(status, schema)`;
  const valid = requireStatus(status, rest, caller);
  if (rest.length > 0 && !isStandardSchema(rest[0])) {
    throw badArgument(`The schema in ${caller}`, "a Standard Schema (Zod, Valibot, ArkType) or left out", rest[0]);
  }
  return {
    kind: "decoded",
    isThrowing: throws(method),
    status: valid,
    schema: rest[0] as StandardSchemaV1 | undefined,
  };
}

/** @internal */
export function responseExpectation(method: string, pattern: unknown): Expectation {
  requirePattern(pattern, `${method}(pattern)`);
  return { kind: "response", isThrowing: throws(method), pattern: pattern as Pattern<unknown> };
}

function throws(method: string): boolean {
  return method.startsWith("expect");
}

function requireStatus(status: unknown, rest: readonly unknown[], caller: string): Status {
  if (rest.length > 1) throw new TypeError(`${caller} takes two arguments. Join patterns with \`&\`.`);
  const isCode = typeof status === "number" && Number.isInteger(status) && status >= 100 && status <= 999;
  if (isCode) return status;
  if (isPattern(status)) return requireStatusPattern(status, caller);
  const error = badArgument(
    `The status in ${caller}`,
    "a code such as 200 or a pattern such as match`200..300`",
    status,
  );
  throw new TypeError(error.message + adviceForStatus(status, rest));
}

/** supertest's `expect` also takes a header, a body or a callback in the first place. */
function adviceForStatus(status: unknown, rest: readonly unknown[]): string {
  if (typeof status === "string" && rest.length > 0 && !/^\d+$/.test(status)) return `. ${HEADER_CHECK_ADVICE}`;
  if (isTextCheck(status) && !/^\d+$/.test(String(status))) return `. ${TEXT_CHECK_ADVICE}`;
  if (typeof status === "function") return ". For a check of your own, await the request and read the response.";
  return typeof status === "object" && status !== null ? ". A body comes after the status: expect(200, match`…`)." : "";
}

/** supertest compares these with the body's text. */
function isTextCheck(argument: unknown): boolean {
  return typeof argument === "string" || tagOf(argument) === "RegExp";
}

/** A pattern for the body that stands in the place of the status would pass for every status, or for none. */
function requireStatusPattern(pattern: Pattern<unknown>, caller: string): Status {
  if (!asksForNonNumber(pattern) || tellsStatusesApart(pattern)) return pattern;
  const method = caller.slice(0, caller.indexOf("("));
  const fix = `The status comes first: ${method.replace("Status", "")}(200, pattern). For any status, write match\`_\` there.`;
  throw new TypeError(`The status in ${caller} is a number, but this pattern is about another kind of value. ${fix}`);
}

function tellsStatusesApart(pattern: Pattern<unknown>): boolean {
  return new Set(EVERY_STATUS.map((status) => pattern.test(status))).size > 1;
}
