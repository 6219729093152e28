// What the name of a field, header or query key says about its value. Every regex here reads a normalised name.

const SECRET =
  /passw(or)?d|passphrase|secret|token|authorization|cookie|(?:api|access|private|subscription)key|credential|^pwd$|^jwt$|^(?:xamz|xgoog|xoss|oauth)signature$/;
const ONLY_SOUNDS_SECRET =
  /(?:max|min|total|input|output|prompt|completion|cached|reasoning|remaining|limit)tokens$|tokenizer|secretar|^accesscontrol.*|^(?:token|authorization)ur[il]$|^cookiepath$/g;
// `token_expires_in` and `password_required` describe a credential, but `tokens_by_type` holds some.
const DESCRIPTION =
  /(?<!by)(?:type|(?<!ac)count|tokens?used|limit|remaining|required|enabled|disabled|allowed|supported|expires(?:in|on)?|expiry|expiration|(?:ed|es)at|ttl|lifetime|maxage|timeout|seconds|minutes|days|(?<!up|vali|candi)date|length|strength|policy|status|scopes?|endpoint|method|algorithm|format|(?<!user)name|domain|samesite|consent)$/;
const ENDS_AS_SECRET = /(?:passw(?:or)?d|passphrase|secret|token|key|pwd|jwt)$/;
const QUESTION = /^(?:has|is|needs?|requires?|use|with|allow|show|remember|must|should|force|can)/;
const SIGNATURE = /(?:^|u0026)(?:sig|sign|hmac|hdnts|hdnea)$|signature$/;

/** Makes `X-Api-Key`, `x_api_key` and `xApiKey` one name. */
export function normalise(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}

export function namesCredential(name: string): boolean {
  return SECRET.test(name.replace(ONLY_SOUNDS_SECRET, "")) && !namesDescription(name);
}

export function namesDescription(name: string): boolean {
  return DESCRIPTION.test(name);
}

/** Whether "yes" under this name is an answer, as in `has_password` and `token_valid`, rather than a poor password. */
export function mayNameFlag(name: string): boolean {
  return QUESTION.test(name) || !ENDS_AS_SECRET.test(name);
}

/** Whether a query key of this name signs its URL. A field of a body that is named `signature` is ordinary data. */
export function namesSignature(name: string): boolean {
  return SIGNATURE.test(name);
}
