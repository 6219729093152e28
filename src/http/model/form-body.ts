import { parseMediaType } from "../../utils/body/media-type.js";
import { parseJson } from "../../utils/json/parse.js";
import { isPlainObject, tagOf } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import { encodeParameter, parametersOf, plainParameter } from "./query.js";
import type { RequestBody } from "./request-body.js";
import { setHeader } from "./settings.js";
import type { Call } from "./state.js";

const URL_ENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
/** How a `Buffer` starts once its `toJSON` has run. Inside a string, the quotes would be escaped. */
const BUFFER_AS_JSON = '{"type":"Buffer","data":[';

/** A URL-encoded body, written as a query is. */
export function formBody(fields: unknown): RequestBody {
  if (tagOf(fields) === "URLSearchParams") return { kind: "form", text: String(fields) };
  if (tagOf(fields) !== "Object") throw badArgument("A form", "an object or URLSearchParams", fields);
  const parameters = parametersOf(fields as object, "The form field");
  return { kind: "form", text: parameters.map(encodeParameter).join("&") };
}

/** An object is sent as JSON for want of a better idea, so a `content-type` that names a form overrules that. */
export function withBodyAsLabelled<Given extends Call>(call: Given): Given {
  const { context, request } = call;
  if (request.body?.kind !== "json" || !request.body.isByDefault) return call;
  const label = request.settings.headers.get("content-type") ?? context.settings.headers.get("content-type");
  const essence = label && parseMediaType(label[0]).essence;
  if (essence !== URL_ENCODED && essence !== MULTIPART) return call;

  const fields = parseJson(request.body.text);
  if (!isPlainObject(fields)) {
    const { message } = badArgument(`A body of the type ${essence}`, "an object or text", fields);
    throw new TypeError(`${message}. To send JSON under that type, use withJson().`);
  }
  if (request.body.text.includes(BUFFER_AS_JSON)) {
    throw new TypeError(
      `A body of the type ${essence} cannot be made of an object with a Buffer. For a file, use a FormData.`,
    );
  }
  const body = essence === URL_ENCODED ? formBody(fields) : multipartBody(fields);
  return { ...call, request: { ...request, body, settings: setHeader(request.settings, "content-type", label) } };
}

function multipartBody(fields: object): RequestBody {
  return { kind: "multipart", fields: parametersOf(fields, "The form field").map(plainParameter) };
}
