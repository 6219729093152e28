// What must not be written into a file. Reports decide what a credential is, and `RESTEST_REVEAL` has no say here.
import type { Credentials } from "../../../pattern-of/lasting/sample.js";
import { Secrets } from "../../../report/secrets.js";

export const ALL_SECRET: Credentials = { at: () => ALL_SECRET, atRoot: () => ALL_SECRET, holdsCredential: () => true };

/** For a check that has no exchange. */
export function secretsOfValue(value: unknown): Secrets {
  return new Secrets().knowing(value);
}

/** Adds the credentials that show only once a view has decoded a value, such as a multipart part named `password`. */
export function withDecoded(credentials: Credentials, decoded: unknown): Credentials {
  return either(credentials, secretsOfValue(decoded));
}

function either(first: Credentials, second: Credentials): Credentials {
  return {
    at: (key) => either(first.at(key), second.at(key)),
    atRoot: () => either(first.atRoot(), second.atRoot()),
    holdsCredential: (text) => first.holdsCredential(text) || second.holdsCredential(text),
  };
}

/** In the call form, `"$id"` earns a warning where `id` is a hole, so such a string is written as its type too. */
export function credentialsForFiles(secrets: Credentials, holeNames: readonly string[]): Credentials {
  const mentionsHole = (text: string): boolean =>
    holeNames.some((name) => text.includes(`$${name}`) || text.includes(`\${${name}}`));
  return {
    at: (key) => credentialsForFiles(secrets.at(key), holeNames),
    atRoot: () => credentialsForFiles(secrets.atRoot(), holeNames),
    holdsCredential: (text) => mentionsHole(text) || secrets.holdsCredential(text),
  };
}
