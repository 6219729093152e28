import { quote } from "../../text/escape.js";
import { requireText } from "../caller/arguments.js";
import { HTTP_TOKEN } from "./settings.js";

/** Validates a request's method, and gives it in upper case. `advice` follows the error for text that is no method. */
export function requireMethod(method: unknown, advice = ""): string {
  const text = requireText(method, "The method");
  if (!HTTP_TOKEN.test(text)) throw new TypeError(`${quote(text)} is not an HTTP method. ${advice}`.trimEnd());
  const name = text.toUpperCase();
  if (name === "CONNECT")
    throw new TypeError("CONNECT opens a tunnel. To use a proxy, call withConnection({ proxy }).");
  return name;
}
