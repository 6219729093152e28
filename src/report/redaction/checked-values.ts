// What the checks of patterns add to the memory of credentials.
import { rootContext } from "./key-context.js";
import { remember } from "./memory.js";
import { endsAsCredential, namesCredential, normalise } from "./names.js";
import { credentialsInValue } from "./search.js";

// Every match asks this of each name that it binds.
const verdicts = new Map<string, boolean>();
const MOST_VERDICTS = 10_000;

/** A binding such as `accessToken` is a credential by its name, whatever the field was called. */
export function rememberBindings(names: readonly string[], bindings: Readonly<Record<string, unknown>>): void {
  for (const name of names) {
    if (!isCredentialName(name)) continue;
    const value = bindings[name];
    // Text with a space may be a message that is bound from `errors`.
    if (typeof value === "string" && !value.includes(" ")) remember([value]);
  }
}

function isCredentialName(name: string): boolean {
  let verdict = verdicts.get(name);
  if (verdict === undefined) {
    verdict = namesCredential(normalise(name)) && endsAsCredential(normalise(name));
    if (verdicts.size < MOST_VERDICTS) verdicts.set(name, verdict);
  }
  return verdict;
}

/** Searches a whole value, which only `restest update` can afford. It may be the body of a 4xx, with its messages. */
export function rememberChecked(value: unknown): void {
  remember(credentialsInValue(value, { ...rootContext([]), isInRefusal: true }));
}
