// Collects the credentials in a text, a value or the environment, so that they can be known under other names.
import { tryParseJson } from "../../utils/json/parse.js";
import { endsAsCredential } from "../../utils/text/credential-names.js";
import { decodeComponent } from "../../utils/text/escape.js";
import { contextUnder, credentialSpans, type KeyContext, rootContext, rootOf } from "./key-context.js";
import { isShort } from "./memory.js";
import { secretSpans, userInfoSpans } from "./text-spans.js";

const SEARCHED_LENGTH = 64 * 1024;
const MOST_PARTS = 50_000;
// A shorter value of a variable is more often a setting than a credential.
const SHORTEST_FROM_ENVIRONMENT = 8;
const GENERATED = /^(?=.*\d)(?=.*[a-z])[\w.~+/=-]{12,}$/i;
const LABEL_KEY = /^(?:name|key|field|path)$/i;
const WORKING_DIRECTORY = /^(?:OLD)?PWD$/;

/** The credentials in a string that stands at this place, as written and as a server may repeat them. */
export function credentialsInText(whole: string, context: KeyContext): string[] {
  const text = whole.slice(0, SEARCHED_LENGTH);
  const textAt = ({ start, end }: { start: number; end: number }): string => text.slice(start, end);
  const byName = credentialSpans(context, text).map(textAt);
  const inFields = secretSpans(text, rootOf(context)).map(textAt);
  const inUrls = userInfoSpans(text).flatMap((span) => secretOfUserInfo(textAt(span)));
  return [...byName.filter((value) => isCredentialItself(value, context)), ...inFields, ...inUrls].flatMap(spellingsOf);
}

/** The password, or a key that stands in the user's place. */
function secretOfUserInfo(userInfo: string): string[] {
  const [user = "", ...afterUser] = userInfo.split(":");
  const password = afterUser.join(":");
  if (password !== "") return [password];
  return GENERATED.test(user) ? [user] : [];
}

/** `credentials: { email, user_id }` is hidden where it stands, but the same address or id elsewhere is no credential. */
function isCredentialItself(value: string, { name, isWhollySecret }: KeyContext): boolean {
  if (isWhollySecret || endsAsCredential(name) || name === "value") return true;
  return GENERATED.test(value) && !name.endsWith("id");
}

function spellingsOf(written: string): string[] {
  if (/^[\w.-]*$/.test(written)) return [written];
  const unescaped = written.includes("\\") ? String(tryParseJson(`"${written}"`) ?? written) : written;
  const encoded = new URLSearchParams({ "": unescaped }).toString().slice(1);
  return [
    written,
    unescaped,
    JSON.stringify(written).slice(1, -1),
    decodeComponent(written),
    decodeComponent(written.replaceAll("+", " ")),
    encoded,
    encoded.replaceAll("+", "%20"),
    written.trim().replace(/^"(.*)"$/, "$1"),
  ];
}

/** The credentials at any depth of a value. It calls no getter. */
export function credentialsInValue(whole: unknown, root: KeyContext): string[] {
  const found = new Set<string>();
  const parts: [unknown, KeyContext][] = [[whole, root]];
  const seen = new Set<object>();
  for (const [value, context] of parts) {
    if (typeof value === "string" || typeof value === "number") {
      for (const credential of credentialsInText(String(value), context)) found.add(credential);
    } else if (typeof value === "object" && value !== null && !seen.has(value)) {
      seen.add(value);
      for (const part of partsOf(value, context, MOST_PARTS - parts.length)) parts.push(part);
    }
  }
  return [...found];
}

function partsOf(container: object, context: KeyContext, most: number): [unknown, KeyContext][] {
  if (most <= 0 || ArrayBuffer.isView(container)) return [];
  const read = (key: string | number): unknown => Object.getOwnPropertyDescriptor(container, key)?.value;
  try {
    if (Array.isArray(container)) {
      const length = Math.min(container.length, most);
      return Array.from({ length }, (_, index) => [read(index), contextUnder(context, index)]);
    }
    const keys = Object.keys(container).slice(0, most);
    // In `{ name: "DB_PASSWORD", value }`, one field names the other.
    const labels = keys.filter((key) => LABEL_KEY.test(key)).map(read);
    const labelled = labels.filter((label) => typeof label === "string").reduce(contextUnderLabel, context);
    // A part of a multipart form is such a pair too.
    const valueKey = keys.includes("filename") ? /^(?:value|body)$/i : /^value$/i;
    return keys.map((key) => [read(key), valueKey.test(key) ? labelled : contextUnder(context, key)]);
  } catch {
    // A proxy threw.
    return [];
  }
}

function contextUnderLabel(context: KeyContext, label: string): KeyContext {
  const under = contextUnder(context, label);
  return endsAsCredential(under.name) ? under : contextUnder(context, "value");
}

/** A suite's real credentials come from variables, and a server may repeat them under any name. */
export function credentialsInVariables(variables: Readonly<Record<string, string | undefined>>): string[] {
  const root = rootContext([]);
  return Object.entries(variables)
    .filter(([name]) => !WORKING_DIRECTORY.test(name))
    .flatMap(([name, value]) => credentialsInText(String(value ?? ""), contextUnder(root, name)));
}

// Every report asks, and the environment seldom changes.
let lastSearch: { readonly variables: string; readonly found: readonly string[] } | undefined;

export function credentialsInEnvironment(): readonly string[] {
  try {
    // Deno would ask the user before it gave every variable.
    const { Deno } = globalThis as { Deno?: { permissions: { querySync(permission: object): { state: string } } } };
    if (Deno && Deno.permissions.querySync({ name: "env" }).state !== "granted") return [];
    const variables = JSON.stringify(process.env);
    if (lastSearch?.variables !== variables) lastSearch = { variables, found: searchEnvironment() };
    return lastSearch.found;
  } catch {
    return [];
  }
}

function searchEnvironment(): string[] {
  const found = credentialsInVariables(process.env).filter(({ length }) => length >= SHORTEST_FROM_ENVIRONMENT);
  return found.filter((value) => !isShort(value) || !isUsedOpenly(value));
}

/** In `POSTGRES_PASSWORD=postgres`, the word stands in the environment a second time, and is no secret. */
function isUsedOpenly(word: string): boolean {
  const environment = Object.entries(process.env).flat().join("\n").toLowerCase();
  return environment.split(word.toLowerCase()).length > 2;
}
