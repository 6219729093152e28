// What a context needs of a contract. `restest/openapi` provides it, so that nothing here has to load that entry.
import type { Failure } from "../../compiler/failure.js";
import type { Mismatch } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import type { MediaType } from "../../utils/body/media-type.js";
import { isPlainObject, isThenable } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import type { Problem, ValueOrProblem } from "./problem.js";
import type { OutgoingRequest } from "./wire.js";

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
  /** The first breach that no waiver allows. Throws for a flaw in the document. */
  check(exchange: CheckedExchange): ReportedBreach | undefined;
}

export interface RequestTarget {
  readonly method: string;
  /** The path and the query, as they were sent. */
  readonly path: string;
  /** The path of the context's base URL. */
  readonly basePath: string;
}

export type SentRequest = OutgoingRequest & RequestTarget;

export interface BodyContent {
  readonly bytes: Buffer;
  readonly mediaType: MediaType;
  readonly decoded: ValueOrProblem;
}

export interface ResponseContent extends BodyContent {
  readonly head: { all(name: string): string[] };
}

export interface CheckedExchange {
  readonly request: SentRequest;
  readonly status: number;
  /** Without it, only the operation and the status are checked. */
  readonly content?: ResponseContent;
}

export const BREACH_KINDS = [
  "operation",
  "status",
  "media-type",
  "header",
  "extra-body",
  "missing-body",
  "body",
  "request",
] as const;

/** How one part of an exchange departs from the document. Its texts may quote either, and are not redacted or escaped. */
export interface Breach {
  readonly kind: (typeof BREACH_KINDS)[number];
  readonly summary: string;
  /** Where the document says otherwise, as in `api.yaml#/components/schemas/User/properties/id`. */
  places(): readonly string[];
  /** Sentences on what the document has instead. */
  hint?(): readonly string[];
  /** The option that allows all breaches of its kind. */
  readonly advice?: string;
  readonly evidence:
    | { readonly kind: "mismatch"; readonly mismatch: Mismatch }
    | { readonly kind: "undecodable"; readonly problem: Problem; readonly text: string }
    | {
        readonly kind: "failure";
        explain(): Failure;
        /** The same breach with only these of its mismatches. */
        narrowedTo(failure: Failure): Breach;
      };
}

export interface ReportedBreach extends Breach {
  /** As in `GET /users/{id} (readUser)`. It is missing where the breach is that there is none. */
  readonly operation: string | undefined;
  /** The narrowest patterns for `allow` that would let it pass, as source code. */
  waiverLines(secrets: Secrets): readonly string[];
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
