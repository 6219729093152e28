import { tagOf } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import { bearerAuthorization, headerName, headerValues } from "./sendable.js";

/** What a context and a request can both set. An empty list of values removes an inherited header or parameter. */
export interface Settings {
  /** By lower-case name. */
  readonly headers: ReadonlyMap<string, readonly string[]>;
  /** Encoded `key=value` pairs, by their decoded key. */
  readonly query: ReadonlyMap<string, readonly string[]>;
  readonly timeout: number | undefined;
  /** Gives the bearer token of each exchange. It stands in place of an `authorization` header. */
  readonly tokenSource: (() => unknown) | undefined;
}

export const NO_SETTINGS: Settings = {
  headers: new Map(),
  query: new Map(),
  timeout: undefined,
  tokenSource: undefined,
};

export function setHeader(settings: Settings, name: unknown, value: unknown): Settings {
  const key = headerName(name);
  const headers = new Map(settings.headers).set(key, headerValues(key, value));
  return { ...settings, headers, tokenSource: key === "authorization" ? undefined : settings.tokenSource };
}

export function setHeaders(settings: Settings, headers: unknown): Settings {
  const tag = tagOf(headers);
  if (tag !== "Object" && tag !== "Headers" && tag !== "Map") throw badArgument("The headers", "an object", headers);
  const entries = tag === "Object" ? Object.entries(headers as object) : [...(headers as Map<unknown, unknown>)];
  return entries.reduce((changed, [name, value]) => setHeader(changed, name, value), settings);
}

export function setBearer(settings: Settings, token: unknown): Settings {
  if (typeof token !== "function") {
    return setHeader(
      settings,
      "authorization",
      token === undefined ? token : bearerAuthorization(token, "A bearer token"),
    );
  }
  return { ...setHeader(settings, "authorization", undefined), tokenSource: token as () => unknown };
}
