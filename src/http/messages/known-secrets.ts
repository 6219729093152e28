import { Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../../text/percent.js";
import type { RequestChain } from "../exchange/redirect.js";
import type { OutgoingRequest } from "../model/wire.js";
import type { Head } from "../transport/head.js";
import { secretsIn } from "./redaction.js";

// The search is limited because each value that it finds costs one pass over the report.
const SEARCHED_LENGTH = 64 * 1024;
const MOST_VALUES = 500;

/**
 * What a report must hide: the context's secret names, and the values of the exchange's credentials, since a server may
 * echo those under any name.
 */
export function secretsOf({ context, first, redirects }: RequestChain, head?: Head, bodyText = ""): Secrets {
  const names = new Secrets(context.secretNames);
  const values = [first, ...redirects.map((redirect) => redirect.next)].flatMap((outgoing) =>
    sentSecrets(outgoing, names),
  );
  const received = head?.list() ?? [];
  for (let index = 0; index < received.length; index += 2) {
    values.push(...headerSecrets((received[index] as string).toLowerCase(), received[index + 1] as string, names));
  }
  values.push(...secretsIn(bodyText.slice(0, SEARCHED_LENGTH), names));
  const { proxy } = context.connection;
  if (proxy !== undefined) values.push(decodeComponent(new URL(proxy).password));
  return new Secrets(context.secretNames, [...new Set(values)].slice(0, MOST_VALUES));
}

function sentSecrets({ path, headers, body }: OutgoingRequest, names: Secrets): string[] {
  const inHeaders = Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => headerSecrets(name, value, names)),
  );
  const inText = body && "text" in body ? secretsIn(body.text.slice(0, SEARCHED_LENGTH), names) : [];
  const fields = body?.kind === "multipart" ? body.fields : [];
  const inForm = fields.flatMap(([name, value]) => (typeof value === "string" && names.hides(name) ? [value] : []));
  return [...inHeaders, ...secretsIn(path, names), ...inText, ...inForm];
}

function headerSecrets(name: string, value: string, names: Secrets): string[] {
  // CORS headers mention credentials, but contain none.
  if (name.startsWith("access-control-")) return [];
  if (!names.hides(name)) return secretsIn(value, names);
  if (name === "cookie" || name === "set-cookie") {
    const pairs = value.split(";", name === "cookie" ? undefined : 1);
    return pairs.map((pair) => pair.slice(pair.indexOf("=") + 1).trim()).flatMap((it) => [it, decodeComponent(it)]);
  }
  const [, scheme, credentials = value] = /^(\w+) +(.+)$/.exec(value) ?? [];
  if (scheme?.toLowerCase() !== "basic") return [credentials];
  const pair = Buffer.from(credentials, "base64").toString();
  // Some services take their key as the user, with no password.
  return [credentials, pair.slice(pair.indexOf(":") + 1) || pair.slice(0, -1)];
}
