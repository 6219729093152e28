import { CookieJar } from "tough-cookie";
import type { Jar } from "../state.js";

export function createJar(): Jar {
  // Like a browser, the jar takes loopback for a secure origin, so `Secure` cookies work without TLS there.
  const jar = new CookieJar(undefined, { allowSecureOnLocal: true });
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
