import { tagOf } from "../../utils/values/kinds.js";
import { badArgument, requireText } from "../caller/arguments.js";
import { authorizationIn, encodeWritten, splitAbsolute, splitQuery } from "./url-text.js";

/** Where a context or a request points. Every part is encoded already. */
export interface Address {
  /** It is `undefined` for a path, which goes under the base URL. */
  readonly origin: string | undefined;
  readonly route: string;
  readonly query: string | undefined;
  /** The `authorization` header that a `user:password@` in the URL stands for. */
  readonly authorization: string | undefined;
}

export interface BaseAddress extends Address {
  readonly origin: string;
}

const OTHER_SCHEME = /^([a-z][a-z\d+.-]*):\/\//i;
const URL_EXAMPLE = 'such as "http://localhost:8080"';

/** Reads a request's path, or its absolute URL. */
export function parseAddress(location: unknown): Address {
  const text = tagOf(location) === "URL" ? String(location) : location;
  if (typeof text !== "string") throw badArgument("A request's path", "a string or a URL", location);
  const absolute = splitAbsolute(text);
  const scheme = absolute ? undefined : OTHER_SCHEME.exec(text)?.[1];
  if (scheme) throw new TypeError(`A URL must start with http:// or https://, but this one starts with ${scheme}://`);
  const [route, query] = splitQuery(encodeWritten(absolute ? absolute[1] : text));
  if (!absolute) return { origin: undefined, route, query, authorization: undefined };
  const root = parseRoot(absolute[0].replace(/^ws/i, "http"));
  return { origin: root.origin, route, query, authorization: authorizationIn(root) };
}

export function parseBaseAddress(url: unknown, subject: string): BaseAddress {
  const text = tagOf(url) === "URL" ? String(url) : url;
  if (typeof text !== "string") throw badArgument(subject, `a URL ${URL_EXAMPLE}`, url);
  const { origin, route, query, authorization } = parseAddress(text.trim());
  if (origin === undefined) throw new TypeError(`${subject} must start with http:// or https://, ${URL_EXAMPLE}`);
  return { origin, route: route.endsWith("/") ? route.slice(0, -1) : route, query, authorization };
}

/** Moves the base URL to another host. The scheme and the port stay as they were unless `host` includes them. */
export function atHost(base: BaseAddress, host: unknown): BaseAddress {
  const text = requireText(host, "The host");
  const { protocol, port } = new URL(base.origin);
  const isBareIpv6 = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(text);
  const root = (OTHER_SCHEME.test(text) ? text : `${protocol}//${isBareIpv6 ? `[${text}]` : text}`).replace(/\/$/, "");
  const moved = parseBaseAddress(root, "The host");
  if (moved.route !== "" || moved.query !== undefined) {
    throw new TypeError("A host has no path or query. Use withBasePath(), or give a whole base URL to new Context().");
  }
  const rebased = { ...base, origin: moved.origin, authorization: moved.authorization ?? base.authorization };
  return port === "" || /:\d+$/.test(root) ? rebased : atPort(rebased, port);
}

export function atPath(base: BaseAddress, path: unknown): BaseAddress {
  if (typeof path !== "string") throw badArgument("The base path", 'a string such as "api/v2"', path);
  const { origin, route, query } = parseAddress(path);
  if (origin !== undefined) throw new TypeError("A base path has no scheme or host. For those, use withHost().");
  if (query !== undefined) throw new TypeError("A base path has no query. For one, use withQuery().");
  const rooted = route.startsWith("/") ? route : `/${route}`;
  return { ...base, route: rooted.replace(/\/$/, "") };
}

export function atPort(base: BaseAddress, port: unknown): BaseAddress {
  const url = new URL(base.origin);
  url.port = String(requirePort(port));
  return { ...base, origin: url.origin };
}

export function requirePort(port: unknown): number {
  const number = typeof port === "string" && /^\d+$/.test(port) ? Number(port) : port;
  if (typeof number !== "number" || !Number.isInteger(number) || number < 1 || number > 65_535) {
    throw badArgument("The port", "a whole number from 1 to 65535", number);
  }
  return number;
}

/** Parses a scheme and an authority. The error is ours, because that of `URL` would show a password. */
function parseRoot(root: string): URL {
  if (URL.canParse(root)) return new URL(root);
  throw new TypeError(`The URL has no valid host and port, ${URL_EXAMPLE}`);
}
