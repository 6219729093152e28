import type { IncomingMessage } from "node:http";
import { parse as parseQuery } from "node:querystring";
import { Secrets } from "../../report/secrets.js";
import { formatValue, previewValue } from "../../report/value-text.js";
import { decodeBody, lenientText } from "../../utils/body/decode-body.js";
import { parseMediaType } from "../../utils/body/media-type.js";
import { JsonError } from "../../utils/json/json-error.js";
import { once } from "../../utils/lazy/once.js";
import { escapeControls } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import { INSPECT, terminalColumns } from "../../utils/text/terminal.js";
import { displayWidth, truncate } from "../../utils/text/width.js";
import { FIELD_RULES, type FieldRules } from "../../utils/values/field-rules.js";
import { OPEN_IN_ANY_CASE, ruled } from "../assertions/derived-parts.js";
import { badBodyProblem } from "../excerpts/bad-body.js";
import { credentialsSent, type Sent } from "../exchange/credentials.js";
import { joinHeaders } from "../exchange/received-response.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import { RequestError } from "../results/request-error.js";
import type { ReadBody } from "./read-body.js";
import type { StubRequest } from "./types.js";

export const REQUEST_FIELDS: readonly string[] = ["method", "path", "query", "headers", "body", "text", "bytes"];
export const REQUEST_RULES: FieldRules = { allowsOthers: true, unknownKeyMessage };
const QUERY_RULES: FieldRules = { allowsOthers: true, emptyMeansNone: true };

const LONGEST_TARGET = 200;
const SEARCHED_BYTES = 1024 * 1024;
const INSPECTED_LINES = 60;
// A caller that takes the stub for a proxy sends a whole URL.
const ORIGIN = /^https?:\/\/[^/?]*/i;

type RequestHead = Pick<IncomingMessage, "method" | "url" | "rawHeaders">;

const behind = new WeakMap<StubRequest, ReceivedRequest>();

export function unknownKeyMessage(key: string): string {
  const advice = didYouMean(key, REQUEST_FIELDS) ?? `Its fields are ${REQUEST_FIELDS.join(", ")}.`;
  return escapeControls(`A request has no field \`${key}\`. ${advice}`);
}

/** A request that has arrived at a stub. Its text and body are each decoded when they are first read. */
export class ReceivedRequest {
  /** What users see, and what patterns are matched against. */
  readonly request: StubRequest;
  readonly size: number;
  /** The same request, decoded anew. */
  readonly copy: () => ReceivedRequest;
  readonly #target: string;
  readonly #bytes: Buffer;
  readonly #hasBytes: boolean;
  readonly #decoded: () => ValueOrProblem;

  static behind(request: StubRequest): ReceivedRequest {
    return behind.get(request) as ReceivedRequest;
  }

  constructor({ method = "", url = "", rawHeaders }: RequestHead, { bytes, problem }: ReadBody) {
    this.copy = () => new ReceivedRequest({ method, url, rawHeaders }, { bytes: Buffer.from(bytes), problem });
    const headers = joinHeaders(rawHeaders);
    const mediaType = parseMediaType(headers["content-type"]);
    const text = once(() => lenientText(bytes, mediaType));
    const decoded = once((): ValueOrProblem => {
      try {
        return problem ? { problem } : { value: decodeBody(bytes, mediaType) };
      } catch (error) {
        if (error instanceof JsonError) return { problem: badBodyProblem(error, text(), mediaType) };
        throw error;
      }
    });
    this.#target = url.replace(ORIGIN, "");
    this.#bytes = bytes;
    this.#hasBytes = problem === undefined;
    this.#decoded = decoded;
    this.size = bytes.length;

    const [path = "", ...afterPath] = this.#target.split("?");
    const unreadable = ({ summary }: Problem): never => {
      throw new RequestError(`${this.line(secretsOfRequests([this]))}: ${escapeControls(summary)}`, "BAD_BODY");
    };
    const fields = {
      method,
      path: path || "/",
      query: ruled(parseQuery(afterPath.join("?"), "&", "=", { maxKeys: 0 }), QUERY_RULES),
      headers: ruled(headers, OPEN_IN_ANY_CASE),
      get body(): unknown {
        const outcome = decoded();
        return outcome.problem ? unreadable(outcome.problem) : outcome.value;
      },
      get text(): string {
        return problem ? unreadable(problem) : text();
      },
      get bytes(): Uint8Array {
        return problem ? unreadable(problem) : bytes;
      },
    };
    this.request = Object.defineProperties(fields, {
      [FIELD_RULES]: { value: REQUEST_RULES },
      [INSPECT]: { value: () => this.#inspect() },
    }) as StubRequest;
    behind.set(this.request, this);
  }

  /** Why the body cannot be read, if it cannot. */
  get bodyProblem(): Problem | undefined {
    return this.#decoded().problem;
  }

  /** The fields that throw when they are read. */
  get unreadableFields(): string[] {
    if (!this.#hasBytes) return ["body", "text", "bytes"];
    return this.bodyProblem ? ["body"] : [];
  }

  /** The parts in which to look for credentials. */
  get sent(): Sent {
    const text = this.#bytes.toString("utf8", 0, SEARCHED_BYTES);
    return { path: this.#target, headers: this.request.headers as Sent["headers"], body: { kind: "text", text } };
  }

  /** `POST /charges?expand=card`, safe to print. */
  line(secrets: Secrets): string {
    return `${this.request.method} ${truncate(escapeControls(secrets.scrub(this.#target)), LONGEST_TARGET)}`;
  }

  /** The line, and as much of the body as fits after it. */
  preview(width: number, secrets: Secrets): string {
    const line = this.line(secrets);
    if (this.size === 0) return truncate(line, width);
    const body = this.bodyProblem ? this.request.text : this.request.body;
    return truncate(`${line} ${previewValue(body, { width: width - displayWidth(line) - 1, secrets })}`, width);
  }

  #inspect(): string {
    const secrets = secretsOfRequests([this]);
    const { method, path, query, headers } = this.request;
    const body = this.bodyProblem ? `(${this.bodyProblem.summary})` : this.request.body;
    const layout = { width: terminalColumns(), maxLines: INSPECTED_LINES, secrets };
    return formatValue({ method, path, query, headers, body }, layout).join("\n");
  }
}

/** What a report about these requests must hide. */
export function secretsOfRequests(requests: readonly ReceivedRequest[]): Secrets {
  const values = requests.flatMap(({ sent }) => credentialsSent(sent, []));
  return new Secrets([], values).inRequest();
}
