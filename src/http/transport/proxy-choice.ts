import { BlockList, isIP } from "node:net";
import { type ConnectionOptions, isProxyUrl } from "../model/connection-options.js";
import { type Problem, requestProblem } from "../model/problem.js";

/** The URL of the proxy that leads to this origin, if one does. With `proxy: true`, the environment says. */
export function proxyFor({ proxy }: ConnectionOptions, origin: string): string | undefined {
  if (proxy !== true) return proxy ? String(proxy) : undefined;
  const value = variable(variableFor(origin));
  if (value === undefined || isExempt(new URL(origin))) return undefined;
  return value.includes("://") ? value : `http://${value}`;
}

/** Says why the proxy that the environment names cannot be used. Its value is left out, since it may hold a password. */
export function proxyProblem(options: ConnectionOptions, origin: string): Problem | undefined {
  const proxy = options.proxy === true ? proxyFor(options, origin) : undefined;
  if (proxy === undefined || isProxyUrl(proxy)) return undefined;
  return requestProblem("EINVAL", `${variableFor(origin)} must be a URL that starts with http:// or https://`);
}

function variableFor(origin: string): string {
  return origin.startsWith("https:") ? "HTTPS_PROXY" : "HTTP_PROXY";
}

/** As in curl, the name in lower case wins. */
function variable(name: string): string | undefined {
  return process.env[name.toLowerCase()]?.trim() || process.env[name]?.trim() || undefined;
}

function isExempt({ hostname, port, protocol }: URL): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, "");
  const hostPort = port || (protocol === "https:" ? "443" : "80");
  const entries =
    variable("NO_PROXY")
      ?.toLowerCase()
      .split(/[\s,]+/) ?? [];
  return entries.some((entry) => {
    const [, name = entry, entryPort = hostPort] =
      /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
    return entryPort === hostPort && (name === "*" || (isIP(host) ? isInRange(host, name) : isInDomain(host, name)));
  });
}

function isInDomain(host: string, entry: string): boolean {
  const domain = entry.replace(/^\*?\.|\.$/g, "");
  return host === domain || host.endsWith(`.${domain}`);
}

/** `range` is an address, or a block such as `10.0.0.0/8`. */
function isInRange(address: string, range: string): boolean {
  const [, network = "", prefix] = /^([^/]*)(?:\/(\d+))?$/.exec(range) ?? [];
  const [family, bits] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  if (isIP(network) !== isIP(address) || Number(prefix ?? bits) > bits) return false;
  const block = new BlockList();
  block.addSubnet(network, Number(prefix ?? bits), family);
  return block.check(address, family);
}
