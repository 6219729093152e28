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
  const setCookie = failureOfField(failureOfField(failure, "headers"), "set-cookie");
  return [...bodyTextHint(received, failureOfField(failure, "body")), ...setCookieHint(setCookie)];
}

/** The failure of a field does not always know its pattern, so that is looked up in the object's. */
function failureOfField(object: Traced | undefined, name: string): Traced | undefined {
  const failure = object?.children.get(name);
  if (!failure || !object?.origin) return failure;
  for (const [test, slots] of testsOfValue(object.origin.node, object.origin.slots)) {
    const field = test.kind === "struct" && test.fields.find((one) => keyOf(one, slots).toLowerCase() === name);
    if (field) return { origin: { node: field.pattern, slots }, ...failure };
  }
  return failure;
}

function setCookieHint(failure: Failure | undefined): string[] {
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
