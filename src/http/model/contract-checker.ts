// What a context needs of a contract. `restest/openapi` provides it, so that nothing here has to load that entry.
import type { Failure } from "../../compiler/failure.js";
import type { Mismatch } from "../../report/mismatch.js";
import type { MediaType } from "../../utils/body/media-type.js";
import { isPlainObject, isThenable } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import type { Problem, ValueOrProblem } from "./problem.js";

/** The key of a contract's `ContractChecker`. It is global, since Jest may load several copies of restest. */
export const CONTRACT_CHECKER = Symbol.for("restest.contractChecker");

/** What `loadContract` from `restest/openapi` returns, whatever its schemas. */
export interface AnyContract {
  readonly match: unknown;
  readonly schemas: object;
}

export interface ContractChecker {
  /** The document's path, or else its title. */
  readonly name: string;
  /** Whether the document has an operation for the request. */
  documents(request: RequestTarget): boolean;
  /** Without `content`, only the operation and the status are checked. Throws for a flaw in the document. */
  check(request: RequestTarget, status: number, content?: ResponseContent): Breach | undefined;
}

export interface RequestTarget {
  readonly method: string;
  /** The path and the query, as they were sent. */
  readonly path: string;
  /** The path of the context's base URL. */
  readonly basePath: string;
}

export interface ResponseContent {
  readonly head: { all(name: string): string[] };
  readonly bytes: Uint8Array;
  readonly mediaType: MediaType;
  readonly decoded: ValueOrProblem;
}

/** How a response departs from the document. Its texts may quote either, and are neither redacted nor escaped. */
export interface Breach {
  readonly summary: string;
  /** As in `GET /users/{id}`. It is missing where the breach is that there is none. */
  readonly operation?: string;
  /** Where the document says otherwise, as in `api.yaml#/components/schemas/User/properties/id`. */
  places(): readonly string[];
  /** Sentences on what the document has instead. */
  hint?(): readonly string[];
  /** How to allow it. */
  readonly advice?: string;
  readonly evidence:
    | { readonly kind: "mismatch"; readonly mismatch: Mismatch }
    | { readonly kind: "headers" | "body"; explain(): Failure }
    | { readonly kind: "undecodable"; readonly problem: Problem };
}

export function checkerOf(contract: unknown): ContractChecker {
  const checker = (contract as { [CONTRACT_CHECKER]?: ContractChecker } | null | undefined)?.[CONTRACT_CHECKER];
  if (checker) return checker;
  const { message } = badArgument("A contract", 'what loadContract from "restest/openapi" returns', contract);
  throw new TypeError(message + adviceFor(contract));
}

function adviceFor(given: unknown): string {
  if (given === undefined || given === null || given === false)
    return ". To turn the checks off, use withoutContract().";
  if (isThenable(given)) return ". Put `await` before it.";
  return typeof given === "string" || isPlainObject(given) ? ". Write withContract(loadContract(document))." : "";
}
