// Writes the calls that send a step's request. The contract writes it, so each part keeps its documented style.
import { Request } from "../../http/client/request.js";
import type { RequestBody } from "../../http/model/request-body.js";
import { FORM } from "../../openapi/requests/request-body.js";
import { quote } from "../../utils/text/escape.js";
import { isPlainObject } from "../../utils/values/kinds.js";
import type { Draft, Key } from "../drafts/draft.js";
import { FILE_TEXT } from "../drafts/sketcher.js";
import { usualCredentials } from "../scenes/credentials.js";
import type { Sender } from "../scenes/sender.js";
import type { Step } from "../scenes/step.js";
import { Expression, literal, template } from "./code.js";

const SHORTHANDS = new Set(["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"]);
const TAKES_BODY = new Set(["POST", "PUT", "PATCH", "DELETE"]);
/** Stands for an expression while the request is written. No encoding changes it. */
const MARK = /restestmark(\d+)x/;

export type Call = (room: number, indent: string) => string;

/** Gives the expression for a value that the test does not write out. */
export type ExpressionAt = (at: readonly Key[], value: unknown) => Expression | undefined;

export function requestCalls(step: Step, expressionAt: ExpressionAt, sender: Sender): Call[] {
  const { endpoint, parts } = step;
  const expressions: Expression[] = [];
  const marked = replacing(parts, (at, value) => {
    const expression = expressionAt(at, value);
    return expression && `restestmark${expressions.push(expression) - 1}x`;
  });
  const textOf = (text: string, tag?: string): string => {
    const pieces = text
      .split(MARK)
      .map((piece, index) => (index % 2 === 0 ? piece : (expressions[Number(piece)] as Expression)));
    return template(pieces, tag);
  };
  const state = Request.stateOf(sender.write(endpoint, marked as Draft));
  if (!state) return [];

  const { method, address, settings, body } = state;
  // Without its slash, a path that starts with `http:` would be a URL.
  const route = address.route.replace(/^\/(?!\/|[^/]*:)/, "");
  const target = textOf(address.query ? `${route}?${address.query}` : route, "path");
  const value = replacing(parts.body, (at, scalar) => expressionAt(["body", ...at], scalar));
  const written = body && bodyCode(body, value, textOf);
  const argument = written?.method === "withBody" && TAKES_BODY.has(method) ? written : undefined;

  const calls: Call[] = [
    (room, indent) => {
      if (!SHORTHANDS.has(method)) return `.run(new (await import("restest")).Request(${quote(method)}, ${target}))`;
      const start = `.${method.toLowerCase()}(${target}`;
      return argument ? `${start}, ${literal(argument.value, room - start.length - 2, indent)})` : `${start})`;
    },
  ];
  if (written && !argument)
    calls.push((room, indent) => `.${written.method}(${literal(written.value, room - written.method.length, indent)})`);
  const headers = new Map(settings.headers);
  if (body?.kind === "form" && written?.method === "withBody") headers.set("content-type", [FORM]);
  for (const [name, [text = ""]] of headers) calls.push(() => `.withHeader(${quote(name)}, ${textOf(text)})`);
  return parts.isAnonymous ? anonymously(calls, step) : calls;
}

/** The method that sets the body, and its argument. `value` is the body before it was written. */
function bodyCode(
  body: RequestBody,
  value: unknown,
  textOf: (text: string) => string,
): { method: string; value: unknown } {
  const isContainer = (part: unknown): boolean => Array.isArray(part) || isPlainObject(part);
  if (body.kind === "json") return { method: isContainer(value) ? "withBody" : "withJson", value };
  const isFlat = isPlainObject(value) && !Object.values(value).some(isContainer);
  if (body.kind === "form" && isFlat) return { method: "withForm", value };
  return { method: "withBody", value: new Expression(otherBody(body, textOf)) };
}

function anonymously(calls: readonly Call[], { endpoint }: Step): Call[] {
  const { headers, query } = usualCredentials(endpoint);
  const context = endpoint.firstSuccess?.exchange.chain.context;
  const unset = (names: readonly string[]): string => names.map((name) => `${quote(name)}: undefined`).join(", ");
  const wasAddedByMiddleware =
    headers.some((name) => name !== "cookie" && !context?.settings.headers.has(name)) && context?.middleware.length;
  const before = [
    ...(context?.cookies ? [".withCookies()"] : []),
    ...(wasAddedByMiddleware
      ? [`.withMiddleware((request, next) => next({ ...request, headers: { ...request.headers, ${unset(headers)} } }))`]
      : []),
  ];
  const after = [
    ...headers.map((name) => `.withHeader(${quote(name)}, undefined)`),
    ...(query.length > 0 ? [`.withQuery({ ${unset(query)} })`] : []),
  ];
  return [...before.map((code) => () => code), ...calls, ...after.map((code) => () => code)];
}

function otherBody(body: RequestBody, textOf: (text: string) => string): string {
  if ("text" in body) return textOf(body.text);
  if (body.kind !== "multipart") return `Buffer.from(${quote(FILE_TEXT)})`;
  const fields = body.fields.map(([name, value]) => {
    const part =
      typeof value === "string"
        ? textOf(value)
        : `new File([${quote(FILE_TEXT)}], ${quote(value.name)}, { type: ${quote(value.type)} })`;
    return `[${quote(name)}, ${part}]`;
  });
  return `[${fields.join(", ")}].reduce((form, [name, value]) => (form.append(name, value), form), new FormData())`;
}

/** A copy in which `replace` may have given something in place of each scalar. */
function replacing(tree: unknown, replace: (at: Key[], value: unknown) => unknown, at: Key[] = []): unknown {
  if (Array.isArray(tree)) return tree.map((element, index) => replacing(element, replace, [...at, index]));
  if (!isPlainObject(tree)) return replace(at, tree) ?? tree;
  return Object.fromEntries(Object.entries(tree).map(([key, field]) => [key, replacing(field, replace, [...at, key])]));
}
