// Hints for a string or a regex that met something other than text. supertest compares those with the raw body or header.
import { Equals } from "../../compiler/checks/equality.js";
import type { Failure } from "../../compiler/failure.js";
import type { Traced } from "../../compiler/model.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { demandedKinds, testsOfValue } from "../../compiler/runtime/tree.js";
import type { ReceivedResponse } from "../exchange/received-response.js";

const USE_TEXT = "To match its text, write expectResponse(match`{ text: … }`).";

/** Whether the pattern takes a string and no array, as a string literal, a regex and `css` do. */
export function asksForText({ origin, reason }: Traced): boolean {
  if (reason?.wanted !== undefined) return true;
  if (!origin) return false;
  const { node, slots } = origin;
  if (demandedKinds(node, slots).some((kind) => kind.includes("") && !kind.includes([]))) return true;
  return testsOfValue(node, slots).some(([test]) => test instanceof Equals && typeof test.value === "string");
}

/** For the failure of a whole body. */
export function bodyTextHint(received: ReceivedResponse, failure: Failure | undefined): string[] {
  const { decoded } = received;
  if (!failure || failure.decoding || decoded.problem || !asksForText(failure)) return [];
  if (decoded.value === undefined) return [`  The body is empty, which match\`absent\` demands. ${USE_TEXT}`];
  const isJson = typeof decoded.value === "string" ? wantsQuotes(received, failure) : decoded.value !== received.bytes;
  return isJson ? [`  The body is JSON, so the pattern sees its decoded value. ${USE_TEXT}`] : [];
}

/** For the failure of a whole response. */
export function responseTextHints(received: ReceivedResponse, failure: Traced): string[] {
  const body = failure.children.get("body");
  // The failure of a missing field does not know its pattern.
  const tracedBody: Traced | undefined = body && { origin: originOfBody(failure), ...body };
  return [...bodyTextHint(received, tracedBody), ...setCookieHint(failure.children.get("headers"))];
}

function originOfBody({ origin }: Traced): Traced["origin"] {
  for (const [test, slots] of origin ? testsOfValue(origin.node, origin.slots) : []) {
    const field = test.kind === "struct" && test.fields.find((candidate) => keyOf(candidate, slots) === "body");
    if (field) return { node: field.pattern, slots };
  }
  return undefined;
}

function setCookieHint(headers: Failure | undefined): string[] {
  const failure = headers?.children.get("set-cookie");
  if (!failure || !Array.isArray(failure.value) || !asksForText(failure)) return [];
  return [
    '  set-cookie is an array, with a string for each cookie. Write "set-cookie": contains(/…/),',
    "  or match a cookie's parts: setCookies: { sid: { value: /…/, httpOnly: true } }.",
  ];
}

/** Whether the pattern is about a JSON string as it was written, and not about the string itself. */
function wantsQuotes({ text, mediaType }: ReceivedResponse, { origin, value }: Traced): boolean {
  if (mediaType.family !== "json") return false;
  const tests = origin ? testsOfValue(origin.node, origin.slots) : [];
  return tests.some(([test]) => test.kind === "leaf" && !test.runsUserCode && test.test(text) && !test.test(value));
}
