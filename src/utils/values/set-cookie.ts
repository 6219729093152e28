// It is outside src/http because `MatchError.response` has to name it too.

/**
 * A cookie as a response sets it. An attribute that is missing or malformed is `undefined`.
 *
 * @example
 * await api.post("login", form).expectResponse(match`{ setCookies: { sid: { httpOnly: true, sameSite: "Lax" } } }`);
 */
export interface SetCookie {
  readonly value: string;
  readonly path: string | undefined;
  /** In lower case, without a leading dot. */
  readonly domain: string | undefined;
  readonly expires: Date | undefined;
  /** In seconds. */
  readonly maxAge: number | undefined;
  readonly secure: boolean;
  readonly httpOnly: boolean;
  readonly sameSite: "Strict" | "Lax" | "None" | undefined;
}
