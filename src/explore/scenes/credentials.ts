// Tells which parts of a request are credentials, and sends one without them.
import type { Context } from "../../http/client/context.js";
import type { Request } from "../../http/client/request.js";
import type { ContextState } from "../../http/model/state.js";
import type { OutgoingRequest } from "../../http/model/wire.js";
import { DocumentError } from "../../openapi/document/document-error.js";
import type { DocumentedOperation } from "../../openapi/requests/documented-operation.js";
import { Secrets } from "../../report/secrets.js";
import type { Endpoint } from "../plan/endpoint.js";

/** Names of headers and query keys. */
export interface CredentialNames {
  readonly headers: readonly string[];
  readonly query: readonly string[];
}

/** Makes reports hide the document's API keys, whatever they are called. */
export function hidingApiKeys(api: Context, operations: readonly DocumentedOperation[]): Context {
  const keys = operations.flatMap((operation) => {
    try {
      return operation.security.flat().flatMap(({ key }) => key || []);
    } catch (error) {
      // The plan notes the flaw.
      if (error instanceof DocumentError) return [];
      throw error;
    }
  });
  const secrets = new Secrets().inRequest();
  return api.withSecrets(...[...new Set(keys)].filter((key) => !secrets.isSecret(key)));
}

/** What the operation's security schemes name, and what reports would hide. */
export function credentialsIn(sent: OutgoingRequest, endpoint: Endpoint, context: ContextState): CredentialNames {
  const secrets = new Secrets(context.secretNames).inRequest();
  const schemeKeys = endpoint.operation.security.flat().map(({ key }) => key?.toLowerCase());
  const isCredential = (name: string): boolean => schemeKeys.includes(name.toLowerCase()) || secrets.isSecret(name);
  const queryKeys = new URLSearchParams(sent.path.split("?")[1]).keys();
  return { headers: Object.keys(sent.headers).filter(isCredential), query: [...queryKeys].filter(isCredential) };
}

/** The credentials that the operation's first 2xx was got with. */
export function usualCredentials({ firstSuccess }: Endpoint): CredentialNames {
  if (!firstSuccess) return { headers: [], query: [] };
  const { first, context } = firstSuccess.exchange.chain;
  return credentialsIn(first, firstSuccess.endpoint, context);
}

export function withoutCredentials(
  api: Context,
  request: Request,
  { headers, query }: CredentialNames,
): [Context, Request] {
  const unset = (names: readonly string[]): Record<string, undefined> =>
    Object.fromEntries(names.map((name) => [name, undefined]));
  // A middleware may add them again, so the innermost one takes them out.
  const anonymous = api.withCookies().withMiddleware((plain, next) => {
    const url = new URL(plain.url);
    for (const key of query) url.searchParams.delete(key);
    return next({
      ...plain,
      url: query.length > 0 ? url : plain.url,
      headers: { ...plain.headers, ...unset(headers) },
    });
  });
  return [anonymous, request.withHeaders(unset(headers)).withQuery(unset(query))];
}
