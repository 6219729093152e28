// The type of what `expectResponse` matches: for the call form, and as data for the lint rule.
import * as ts from "../../utils/type-data/ts-type.js";
import type { RESPONSE_FIELDS } from "./response-fields.js";

const optional = <Type>(type: ts.TsType<Type>): ts.TsType<Type | undefined> => ts.either(type, ts.UNDEFINED);

const STRINGS = ts.recordOf(ts.STRING);
const HEADERS: ts.TsType<Record<string, string> & { "set-cookie"?: string[] }> = [
  {
    kind: "object",
    fields: new Map([["set-cookie", { type: ts.arrayOf(ts.STRING), isOptional: true }]]),
    index: ts.STRING,
  },
];
const SAME_SITE = ["Strict", "Lax", "None"].flatMap(ts.literal) as ts.TsType<"Strict" | "Lax" | "None">;

const FIELDS = {
  status: ts.NUMBER,
  headers: HEADERS,
  rawHeaders: ts.arrayOf(ts.STRING),
  cookies: STRINGS,
  body: ts.UNKNOWN,
  text: ts.STRING,
  bytes: ts.BYTES,
  url: ts.STRING,
  duration: ts.NUMBER,
  request: ts.objectOf({ method: ts.STRING, url: ts.STRING, headers: STRINGS, body: ts.UNKNOWN }),
  location: optional(ts.STRING),
  links: STRINGS,
  setCookies: ts.recordOf(
    ts.objectOf({
      value: ts.STRING,
      path: optional(ts.STRING),
      domain: optional(ts.STRING),
      expires: optional(ts.DATE),
      maxAge: optional(ts.NUMBER),
      secure: ts.BOOLEAN,
      httpOnly: ts.BOOLEAN,
      sameSite: optional(SAME_SITE),
    }),
  ),
  trailers: HEADERS,
  redirects: ts.arrayOf(ts.objectOf({ status: ts.NUMBER, url: ts.STRING, location: ts.STRING })),
};

export type ResponseSubject = { [Field in (typeof RESPONSE_FIELDS)[number]]: ts.DescribedType<(typeof FIELDS)[Field]> };

export const RESPONSE_TYPE: ts.TsType = ts.objectOf<ResponseSubject>(FIELDS);
