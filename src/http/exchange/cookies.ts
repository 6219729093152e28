import type { CookieJar } from "tough-cookie";
import type { Jar } from "../model/state.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";

/** Gives a context its jar. tough-cookie loads only here, since most tests keep no cookies. */
export async function createJarIn(holder: { jar?: Jar }): Promise<Jar> {
  const { CookieJar } = await import("tough-cookie");
  // Like a browser, the jar treats loopback as a secure origin, so `Secure` cookies work there without TLS.
  holder.jar ??= wrap(new CookieJar(undefined, { allowSecureOnLocal: true }));
  return holder.jar;
}

export function withCookies(outgoing: OutgoingRequest, jar: Jar | undefined): OutgoingRequest {
  const cookie = jar?.headerFor(urlOf(outgoing), outgoing.headers.cookie as string | undefined);
  return cookie === undefined ? outgoing : { ...outgoing, headers: { ...outgoing.headers, cookie } };
}

function wrap(jar: CookieJar): Jar {
  return {
    headerFor(url, written) {
      const writtenNames = new Set(written?.split(";").map((pair) => pair.split("=", 1)[0]?.trim()));
      const stored = jar.getCookiesSync(url, { sort: true }).filter(({ key }) => !writtenNames.has(key));
      const pairs = [...(written ? [written] : []), ...stored.map((cookie) => cookie.cookieString())];
      return pairs.length === 0 ? undefined : pairs.join("; ");
    },
    store(url, setCookies) {
      for (const setCookie of setCookies) jar.setCookieSync(setCookie, url, { ignoreError: true });
    },
  };
}
