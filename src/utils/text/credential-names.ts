// What the name of a field, header, query key or variable says about its value.

// A space stands for any separator or none, so that these find `api_key` in a text as well as `apikey` in a name.
const PARTS_OF_NAMES = [
  "passw(?:or)?d|pass (?:phrase|code)|secret|token|authorization|cookie|credential|connection string",
  "(?:api|app|access|account|admin|auth|client|encryption|hmac|licen[cs]e|master|private|shared|signing|subscription) key",
  "(?:consumer|deploy|jwt|security|service role|ssh|webhook) key",
  "sess(?:ion)? (?:id|key)",
  "(?:auth|backup|mfa|otp|recovery|reset|verification) code|code verifier",
];
const ENDS_OF_NAMES = "pwd|jwt|(?:admin|db|mail|root|smtp|user) pass";
const WHOLE_NAMES = "pin|t?otp|cv[cv]|sid|(?:x amz|x goog|x oss|oauth) signature";
const NAMES = [...PARTS_OF_NAMES, `(?:${ENDS_OF_NAMES})\\b`, `\\b(?:${WHOLE_NAMES})\\b`];
const CREDENTIAL = NAMES.join("|").replaceAll(" ", "[-_. ]?");

const SECRET = new RegExp(CREDENTIAL, "i");
const ENDS_AS_SECRET = new RegExp(`(?:${CREDENTIAL})s?$`);
const ONLY_SOUNDS_SECRET =
  /(?:max|min|total|input|output|prompt|completion|cached|reasoning|remaining|limit)tokens$|tokenizer|secretar|^accesscontrol.*|^(?:token|authorization)ur[il]$|^cookiepath$/g;
// `token_expires_in` and `password_required` describe a credential, but `tokens_by_type` holds some.
const DESCRIPTION =
  /(?<!by)(?:type|(?<!ac)count|tokens?used|limit|remaining|required|enabled|disabled|allowed|supported|expires(?:in|on)?|expiry|expiration|(?:ed|es)at|ttl|lifetime|maxage|timeout|seconds|minutes|days|(?<!up|vali|candi)date|length|strength|policy|status|scopes?|endpoint|method|algorithm|format|(?<!user)name|domain|samesite|consent)$/;
const QUESTION = /^(?:has|is|needs?|requires?|use|with|allow|show|remember|must|should|force|can)/;
const SIGNATURE = /(?:^|u0026)(?:sig|sign|hmac|hdnts|hdnea)$|signature$/;

/** A quick test that spares most texts a proper search. */
export function mentionsCredential(text: string): boolean {
  return SECRET.test(text);
}

/** Whether a name in code, such as `accessToken`, is a credential's own. */
export function isCredentialName(written: string): boolean {
  if (!mentionsCredential(written)) return false;
  const name = normalise(written);
  return namesCredential(name) && endsAsCredential(name);
}

/** Makes `X-Api-Key`, `x_api_key` and `xApiKey` one name. The functions below take such a name. */
export function normalise(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}

export function namesCredential(name: string): boolean {
  return SECRET.test(name) && SECRET.test(name.replace(ONLY_SOUNDS_SECRET, "")) && !namesDescription(name);
}

/** Whether it is the credential's own name, as `access_token` is and `token_owner` is not. */
export function endsAsCredential(name: string): boolean {
  return ENDS_AS_SECRET.test(name);
}

export function namesDescription(name: string): boolean {
  return DESCRIPTION.test(name);
}

/** Whether "yes" under this name is an answer, as in `has_password` and `token_valid`, rather than a poor password. */
export function mayNameFlag(name: string): boolean {
  return QUESTION.test(name) || !endsAsCredential(name) || /(?:cookie|credential|authorization)s?$/.test(name);
}

/** Whether a query key of this name signs its URL. A field of a body that is named `signature` is ordinary data. */
export function namesSignature(name: string): boolean {
  return SIGNATURE.test(name);
}
