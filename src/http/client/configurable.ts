import type { EntryPoint } from "../../utils/errors/stack.js";
import { badArgument, requireMilliseconds } from "../caller/arguments.js";
import { onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { SETTINGS } from "../caller/signatures.js";
import { setQuery } from "../model/query.js";
import { type Settings, setBearer, setHeader, setHeaders } from "../model/settings.js";
import { basicAuthorization } from "../model/url-text.js";

/** The settings that a `Context` and a `Request` share. Each method returns a copy; the request's setting wins. */
export abstract class Configurable {
  static {
    limitArguments(Configurable.prototype, SETTINGS);
  }

  /**
   * Sets a header, in place of any earlier one of that name. An array repeats it, and `undefined` removes it.
   * The value is `unknown` so that a binding can be passed; it must be a string, a number, a bigint or a boolean.
   *
   * @example
   * const german = api.withHeader("accept-language", "de");
   */
  withHeader(name: string, value: unknown): this {
    return this.#change(this.withHeader, (settings) => setHeader(settings, name, value));
  }

  /**
   * Calls `withHeader` for each entry.
   *
   * @example
   * api.withHeaders({ "x-tenant": "acme", accept: "text/csv" });
   */
  withHeaders(headers: Readonly<Record<string, unknown>> | Headers): this {
    return this.#change(this.withHeaders, (settings) => setHeaders(settings, headers));
  }

  /**
   * Sets query parameters, in place of earlier ones of those keys. An array repeats the key, an object is written with
   * brackets, and `null` or `undefined` leaves the key out.
   *
   * @example
   * api.withQuery({ tag: ["a", "b"], filter: { role: "admin" }, cursor: null }); // ?tag=a&tag=b&filter[role]=admin
   */
  withQuery(parameters: Readonly<Record<string, unknown>> | URLSearchParams): this {
    return this.#change(this.withQuery, (settings) => setQuery(settings, parameters));
  }

  /**
   * Sends `authorization: Bearer <token>`. The token must be a string; `undefined` removes the header. A function, which
   * may be async, is asked for the token before each exchange, and ahead of any middleware.
   *
   * @example
   * const api = base.withBearer(() => session.currentToken());
   */
  withBearer(token: unknown): this {
    return this.#change(this.withBearer, (settings) => setBearer(settings, token));
  }

  /**
   * Sends `authorization: Basic …`, with the user and the password in UTF-8.
   *
   * @example
   * const admin = api.withBasicAuth("admin", password);
   */
  withBasicAuth(user: string, password: string): this {
    return this.#change(this.withBasicAuth, (settings) => {
      if (typeof user !== "string") throw badArgument("The user", "a string", user);
      if (typeof password !== "string") throw new TypeError("The password must be a string");
      if (user.includes(":")) throw new TypeError("Basic authentication cannot carry a user with a colon");
      return setHeader(settings, "authorization", basicAuthorization(user, password));
    });
  }

  /**
   * Limits the whole exchange, redirects and body included, and each wait on a stream. The default is 30,000.
   *
   * @example
   * const impatient = api.withTimeout(2000);
   */
  withTimeout(milliseconds: number | undefined): this {
    return this.#change(this.withTimeout, (settings) => ({
      ...settings,
      timeout: milliseconds === undefined ? undefined : requireMilliseconds(milliseconds, "The timeout"),
    }));
  }

  /** @internal */
  protected abstract withSettings(change: (settings: Settings) => Settings): this;

  #change(entry: EntryPoint, change: (settings: Settings) => Settings): this {
    return onBehalfOf(entry, () => this.withSettings(change));
  }
}
