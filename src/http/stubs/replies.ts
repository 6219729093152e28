// Validates what a rule answers, and sends it.
import type { ServerResponse } from "node:http";
import { didYouMean } from "../../utils/text/nearest.js";
import { tagOf } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import { clearTimeout, now, setDeadline } from "../clock.js";
import { bodyFrom, type RequestBody } from "../model/request-body.js";
import { NO_SETTINGS, setHeaders } from "../model/settings.js";

const REPLY_FIELDS = ["status", "headers", "body", "delay"];
const CONTENT_TYPES = {
  json: "application/json",
  text: "text/plain; charset=utf-8",
  form: "application/x-www-form-urlencoded",
  bytes: "application/octet-stream",
};

type Body = Extract<RequestBody, { kind: keyof typeof CONTENT_TYPES }>;

/** A valid reply. It is a copy, so changing the user's object later does not change it. */
export type Reply =
  | "hang-up"
  | {
      readonly status: number;
      readonly headers: ReadonlyMap<string, readonly string[]>;
      readonly body: Body | undefined;
      readonly delay: number;
    };

export function replyFrom(given: unknown): Reply {
  if (given === "hang-up") return given;
  if (tagOf(given) !== "Object") throw badArgument("A reply", '{ status, headers, body, delay } or "hang-up"', given);
  const unknown = Object.keys(given as object).find((key) => !REPLY_FIELDS.includes(key));
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, REPLY_FIELDS) ?? "To send it as JSON, write { body: { … } }.";
    throw new TypeError(`A reply has no field \`${unknown}\`. ${advice}`);
  }
  const { status = 200, headers = {}, body, delay = 0 } = given as Record<string, unknown>;
  if (typeof status !== "number" || !Number.isInteger(status) || status < 200 || status > 999) {
    throw badArgument("A reply's status", "a whole number from 200 to 999", status);
  }
  if (typeof delay !== "number" || !(delay >= 0)) throw badArgument("A reply's delay", "0 or more milliseconds", delay);
  return { status, headers: setHeaders(NO_SETTINGS, headers).headers, body: replyBodyFrom(body), delay };
}

function replyBodyFrom(value: unknown): Body | undefined {
  const body = bodyFrom(value);
  if (body === undefined || body.kind in CONTENT_TYPES) return body as Body | undefined;
  throw badArgument("A reply's body", "a string, bytes, URLSearchParams or a value for JSON", value);
}

/** It rejects if Node refuses to write the reply, as it does some sets of headers. */
export async function sendReply(reply: Reply, response: ServerResponse): Promise<void> {
  if (reply === "hang-up") {
    response.destroy();
    return;
  }
  if (reply.delay > 0) await delayFor(response, reply.delay);
  write(reply, response);
}

/** A caller that hangs up ends the delay. */
function delayFor(response: ServerResponse, milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setDeadline(now() + milliseconds, resolve).unref();
    response.once("close", () => {
      clearTimeout(timer);
      resolve();
    });
  });
}

function write({ status, headers, body }: Exclude<Reply, "hang-up">, response: ServerResponse): void {
  response.statusCode = status;
  if (body) response.setHeader("content-type", CONTENT_TYPES[body.kind]);
  for (const [name, values] of headers) {
    if (values.length === 0) response.removeHeader(name);
    else response.setHeader(name, values);
  }
  response.end(body?.kind === "bytes" ? body.bytes : body?.text);
}
