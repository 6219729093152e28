import type { EntryPoint } from "../../errors/stack.js";
import { badArgument, requireMilliseconds, requireText } from "../caller/arguments.js";
import { onBehalfOf } from "../caller/call-site.js";
import { type Settings, setHeader, setQuery } from "../model/settings.js";
import { basicAuthorization } from "../model/url-text.js";

/** The settings that a `Context` and a `Request` share. Each method returns a copy; the request's setting wins. */
export abstract class Configurable {
  /**
   * Sets a header, in place of any earlier one of that name. An array repeats it, and `undefined` removes it.
   * The value is `unknown` so that a binding can be passed; it must be a string, a number, a bigint or a boolean.
   */
  withHeader(name: string, value: unknown): this {
    return this.#change(this.withHeader, (settings) => setHeader(settings, name, value));
  }

  /** Sets query parameters, in place of earlier ones of those keys. An array repeats the key; `undefined` removes it. */
  withQuery(parameters: Readonly<Record<string, unknown>> | URLSearchParams): this {
    return this.#change(this.withQuery, (settings) => setQuery(settings, parameters));
  }

  /** Sends `authorization: Bearer <token>`. The token must be a string; `undefined` removes the header. */
  withBearer(token: unknown): this {
    return this.#change(this.withBearer, (settings) => {
      const value = token === undefined ? undefined : `Bearer ${requireText(token, "A bearer token")}`;
      return setHeader(settings, "authorization", value);
    });
  }

  /** Sends `authorization: Basic …`, with the user and the password in UTF-8. */
  withBasicAuth(user: string, password: string): this {
    return this.#change(this.withBasicAuth, (settings) => {
      if (typeof user !== "string") throw badArgument("The user", "a string", user);
      if (typeof password !== "string") throw new TypeError("The password must be a string");
      if (user.includes(":")) throw new TypeError("Basic authentication cannot carry a user with a colon");
      return setHeader(settings, "authorization", basicAuthorization(user, password));
    });
  }

  /** Limits the whole exchange, redirects and body included, and each wait on a stream. The default is 30,000. */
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
