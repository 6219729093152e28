// Adds up what the tests checked, against what a document lists.
import type { Document } from "../document/document.js";
import { listedResponseFor, type Operation, operationName } from "../operations/operation.js";
import { Router } from "../operations/router.js";
import type { CheckedResponse, LoggedContract, WaiverUse } from "./coverage-log.js";
import { fingerprintOf, sameDocuments } from "./fingerprint.js";

export interface Total {
  readonly checked: number;
  readonly total: number;
}

interface OperationEntry {
  readonly method: string;
  readonly path: string;
}

/** What `restest coverage --json` prints. */
export interface Coverage {
  readonly operations: Total;
  readonly responses: Total;
  readonly unchecked: {
    readonly operations: readonly OperationEntry[];
    /** `status` is the document's key, such as `404`, `4XX` or `default`. */
    readonly responses: readonly (OperationEntry & { readonly status: string })[];
  };
  readonly undocumented: {
    readonly operations: readonly (OperationEntry & { readonly status: number })[];
    readonly responses: readonly (OperationEntry & { readonly status: number })[];
  };
  /** The patterns of `allow`, each with the number of breaches that it allowed. It is absent if there are none. */
  readonly waivers?: readonly WaiverUse[];
  /** The other contracts under which the tests checked responses. */
  readonly otherContracts: readonly string[];
  /** The paths that a flaw in the document keeps out of the totals. */
  readonly unreadablePaths: readonly { readonly path: string; readonly problem: string }[];
}

export function tally(document: Document, logs: readonly LoggedContract[]): Coverage {
  const { routes } = new Router(document);
  const operations = routes.flatMap((route) =>
    route.operations instanceof Error ? [] : [...route.operations.values()],
  );
  const byName = new Map(operations.map((operation) => [operationName(operation), operation]));
  const own = sameDocuments(fingerprintOf(document), logs);
  const seen = distinct(own.flatMap(({ responses }) => responses)).map((response) => {
    const { method, path, status, hasOperation } = response;
    const operation = hasOperation ? byName.get(operationName(response)) : undefined;
    return { entry: { method, path, status }, operation, response: operation && listedResponseFor(operation, status) };
  });

  const checkedOperations = new Set(seen.map(({ operation }) => operation));
  const checkedResponses = new Set(seen.map(({ response }) => response));
  const responses = operations.flatMap((operation) =>
    Array.from(operation.responses.values(), (response) => ({ operation, response })),
  );
  const unchecked = {
    operations: operations.filter((operation) => !checkedOperations.has(operation)).map(entryOf),
    responses: responses
      .filter(({ response }) => !checkedResponses.has(response))
      .map(({ operation, response }) => ({ ...entryOf(operation), status: response.key })),
  };
  const waivers = summed(own.flatMap((log) => log.waivers));
  const others = logs.filter((log) => !own.includes(log) && log.responses.length > 0);
  return {
    operations: { checked: operations.length - unchecked.operations.length, total: operations.length },
    responses: { checked: responses.length - unchecked.responses.length, total: responses.length },
    unchecked,
    undocumented: {
      operations: seen.filter(({ operation }) => !operation).map(({ entry }) => entry),
      responses: seen.filter(({ operation, response }) => operation && !response).map(({ entry }) => entry),
    },
    ...(waivers.length > 0 && { waivers }),
    otherContracts: [...new Set(others.map(({ fingerprint }) => fingerprint.name))].sort(),
    unreadablePaths: routes.flatMap(({ item, operations: flaw }) =>
      flaw instanceof Error ? [{ path: item.key, problem: flaw.message.split("\n", 1)[0] as string }] : [],
    ),
  };
}

/** They are sorted, so that the result does not depend on which process came first. */
function distinct(responses: readonly CheckedResponse[]): CheckedResponse[] {
  const byKey = new Map(responses.map((one) => [`${one.path} ${one.method} ${one.status} ${one.hasOperation}`, one]));
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as CheckedResponse);
}

/** Each test file may load the contract anew, so waivers are told apart by their text. */
function summed(uses: readonly WaiverUse[]): WaiverUse[] {
  const totals = new Map<string, number>();
  for (const { pattern, allowed } of uses) totals.set(pattern, (totals.get(pattern) ?? 0) + allowed);
  return [...totals.keys()].sort().map((pattern) => ({ pattern, allowed: totals.get(pattern) as number }));
}

function entryOf({ method, path }: Operation): OperationEntry {
  return { method, path };
}
