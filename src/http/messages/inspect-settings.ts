import { Secrets } from "../../report/secrets.js";
import { escapeControls, quote } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { truncate } from "../../utils/text/width.js";
import type { Address } from "../model/address.js";
import type { RequestBody } from "../model/request-body.js";
import type { Settings } from "../model/settings.js";
import type { ContextState, RequestState } from "../model/state.js";
import { redactBody, redactHeader } from "./redaction.js";

const LONGEST_FACT = 200;
const LONGEST_READ = 64 * 1024;

export function inspectRequest({ method, address, settings, body, label }: RequestState): string {
  const secrets = new Secrets();
  return block(`Request ${method} ${addressText(address, secrets) || "/"}`, [
    label !== undefined && `context: ${quote(label)}`,
    ...settingFacts(settings, secrets),
    body !== undefined && `body: ${bodyText(body, secrets)}`,
  ]);
}

export function inspectContext(state: ContextState): string {
  const secrets = new Secrets(state.secretNames);
  // Only the names of the options are shown, since their values include keys and passwords.
  const connection = Object.entries(state.connection).flatMap(([name, value]) => (value === undefined ? [] : [name]));
  return block(`Context ${addressText(state.base, secrets)}`, [
    ...settingFacts(state.settings, secrets),
    state.cookies !== undefined && "keeps cookies",
    state.maxRedirects > 0 && `follows ${counted(state.maxRedirects, "redirect")}`,
    connection.length > 0 && `connection: ${connection.join(", ")}`,
    state.middleware.length > 0 && counted(state.middleware.length, "middleware"),
    state.contract ? `contract: ${state.contract.name}` : false,
    state.dispatcher !== undefined && "has its own dispatcher",
  ]);
}

function block(title: string, facts: readonly (string | false)[]): string {
  const lines = facts
    .filter((fact) => fact !== false)
    .map((fact) => `  ${truncate(escapeControls(fact), LONGEST_FACT)}`);
  const heading = escapeControls(title);
  return lines.length === 0 ? heading : [`${heading} {`, ...lines, "}"].join("\n");
}

function addressText({ origin = "", route, query }: Address, secrets: Secrets): string {
  return secrets.scrub(origin + route + (query ? `?${query}` : ""));
}

function settingFacts({ headers, query, timeout, tokenSource }: Settings, secrets: Secrets): (string | false)[] {
  const pairs = [...query.values()].flat();
  return [
    pairs.length > 0 && `query: ${secrets.scrub(pairs.join("&"))}`,
    ...[...headers].flatMap(([name, values]) =>
      values.map((value) => `${name}: ${redactHeader(name, value, secrets)}`),
    ),
    tokenSource !== undefined && "authorization: Bearer, from a function",
    timeout !== undefined && `timeout: ${counted(timeout, "ms", "ms")}`,
  ];
}

export function bodyText(body: RequestBody, secrets: Secrets): string {
  switch (body.kind) {
    case "bytes":
      return counted(body.bytes.length, "byte");
    case "blob":
      return `a Blob of ${counted(body.blob.size, "byte")}`;
    case "stream":
      return "a stream";
    case "multipart":
      return `a form with ${body.fields.map(([name]) => name).join(", ")}`;
    default:
      return body.text.length > LONGEST_READ ? counted(body.text.length, "character") : redactBody(body, secrets);
  }
}
