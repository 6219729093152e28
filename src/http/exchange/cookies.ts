import { isUtf8 } from "node:buffer";
import type { Cookie, CookieJar } from "tough-cookie";
import type { Jar, JarHolder } from "../model/state.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";

const LATEST_DATE = 8.64e15;

/** Gives a context its jar. tough-cookie loads only here, since most tests keep no cookies. */
export async function createJarIn(holder: JarHolder): Promise<Jar> {
  const { Cookie, CookieJar } = await import("tough-cookie");
  if (holder.jar) return holder.jar;
  // The rules for names such as `__Host-sid` bind servers, and would drop a cookie of the test's without a word.
  const filling = new CookieJar(undefined, { prefixSecurity: "unsafe-disabled" });
  const { origin, cookies } = holder.initial;
  for (const [key, value] of cookies) filling.setCookieSync(new Cookie({ key, value, path: "/" }), origin);
  // Like a browser, the jar treats loopback as a secure origin, so `Secure` cookies work there without TLS.
  holder.jar = wrap(new CookieJar(filling.store, { allowSecureOnLocal: true }), Cookie.parse);
  return holder.jar;
}

export function withCookies(outgoing: OutgoingRequest, jar: Jar | undefined): OutgoingRequest {
  const cookie = jar?.headerFor(urlOf(outgoing), outgoing.headers.cookie as string | undefined);
  return cookie === undefined ? outgoing : { ...outgoing, headers: { ...outgoing.headers, cookie } };
}

/** The name and the value that a `set-cookie` header sets. */
export function cookieEntry(setCookie: string): [name: string, value: string] | undefined {
  const pair = setCookie.split(";", 1)[0] as string;
  const equals = pair.indexOf("=");
  return equals > 0 ? [trimBlanks(pair.slice(0, equals)), trimBlanks(pair.slice(equals + 1))] : undefined;
}

/** `trim` would also remove the byte A0, with which a character such as "à" ends in UTF-8. */
function trimBlanks(text: string): string {
  return /[^ \t](?:.*[^ \t])?/s.exec(text)?.[0] ?? "";
}

function wrap(jar: CookieJar, parse: (setCookie: string) => Cookie | undefined): Jar {
  return {
    headerFor(url, written) {
      const writtenNames = new Set(written?.split(";").map((pair) => pair.split("=", 1)[0]?.trim()));
      const stored = jar.getCookiesSync(urlForJar(url), { sort: true }).filter(({ key }) => !writtenNames.has(key));
      const pairs = [...(written ? [written] : []), ...stored.map((cookie) => cookie.cookieString())];
      return pairs.length === 0 ? undefined : pairs.join("; ");
    },
    store(url, setCookies) {
      for (const setCookie of setCookies) {
        const cookie = parse(setCookie);
        if (!cookie) continue;
        cookie.value = cookieEntry(setCookie)?.[1] ?? cookie.value;
        cookie.path &&= decodePath(headerText(cookie.path));
        fixExpiry(cookie);
        jar.setCookieSync(cookie, urlForJar(url), { ignoreError: true });
      }
    },
  };
}

/** Turns `Max-Age` into an instant, since tough-cookie would count it afresh from each use of the cookie. */
function fixExpiry(cookie: Cookie): void {
  if (cookie.maxAge === null) return;
  const seconds = Number(cookie.maxAge);
  cookie.expires = new Date(seconds > 0 ? Math.min(Date.now() + seconds * 1000, LATEST_DATE) : 0);
  cookie.maxAge = null;
}

/** Headers are read as Latin-1, but a server may have written UTF-8. */
function headerText(latin1: string): string {
  const bytes = Buffer.from(latin1, "latin1");
  return isUtf8(bytes) ? bytes.toString() : latin1;
}

/** The form in which a cookie's path and a request's are compared. Malformed escapes stay, as do those like `%2F`. */
function decodePath(path: string): string {
  return path.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURI(escapes.toUpperCase());
    } catch {
      return escapes.toUpperCase();
    }
  });
}

/** tough-cookie applies `decodeURI` to a request's path, so this URL gives it exactly the result of `decodePath`. */
function urlForJar(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + encodeURI(decodePath(pathname));
}
