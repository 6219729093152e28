import * as ts from "../../utils/type-data/ts-type.js";
import { STRINGS } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";
import { URL_FORMAT } from "./formats.js";
import { decodeQuery, FORM_FIELDS } from "./url-encoded.js";

// Spelt out, and not an interface, so that a user's declaration file needs no name of ours.
type UrlParts = {
  origin: string | null;
  path: string;
  query: Record<string, string | string[]>;
  fragment: string | null;
};

const PARTS = /^(?<address>[^?#]*)(?:\?(?<query>[^#]*))?(?:#(?<fragment>.*))?$/s;
const HAS_SCHEME = /^[a-z][a-z\d+.-]*:/i;
// Any word reads as a relative URL, and `url({ query: {}, .. })` would then pass for JSON or markup without spaces.
const STARTS_LIKE_DOCUMENT = /^[[{<"]/;
const STRING_OR_NULL = ts.either(ts.STRING, ts.NULL);

export const URL_VIEW: ViewForm<string, UrlParts> = {
  ...SIMPLE_VIEW,
  demands: STRINGS,
  yields: ts.objectOf({ origin: STRING_OR_NULL, path: ts.STRING, query: FORM_FIELDS, fragment: STRING_OR_NULL }),
  decoder: () => ({ decode: decodeUrl }),
};

export function decodeUrl(text: string): UrlParts | BadInput {
  const stray = text.search(/[\0- \x7f]/);
  if (stray >= 0) return new BadInput(`it is not a URL: character ${stray + 1} is a space or a control`);
  if (text === "") return new BadInput("it is not a URL: it is empty");
  if (STARTS_LIKE_DOCUMENT.test(text)) return new BadInput(`it is not a URL: it starts with \`${text[0]}\``);
  const { address = "", query: queryText = "", fragment = null } = PARTS.exec(text)?.groups ?? {};
  // A browser reads `/\host` as another origin, so it must not pass for a relative URL.
  if (address.includes("\\")) return new BadInput("it is not a URL: it has a backslash before its query");
  const location = locationOf(address);
  if (!location) return new BadInput("it is not a URL: its scheme or its host is not valid");
  const query = decodeQuery(queryText);
  return query instanceof BadInput ? new BadInput(`in its query, ${query.why}`) : { ...location, query, fragment };
}

function locationOf(address: string): Pick<UrlParts, "origin" | "path"> | undefined {
  // `//host/path` leads to another host, so its origin is not null, although it has no scheme.
  const lacksScheme = address.startsWith("//");
  if (!lacksScheme && !HAS_SCHEME.test(address)) return { origin: null, path: address };
  const absolute = lacksScheme ? `https:${address}` : address;
  if (!URL_FORMAT.check.test(absolute)) return undefined;
  const { protocol, host, pathname } = new URL(absolute);
  return { origin: (lacksScheme ? "" : protocol) + (host && `//${host}`), path: pathname };
}
