import { badArgument, requireOptions, requireText } from "../caller/arguments.js";

/** How a context reaches its server. Certificates and keys are PEM contents, not file names. */
export interface ConnectionOptions {
  /** The authorities to trust, in place of the built-in ones. */
  readonly ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined;
  /** A client certificate. It needs `key`. */
  readonly cert?: string | Uint8Array | undefined;
  /** The private key of `cert`. */
  readonly key?: string | Uint8Array | undefined;
  /** `false` accepts any server certificate. */
  readonly rejectUnauthorized?: boolean | undefined;
  /** A Unix socket or a named pipe to connect to. The URL still gives the `host` header. */
  readonly socketPath?: string | undefined;
  /**
   * The URL of an HTTP proxy, with user info if it needs any. `true` reads `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`, in
   * either case. Where the proxy refuses a tunnel for an `http:` URL, the request goes through it in plain form.
   *
   * @example
   * const api = new Context("https://staging.test").withConnection({ proxy: true });
   */
  readonly proxy?: string | URL | boolean | undefined;
  /** Offers HTTP/2 over TLS, and uses it with prior knowledge for an `http:` URL. */
  readonly http2?: boolean | undefined;
}

/** An undici dispatcher, such as an `Agent` or a `MockAgent`. */
export interface Dispatcher {
  dispatch(options: never, handler: never): unknown;
}

const OPTION_NAMES = ["ca", "cert", "key", "rejectUnauthorized", "socketPath", "proxy", "http2"];

/** Merges two sets of options, of which the later wins, and validates the result. */
export function mergeConnection(earlier: ConnectionOptions, later: ConnectionOptions): ConnectionOptions {
  requireOptions(later, OPTION_NAMES, "withConnection()");
  const merged = { ...earlier, ...later };
  const { ca, cert, key, socketPath, proxy } = merged;
  for (const name of ["ca", "cert", "key"] as const) {
    if (merged[name] !== undefined) for (const pem of [merged[name]].flat()) requirePem(pem, name);
  }
  for (const name of ["rejectUnauthorized", "http2"] as const) {
    if (typeof (merged[name] ?? false) !== "boolean") throw badArgument(`\`${name}\``, "a boolean", merged[name]);
  }
  if ((cert === undefined) !== (key === undefined)) throw new TypeError("A client certificate needs `cert` and `key`");
  if (socketPath !== undefined) requireText(socketPath, "`socketPath`");
  if (proxy !== undefined && proxy !== false) {
    if (socketPath !== undefined) throw new TypeError("A connection cannot have both `socketPath` and `proxy`");
    if (proxy !== true && !isProxyUrl(String(proxy))) {
      throw new TypeError("`proxy` must be a URL that starts with http:// or https://, or `true` to read HTTP_PROXY");
    }
  }
  return {
    ...merged,
    ca: Array.isArray(ca) ? [...ca] : ca,
    proxy: proxy === true || (proxy ? String(proxy) : undefined),
  };
}

export function isProxyUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function requirePem(pem: unknown, name: string): void {
  if (typeof pem !== "string" && !ArrayBuffer.isView(pem)) throw badArgument(`\`${name}\``, "PEM text or bytes", pem);
  if (!Buffer.from(pem as string).includes("-----BEGIN ")) {
    throw new TypeError(`\`${name}\` must be the contents of a PEM file. For a file name, use readFileSync(name).`);
  }
}
