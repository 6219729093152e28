import { quote } from "../../utils/text/escape.js";
import { tagOf } from "../../utils/values/kinds.js";
import { badArgument, requireScalar } from "../caller/arguments.js";
import { HTTP_TOKEN } from "./sendable.js";

/** What a jar starts with. */
export interface InitialCookies {
  readonly origin: string;
  readonly cookies: readonly (readonly [name: string, value: string])[];
}

// A semicolon would start another cookie.
const NOT_IN_A_COOKIE = /[^ -:<-~\x80-\xff]/;

export function initialCookies(origin: string, values: unknown): InitialCookies {
  if (tagOf(values) !== "Object") throw badArgument("The cookies", 'an object such as { sid: "…" }', values);
  const cookies = Object.entries(values as object).map(([name, value]) => {
    if (!HTTP_TOKEN.test(name))
      throw new TypeError("A cookie's name can hold only letters, digits and !#$%&'*+-.^_`|~");
    const subject = `The cookie ${quote(name)}`;
    const text = requireScalar(value, subject);
    if (NOT_IN_A_COOKIE.test(text)) {
      throw new TypeError(
        `${subject} cannot hold a semicolon, a control character or one past U+00FF. Encode it first.`,
      );
    }
    return [name, text] as const;
  });
  return { origin, cookies };
}
