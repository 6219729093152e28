import { library } from "../../utils/lazy/library.js";
import type { SetCookie } from "../../utils/values/set-cookie.js";
import { cookieEntry } from "./cookies.js";

const SAME_SITE: Readonly<Record<string, SetCookie["sameSite"]>> = { strict: "Strict", lax: "Lax", none: "None" };

/** The cookies that these `set-cookie` headers set. Of two with one name, the later is kept. */
export function setCookiesIn(headers: readonly string[]): Record<string, SetCookie> {
  return Object.fromEntries(
    headers.flatMap((header) => {
      const entry = cookieEntry(header);
      return entry ? [[entry[0], setCookie(entry[1], header)]] : [];
    }),
  );
}

function setCookie(value: string, header: string): SetCookie {
  const { Cookie } = library("tough-cookie");
  // Only the attributes are parsed, so that the names and values are always those of `response.cookies`.
  const parsed = Cookie.parse(header.replace(/^[^;]*/, "name=value")) ?? new Cookie();
  const { path, domain, expires, maxAge, secure, httpOnly, sameSite } = parsed;
  return {
    value,
    path: path ?? undefined,
    domain: domain ?? undefined,
    expires: expires === null || expires === "Infinity" ? undefined : expires,
    maxAge: maxAge === null ? undefined : Number(maxAge),
    secure,
    httpOnly,
    sameSite: SAME_SITE[sameSite ?? ""],
  };
}
