// What contexts and requests hold, as plain data for the parts that load on first use.
import type { Address, BaseAddress } from "./address.js";
import type { ConnectionOptions, Dispatcher } from "./connection-options.js";
import type { ContractChecker } from "./contract-checker.js";
import type { InitialCookies } from "./initial-cookies.js";
import { Lifecycle } from "./lifecycle.js";
import type { MiddlewareOf } from "./middleware.js";
import type { RequestBody } from "./request-body.js";
import { NO_SETTINGS, type Settings } from "./settings.js";

const DEFAULT_BASE = { origin: "http://localhost", route: "", query: undefined, authorization: undefined };
export const DEFAULT_BODY_LIMIT = 128 * 1024 * 1024;
export const DEFAULT_TIMEOUT = 30_000;

export interface RequestState {
  readonly method: string;
  readonly address: Address;
  readonly settings: Settings;
  readonly body: RequestBody | undefined;
  /** What reports call the request. */
  readonly label: string | undefined;
  /** The contract that the request was made from. */
  readonly contract?: ContractChecker;
}

export interface ContextState {
  readonly base: BaseAddress;
  readonly settings: Settings;
  readonly cookies: JarHolder | undefined;
  readonly maxRedirects: number;
  readonly connection: ConnectionOptions;
  /** The connection options as text. Contexts with the same key can reuse each other's idle sockets. */
  readonly connectionKey: string;
  readonly dispatcher: Dispatcher | undefined;
  readonly bodyLimit: number;
  readonly secretNames: readonly string[];
  /** The outermost first. */
  readonly middleware: readonly MiddlewareOf<unknown>[];
  /** `withoutContract` makes it `null`, which turns off a request's own contract too. */
  readonly contract: ContractChecker | null | undefined;
  readonly lifecycle: Lifecycle;
}

/** Made by `withCookies`. Copies of the context share it, and the first request puts the jar in it. */
export interface JarHolder {
  readonly initial: InitialCookies;
  jar?: Jar;
}

export interface Jar {
  /** The `cookie` header for a URL: the cookies that the user set, followed by stored ones with other names. */
  headerFor(url: string, written: string | undefined): string | undefined;
  store(url: string, setCookies: readonly string[]): void;
}

/** A request, and the context that sends it. */
export interface Call {
  readonly context: ContextState;
  readonly request: RequestState;
}

/** A call that has been started, though the code that sends it may still be loading. */
export interface StartedCall extends Call {
  /** The lifecycle's generation at the start. If it differs now, the context has been closed in between. */
  readonly generation: number;
  /** How many middlewares were running, one inside another, when this call was started. */
  readonly nesting: number;
}

/** The state of a new context. */
export function initialState(base: BaseAddress = DEFAULT_BASE): ContextState {
  return {
    base,
    settings: NO_SETTINGS,
    cookies: undefined,
    maxRedirects: 0,
    connection: {},
    connectionKey: "",
    dispatcher: undefined,
    bodyLimit: DEFAULT_BODY_LIMIT,
    secretNames: [],
    middleware: [],
    contract: undefined,
    lifecycle: new Lifecycle(),
  };
}

export function startCall({ context, request }: Call): StartedCall {
  return { context, request, generation: context.lifecycle.generation, nesting: context.lifecycle.nesting };
}

export function contractOf({ context, request }: Call): ContractChecker | undefined {
  return context.contract === null ? undefined : (request.contract ?? context.contract);
}

export function timeoutOf({ context, request }: Call): number {
  return request.settings.timeout ?? context.settings.timeout ?? DEFAULT_TIMEOUT;
}
