// What must not be written into a file. This is more than a report hides, since a file is kept and shared, and a type in
// the place of a harmless literal costs little.

import type { Credentials } from "../../../pattern-of/sample.js";
import { Secrets } from "../../../report/secrets.js";
import { stringifyJson } from "../../../utils/json/stringify.js";

const SEARCHED_LENGTH = 64 * 1024;
// A shorter value of a variable, such as "test", would be found in many a harmless string.
const SHORTEST_FROM_ENVIRONMENT = 8;
const SENSITIVE_KEY = /^(?:pin|t?otp|cv[cv]|sid|session_?(?:id|key)|(?:recovery|backup|verification|reset)_?codes?)$/i;
const TELLTALE_TEXTS: readonly RegExp[] = [
  /\bBearer [\w.~+/-]{8}/,
  /\bBasic (?=[a-zA-Z]*[\d=]|.[a-z]*[A-Z])[A-Za-z\d+/]{6,}={0,2}$/,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  // The keys of Stripe, GitHub, GitLab, Slack and AWS.
  /\b(?:[sr]k_(?:live|test)_|whsec_|gh[pousr]_|github_pat_|glpat-|xox[abp]-|A[KS]IA)[\w-]{12}/,
];

export const ALL_SECRET: Credentials = { at: () => ALL_SECRET, atRoot: () => ALL_SECRET, holdsCredential: () => true };

/** Without an exchange, the value's own credentials are still known, and may turn up again under other names. */
export function secretsOfValue(value: unknown): Secrets {
  try {
    return new Secrets([], new Secrets().credentialsIn(stringifyJson(value).slice(0, SEARCHED_LENGTH)));
  } catch {
    // The value is not JSON.
    return new Secrets();
  }
}

/** In the call form, `"$id"` earns a warning where `id` is a hole, so such a string is written as its type too. */
export function credentialsForFiles(secrets: Secrets, holeNames: readonly string[]): Credentials {
  const avoided = [...credentialsInEnvironment(), ...holeNames.flatMap((name) => [`$${name}`, `\${${name}}`])];
  const extended = (known: Credentials, isSensitive: boolean): Credentials => ({
    at: (key) => extended(known.at(key), typeof key === "number" ? isSensitive : SENSITIVE_KEY.test(key)),
    atRoot: () => extended(known.atRoot(), false),
    holdsCredential: (text) =>
      isSensitive ||
      avoided.some((part) => text.includes(part)) ||
      TELLTALE_TEXTS.some((telltale) => telltale.test(text)) ||
      known.holdsCredential(text),
  });
  return extended(secrets, false);
}

/** This is where a suite's real credentials come from, and a server may echo them under any name. */
function credentialsInEnvironment(): string[] {
  const secrets = new Secrets();
  try {
    return Object.entries(process.env)
      .filter(([name]) => name !== "PWD" && name !== "OLDPWD")
      .flatMap(([name, value = ""]) => secrets.at(name).credentialsIn(value))
      .filter(({ length }) => length >= SHORTEST_FROM_ENVIRONMENT);
  } catch {
    // Deno lets the process read only some variables.
    return [];
  }
}
