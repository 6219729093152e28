// The parts of a response that `expectResponse` works out only for a pattern that names them.
import { escapeControls } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { FIELD_RULES, type FieldRules } from "../../utils/values/field-rules.js";
import type { ReceivedResponse } from "../exchange/received-response.js";

export const OPEN: FieldRules = { allowsOthers: true };
export const OPEN_IN_ANY_CASE: FieldRules = { allowsOthers: true, spell: (name) => name.toLowerCase() };
const OFTEN_EMPTY: FieldRules = { ...OPEN_IN_ANY_CASE, emptyMeansNone: true };

const PARTS: Readonly<Record<string, (received: ReceivedResponse) => unknown>> = {
  links: ({ links }) => ruled(links, OFTEN_EMPTY),
  trailers: ({ trailers }) => ruled(trailers, OFTEN_EMPTY),
  redirects: ({ redirects }) => redirects.map((redirect) => withFixedKeys(redirect, "A redirect")),
  request: ({ request }) =>
    withFixedKeys({ ...request, headers: ruled(request.headers, OPEN_IN_ANY_CASE) }, "A request"),
  setCookies: ({ setCookies }) => {
    const cookies = Object.entries(setCookies).map(([name, cookie]) => [name, withFixedKeys(cookie, "A cookie")]);
    return ruled(Object.fromEntries(cookies), { ...OPEN, emptyMeansNone: true });
  },
};

/** The parts are not enumerable, so reports and `rest @ ..` leave them out. */
export function defineDerivedParts(view: object, received: ReceivedResponse): void {
  for (const [name, derive] of Object.entries(PARTS)) {
    let part: unknown;
    const get = (): unknown => {
      part ??= derive(received);
      return part;
    };
    Object.defineProperty(view, name, { get });
  }
}

export function ruled(fields: object, rules: FieldRules): object {
  return Object.defineProperty({ ...fields }, FIELD_RULES, { value: rules });
}

function withFixedKeys(fields: object, subject: string): object {
  const keys = Object.keys(fields);
  const unknownKeyMessage = (key: string): string => {
    const advice = didYouMean(key, keys) ?? `Its fields are ${keys.join(", ")}.`;
    return escapeControls(`${subject} has no field \`${key}\`, so this check could never fail. ${advice}`);
  };
  return ruled(fields, { allowsOthers: true, unknownKeyMessage });
}
