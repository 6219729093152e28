import { Secrets } from "../../report/secrets.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { decodeComponent } from "../../utils/text/escape.js";
import type { RequestChain } from "../exchange/request-chain.js";
import type { OutgoingRequest } from "../model/wire.js";
import type { Head } from "../transport/head.js";
import { proxyFor } from "../transport/proxy-choice.js";

// The search is limited because each value that it finds costs one pass over the report.
const SEARCHED_LENGTH = 64 * 1024;
const MOST_VALUES = 500;

/**
 * What a report must hide: the context's secret names, and the values of the exchange's credentials, since a server may
 * echo those under any name.
 */
export function secretsOf(
  { context, first, redirects, related = [] }: RequestChain,
  head?: Head,
  bodyText = "",
): Secrets {
  const names = new Secrets(context.secretNames);
  const requests = [first, ...redirects.map((redirect) => redirect.next), ...related];
  const values = requests.flatMap((outgoing) => sentSecrets(outgoing, names.inRequest()));
  const received = head?.list() ?? [];
  for (let index = 0; index < received.length; index += 2) {
    values.push(...headerSecrets((received[index] as string).toLowerCase(), received[index + 1] as string, names));
  }
  values.push(...secretsIn(bodyText.slice(0, SEARCHED_LENGTH), names));
  for (const { origin } of requests) {
    const proxy = proxyFor(context.connection, origin);
    if (proxy !== undefined && URL.canParse(proxy)) values.push(decodeComponent(new URL(proxy).password));
  }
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
  const found = secretsIn(value, names.inRequest().at(name));
  const [, basic] = (names.isSecret(name) && /^basic +(.+)$/i.exec(value)) || [];
  if (basic === undefined) return found;
  const pair = Buffer.from(basic, "base64").toString();
  // Some services take their key as the user, with no password.
  return [...found, pair.slice(pair.indexOf(":") + 1) || pair.slice(0, -1)];
}

/** The credentials in the text, each as it is written and in the forms in which a server may repeat it. */
function secretsIn(text: string, secrets: Secrets): string[] {
  return secrets.credentialsIn(text).flatMap((written) => {
    const unescaped = written.includes("\\") ? String(tryParseJson(`"${written}"`) ?? written) : written;
    const decoded = [decodeComponent(written), decodeComponent(written.replaceAll("+", " "))];
    const encoded = new URLSearchParams({ "": unescaped }).toString().slice(1);
    return [
      written,
      unescaped,
      ...decoded,
      encoded,
      encoded.replaceAll("+", "%20"),
      written.trim().replace(/^"(.*)"$/, "$1"),
    ];
  });
}
