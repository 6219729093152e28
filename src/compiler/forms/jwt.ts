import { isUtf8 } from "node:buffer";
import { quote } from "../../utils/text/escape.js";
import { grouped } from "../../utils/text/plural.js";
import { recordOf, UNKNOWN } from "../../utils/type-data/ts-type.js";
import { type Fields, isPlainObject, kindOf } from "../../utils/values/kinds.js";
import { STRINGS } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { decodeBase64 } from "./base64.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";
import { decodeJson } from "./json.js";

const PARTS_OF_AN_ENCRYPTED_TOKEN = 5;
// RFC 7515 allows only the URL alphabet of base64, with no padding and no white space.
const NOT_IN_A_TOKEN = /[^\w.-]/u;

/** The first pattern sees the claims, and the second the header. The signature is not checked. */
export const JWT: ViewForm<string, Record<string, unknown>> = {
  ...SIMPLE_VIEW,
  patterns: 2,
  demands: STRINGS,
  yields: recordOf(UNKNOWN),
  decoder: (_values, _site, position) => ({
    decode(text): Fields | BadInput {
      const token = decodeToken(text);
      // A report hides a token, so the cause is all that its reader has.
      if (token instanceof BadInput) return new BadInput(`it is not a JWT: ${token.why}`, true);
      return position === 0 ? token.claims : token.header;
    },
  }),
};

function decodeToken(text: string): { header: Fields; claims: Fields } | BadInput {
  if (/^bearer /i.test(text)) return new BadInput("it still has its `Bearer` prefix");
  const parts = text.split(".", PARTS_OF_AN_ENCRYPTED_TOKEN + 1);
  if (parts.length === PARTS_OF_AN_ENCRYPTED_TOKEN) return new BadInput("it has five parts, so it is encrypted");
  if (parts.length !== 3) return new BadInput("it has to be three parts with dots between them");
  const stray = NOT_IN_A_TOKEN.exec(text);
  if (stray) {
    return new BadInput(`character ${grouped(stray.index + 1)} is ${quote(stray[0])}, which a token cannot hold`);
  }
  const header = decodePart(parts[0] as string, "header");
  if (header instanceof BadInput) return header;
  if (typeof header.alg !== "string" || header.alg === "") return new BadInput("its header names no `alg`");
  const claims = decodePart(parts[1] as string, "claims");
  if (claims instanceof BadInput) return claims;
  const signature = decodeBase64(parts[2] as string);
  return signature instanceof BadInput ? new BadInput(`in its signature, ${signature.why}`) : { header, claims };
}

function decodePart(text: string, name: string): Fields | BadInput {
  const bytes = decodeBase64(text);
  const value = bytes instanceof BadInput ? bytes : decodeUtf8Json(bytes);
  if (value instanceof BadInput) return new BadInput(`in its ${name}, ${value.why}`);
  return isPlainObject(value) ? value : new BadInput(`its ${name} part is ${kindOf(value)}, not an object`);
}

/** From bytes, `decodeJson` would also take UTF-16 and a byte-order mark. */
function decodeUtf8Json(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) return new BadInput("it is not UTF-8");
  const text = bytes.toString("utf8");
  if (text.startsWith("\ufeff")) return new BadInput("there is a byte-order mark");
  const value = decodeJson(text);
  // The parser's own message would quote a part of the token.
  return value instanceof BadInput ? new BadInput("it is not JSON") : value;
}
