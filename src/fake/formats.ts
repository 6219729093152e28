// Text in the formats of patterns and schemas. Hosts and addresses are those reserved for examples, since a server may
// act on them.
import type { Draft } from "./draft.js";
import type { Random } from "./random.js";
import type { Shape } from "./shape.js";
import { DIGITS, drawn, handle, LETTERS, phrase, slug } from "./words.js";

export interface Format {
  make(draft: Draft, shape: Shape): string;
  /** For solving it together with a length or a regex. A second one allows any host, for a regex that names its own. */
  readonly regexes?: readonly RegExp[];
  /** A narrower regex that `fake` tries before those, for text that looks usual. */
  readonly usual?: () => RegExp;
  /** Whether it has to differ from call to call, so that an example will not do. */
  readonly isFresh?: boolean;
}

const DAY = 86_400_000;
const [YEAR_1, YEAR_9999] = [Date.parse("0001-01-01T00:00:00Z"), Date.parse("9999-12-31T23:59:59.999Z")];
const PAST_KEY = /birth|created|updated/i;
const HEX = "0123456789abcdef";
const AT_HOST = "@example.com";
const HOSTS = ["example.com", "example.org", "example.net", "a.test", "sub.domain.example.com"];
const RESERVED_HOST = String.raw`(?:(?:[a-z]{1,40}\.){0,4}example\.(?:com|org|net)|[a-z]\.test)`;
const ANY_HOST = String.raw`[a-z\d-]+(?:\.[a-z\d-]+)+`;
const DATE = String.raw`[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?`;
const OFFSET = String.raw`(?:Z|[+-](?:0\d|1[0-2]):[03]0)`;

const whole = (source: string): RegExp => new RegExp(`^${source}$`);
const withHosts = (around: (host: string) => string): RegExp[] => [RESERVED_HOST, ANY_HOST].map(around).map(whole);

function host({ random, wild }: Draft): string {
  return wild ? random.pick(HOSTS) : "example.com";
}

function oneOrMore(characters: string, random: Random): string {
  return drawn(characters, 1 + random.below(12), random);
}

const EMAIL: Format = {
  isFresh: true,
  regexes: withHosts((domain) => String.raw`[a-zA-Z\d][\w+-]{0,63}(?:\.[a-z\d]+)?@${domain}`),
  usual: () => /^[a-z]{1,32}\d{0,32}@example\.(?:com|org|net)$/,
  make(draft, { most }) {
    const { random, wild } = draft;
    if (!wild) {
      const [name, room] = [handle(random), most - AT_HOST.length];
      return (name.length <= room ? name : drawn(LETTERS, Math.max(1, room), random)) + AT_HOST;
    }
    const extra = random.pick(["", ".b", "+tag", "'s", "_X-1"]);
    return `${oneOrMore(LETTERS + DIGITS, random)}${extra}@${host(draft)}`;
  },
};

const URI: Format = {
  isFresh: true,
  regexes: ["https?", "[a-z]{2,}"].flatMap((scheme) =>
    withHosts((domain) => String.raw`${scheme}://${domain}(?::[1-9]\d{1,3})?(?:/[\w./-]*(?:\?[\w=&]+)?)?`),
  ),
  usual: () => /^https:\/\/example\.com\/[\w./-]+$/,
  make(draft) {
    const { random, wild } = draft;
    if (!wild) return `https://example.com/${slug(random)}`;
    const origin = `${random.pick(["https", "http"])}://${host(draft)}${random.pick(["", "", ":8443"])}`;
    const path = random.below(4) === 0 ? "" : `/${oneOrMore(LETTERS + DIGITS, random)}`;
    return origin + path + random.pick(["", "/", "/?a=1&b=%C3%A9", "/#top"]);
  },
};

const HOSTNAME: Format = {
  isFresh: true,
  regexes: withHosts((domain) => domain),
  make: (draft) => `${slug(draft.random)}.${host(draft)}`,
};

