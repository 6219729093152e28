import { randomInt } from "node:crypto";
import { types } from "node:util";
import { badArgument, requireOptions } from "../http/caller/arguments.js";
import { type Fields, isPlainObject } from "../utils/values/kinds.js";

const DEFAULT_REQUESTS = 100;

/** A route such as `"GET /users/{id}"`, an `operationId`, or a regex for either. */
export type Selector = string | RegExp;

/** The options of `explore`. */
export interface ExploreOptions {
  /** The same seed sends the same requests to a server that answers the same. The default is a random one. */
  readonly seed?: number | undefined;
  /** The most requests for each operation, apart from set-up, shrinking and clean-up. The default is 100. */
  readonly requests?: number | undefined;
  /** No other operation is sent, not even for set-up. */
  readonly only?: Selector | readonly Selector[] | undefined;
  /** These operations are never sent. */
  readonly skip?: Selector | readonly Selector[] | undefined;
  /** Values for parameters and fields by name, such as a tenant that exists. */
  readonly values?: Readonly<Record<string, unknown>> | undefined;
  /** Consent for a host that is not loopback. Without it, nothing is sent there. */
  readonly remote?: boolean | undefined;
}

export interface ExploreSettings {
  readonly seed: number;
  readonly requests: number;
  readonly only: readonly Selector[] | undefined;
  readonly skip: readonly Selector[];
  readonly values: Fields;
  readonly remote: boolean;
}

export function exploreSettings(options: ExploreOptions): ExploreSettings {
  requireOptions(options, ["seed", "requests", "only", "skip", "values", "remote"], "explore()");
  const {
    seed = randomInt(1_000_000),
    requests = DEFAULT_REQUESTS,
    only,
    skip = [],
    values = {},
    remote = false,
  } = options;
  if (!Number.isSafeInteger(seed)) throw badArgument("The option `seed`", "a whole number", seed);
  if (!Number.isSafeInteger(requests) || requests < 0)
    throw badArgument("The option `requests`", "a whole number, 0 or more", requests);
  if (!isPlainObject(values)) throw badArgument("The option `values`", "an object with values by name", values);
  if (typeof remote !== "boolean") throw badArgument("The option `remote`", "true or false", remote);
  return {
    seed,
    requests,
    only: only === undefined ? undefined : selectorsIn(only, "only"),
    skip: selectorsIn(skip, "skip"),
    values,
    remote,
  };
}

function selectorsIn(given: unknown, option: string): Selector[] {
  return [given].flat().map((selector) => {
    if (typeof selector === "string" || types.isRegExp(selector)) return selector;
    throw badArgument(`Each of \`${option}\``, "a route, an operationId or a regex", selector);
  });
}
