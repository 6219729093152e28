// Finds the credentials of a request and of its answer, since a server may repeat them under any name, then or later.
import { contextUnder, type KeyContext, rootContext } from "../../report/redaction/key-context.js";
import { rememberLater } from "../../report/redaction/memory.js";
import { credentialsInText, credentialsInValue } from "../../report/redaction/search.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { mentionsCredential } from "../../utils/text/credential-names.js";
import type { RequestBody } from "../model/request-body.js";
import type { OutgoingRequest } from "../model/wire.js";
import { flattenHeaders, type Head } from "../transport/head.js";

// Requests that pass pay for the memory, so it leaves out bodies that are much larger than a login's.
const LARGEST_BODY_REMEMBERED = 16 * 1024;
const LARGEST_BODY_PARSED = 1024 * 1024;

export type Sent = Pick<OutgoingRequest, "path" | "headers" | "body">;

/** Lets later reports, and `restest update`, know the credentials that were sent and received. */
export function rememberCredentials(
  { path, headers, body }: Sent,
  { head, bytes }: { readonly head?: Head | undefined; readonly bytes?: Buffer | undefined },
  secretNames: readonly string[],
): void {
  rememberSources({ path, headers, body: body && smallPartOf(body) }, head, smallOnly(bytes), secretNames);
}

/** This is a function of its own so that `search` keeps no large body from being freed. */
function rememberSources(
  sent: Sent,
  head: Head | undefined,
  bytes: Buffer | undefined,
  names: readonly string[],
): void {
  const search = (): string[] => {
    const inRequest = credentialsSent(sent, names);
    if (!head) return inRequest;
    const inAnswer = credentialsInBody(bytes?.toString() ?? "", {
      ...rootContext(names),
      isInRefusal: isRefusal(head),
    });
    return [...inRequest, ...credentialsInHeaders(head.list(), names), ...inAnswer];
  };
  rememberLater({ key: head ?? sent, search });
}

function smallOnly(bytes: Buffer | undefined): Buffer | undefined {
  return bytes && bytes.length <= LARGEST_BODY_REMEMBERED ? bytes : undefined;
}

function smallPartOf(body: RequestBody): RequestBody | undefined {
  const isSmall = (text: unknown): boolean => typeof text === "string" && text.length <= LARGEST_BODY_REMEMBERED;
  if (body.kind === "multipart")
    return { kind: "multipart", fields: body.fields.filter(([, value]) => isSmall(value)) };
  return "text" in body && isSmall(body.text) ? body : undefined;
}

export function isRefusal({ status }: Head): boolean {
  return status >= 400 && status < 500;
}

export function credentialsSent({ path, headers, body }: Sent, secretNames: readonly string[]): string[] {
  const root = { ...rootContext(secretNames), isInRequest: true };
  const fields = body?.kind === "multipart" ? body.fields : [];
  return [
    ...credentialsInHeaders(flattenHeaders(headers), secretNames),
    ...(path.includes("=") ? credentialsInText(path, root) : []),
    ...(body && "text" in body ? credentialsInBody(body.text, root) : []),
    ...fields.flatMap(([name, value]) => credentialsInValue(value, contextUnder(root, name))),
  ];
}

/** `raw` has alternating names and values. */
export function credentialsInHeaders(raw: readonly string[], secretNames: readonly string[]): string[] {
  const root = { ...rootContext(secretNames), isInRequest: true };
  const found: string[] = [];
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] as string;
    const value = raw[index + 1] as string;
    if (!mayHoldCredential(name, root) && !value.includes("?")) continue;
    const context = contextUnder(root, name);
    found.push(...credentialsInText(value, context));
    if (context.secretName !== undefined) found.push(...insideBasic(value));
  }
  return found;
}

function insideBasic(value: string): string[] {
  const [, encoded] = /^basic +(.+)$/i.exec(value) ?? [];
  if (encoded === undefined) return [];
  const pair = Buffer.from(encoded, "base64").toString();
  // Some services take their key as the user, with no password.
  return [pair.slice(pair.indexOf(":") + 1) || pair.slice(0, -1)];
}

function credentialsInBody(text: string, root: KeyContext): string[] {
  if (!mayHoldCredential(text, root)) return [];
  const json = text.length <= LARGEST_BODY_PARSED ? tryParseJson(text) : undefined;
  return credentialsInValue(json ?? text, root);
}

function mayHoldCredential(text: string, { declared }: KeyContext): boolean {
  return declared.size > 0 || mentionsCredential(text);
}