const UUID: Format = {
  isFresh: true,
  regexes: [whole(String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`), /^[\dA-F]{8}(?:-[\dA-F]{4}){3}-[\dA-F]{12}$/],
  make({ random, wild }) {
    const hex = (length: number): string => drawn(HEX, length, random);
    const isUpper = wild && random.below(8) === 7;
    const uuid = `${hex(8)}-${hex(4)}-4${hex(3)}-${random.pick("89ab")}${hex(3)}-${hex(12)}`;
    return isUpper ? uuid.toUpperCase() : uuid;
  },
};

const PATH: Format = { regexes: [/^\/[a-z\d/]*$/], make: ({ random }) => `/${slug(random)}` };

const BASE64: Format = {
  regexes: [/^(?:[A-Za-z\d]{4})*$/],
  make: ({ random }) => Buffer.from(phrase(random)).toString("base64"),
};

const DECIMAL: Format = { make: ({ random }) => `${1 + random.below(99)}.${drawn(DIGITS, 2, random)}` };
const INTEGER: Format = { make: ({ random }) => String(1 + random.below(1e9)) };

function timestamp(format: string, regex?: string): Format {
  const thisMonth = (): string => `${new Date().toISOString().slice(0, 8)}(?:0[1-9]|1\\d|2[0-8])`;
  return {
    regexes: regex === undefined ? [] : [whole(regex)],
    usual: regex === undefined ? undefined : () => whole(regex.replace(DATE, thisMonth())),
    make: (draft, shape) => timestampText(drawInstant(shape, draft), format),
  };
}

export const FORMATS: ReadonlyMap<string, Format> = new Map(
  Object.entries({
    email: EMAIL,
    "idn-email": EMAIL,
    uri: URI,
    url: URI,
    iri: URI,
    "uri-reference": URI,
    "iri-reference": URI,
    "uri-template": URI,
    hostname: HOSTNAME,
    "idn-hostname": HOSTNAME,
    ipv4: {
      isFresh: true,
      make: ({ random }) => `${random.pick(["192.0.2", "198.51.100", "203.0.113"])}.${1 + random.below(254)}`,
    },
    ipv6: { isFresh: true, make: ({ random }) => `2001:db8::${(1 + random.below(0xffff)).toString(16)}` },
    uuid: UUID,
    "date-time": timestamp("date-time", `${DATE}T${TIME}${OFFSET}`),
    "date-time-local": timestamp("date-time-local", `${DATE}[T ]${TIME}`),
    date: timestamp("date", DATE),
    time: timestamp("time", TIME + OFFSET),
    "http-date": timestamp("http-date"),
    duration: { make: ({ random }) => `P${1 + random.below(30)}D` },
    byte: BASE64,
    "json-pointer": PATH,
    "relative-json-pointer": { make: ({ random }) => `0/${slug(random)}` },
    regex: { make: ({ random }) => slug(random) },
    decimal: DECIMAL,
    int32: INTEGER,
    int64: INTEGER,
  } satisfies Record<string, Format>),
);

export function timestampText(instant: number, format: string | undefined): string {
  const date = new Date(instant);
  const text = date.toISOString().replace(".000", "");
  if (format === "http-date") return date.toUTCString();
  if (format === "date") return text.slice(0, 10);
  if (format === "time") return text.slice(11);
  return format === "date-time-local" ? text.slice(0, -1) : text;
}

/** Within a month of today, or as near as the bounds allow. Only the day counts, so that a seed holds for a day. */
function drawInstant({ earliest, latest, textRange }: Shape, { random, wild, name = "" }: Draft): number {
  const first = Math.max(earliest, Date.parse(textRange?.from ?? "") || YEAR_1);
  const last = Math.max(first, Math.min(latest, Date.parse(textRange?.to ?? "") || YEAR_9999));
  const today = Math.min(Math.max(Math.floor(Date.now() / DAY) * DAY, first), last);
  const isPast = !wild && PAST_KEY.test(name);
  const goesBack = today === last || (today > first && (isPast || random.below(2) === 1));
  const room = goesBack ? today - first : last - today;
  const distance = wild ? Number(random.upTo(BigInt(room))) : 60_000 * random.below(Math.min(room, 30 * DAY) / 60_000);
  return goesBack ? today - distance : today + distance;
}
