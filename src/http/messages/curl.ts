import { REDACTED, type Secrets } from "../../report/secrets.js";
import { DEFAULT_HEADERS } from "../exchange/build-request.js";
import type { RequestChain } from "../exchange/redirect.js";
import type { ConnectionOptions } from "../model/connection-options.js";
import { byteSize } from "../model/problem.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";
import { redactBody, redactHeader } from "./redaction.js";
import { isPrintable, printfCommand, shellWord } from "./shell.js";

const LONGEST_TEXT = 4096;
const LONGEST_BYTES = 512;

interface BodyArguments {
  readonly words: readonly string[];
  /** The `content-type` that curl sends with these arguments by default. */
  readonly impliedType?: string;
  /** A command whose output curl reads. */
  readonly input?: string;
  readonly comment?: string;
}

/** A line for a POSIX shell that sends the request again. */
export function curlLine({ context, first }: RequestChain, secrets: Secrets, wasCompressed: boolean): string {
  const follows = context.maxRedirects > 0;
  const url = secrets.scrub(urlOf(first));
  const body = bodyArguments(first, secrets);
  const words = [
    ...(body.input ? [body.input, "|"] : []),
    "curl",
    ...methodArguments(first, follows),
    shellWord(url),
    ...(/[[\]{}]/.test(url) ? ["--globoff"] : []),
    ...(/\/\.\.?(?:[/?]|$)/.test(first.path) ? ["--path-as-is"] : []),
    ...headerArguments(first, body.impliedType, secrets),
    ...body.words,
    ...(wasCompressed ? ["--compressed"] : []),
    ...(follows ? ["-L"] : []),
    ...(follows && context.cookies ? ["-b ''"] : []),
    ...connectionArguments(context.connection, first.origin, secrets),
    ...(body.comment ? ["#", body.comment] : []),
  ];
  return words.join(" ");
}

function methodArguments({ method, body }: OutgoingRequest, follows: boolean): string[] {
  if (method === "HEAD") return ["--head"];
  if (method === "GET" && !body) return [];
  // POST is left implicit, because with -X curl would still POST after a 303.
  if (method === "POST" && follows) return body ? [] : ["-d '' -H 'content-type:'"];
  return ["-X", /^[A-Z]+$/.test(method) ? method : shellWord(method)];
}

function headerArguments({ headers }: OutgoingRequest, impliedType: string | undefined, secrets: Secrets): string[] {
  const implied: Record<string, unknown> = { ...DEFAULT_HEADERS, "content-type": impliedType };
  const lines = Object.entries(headers)
    .filter(([name, values]) => values !== implied[name] && name !== "content-length")
    .flatMap(([name, values]) => [values].flat().map((value) => [name, redactHeader(name, value, secrets)]))
    // To curl, `name:` removes a header and `name;` sends it empty.
    .map(([name, value]) => (value === "" ? `${name};` : `${name}: ${value}`));
  const removed = ["accept", "user-agent", "content-type"].filter((name) => implied[name] && !(name in headers));
  return [...lines, ...removed.map((name) => `${name}:`)].map((line) => `-H ${shellWord(line, "latin1")}`);
}

function bodyArguments({ body }: OutgoingRequest, secrets: Secrets): BodyArguments {
  const impliedType = "application/x-www-form-urlencoded";
  const fromFile = (what: string): BodyArguments => ({
    words: ["--data-binary @body"],
    impliedType,
    comment: `body: ${what}`,
  });
  const fromInput = (bytes: Uint8Array): BodyArguments => ({
    words: ["--data-binary @-"],
    impliedType,
    input: printfCommand(bytes),
  });
  if (!body) return { words: [] };
  switch (body.kind) {
    case "stream":
      return fromFile("a stream");
    case "blob":
      return fromFile(`a Blob of ${byteSize(body.blob.size)}`);
    case "multipart":
      return { words: body.fields.map((field) => formArgument(field, secrets)), impliedType: "multipart/form-data" };
    case "bytes": {
      if (body.bytes.length > LONGEST_BYTES) return fromFile(byteSize(body.bytes.length));
      return fromInput(Buffer.from(secrets.scrub(Buffer.from(body.bytes).toString("latin1")), "latin1"));
    }
    default: {
      if (body.text.length > LONGEST_TEXT) return fromFile(`${byteSize(Buffer.byteLength(body.text))} of ${body.kind}`);
      const text = redactBody(body, secrets);
      if (!isPrintable(text)) return fromInput(Buffer.from(text));
      if (body.kind === "json") return { words: ["--json", shellWord(text)], impliedType: "application/json" };
      return { words: ["--data-raw", shellWord(text)], impliedType };
    }
  }
}

function formArgument([name, value]: readonly [string, string | File], secrets: Secrets): string {
  if (typeof value !== "string") {
    const file = `"${value.name.replace(/["\\]/g, "\\$&")}"`;
    return `-F ${shellWord(`${name}=@${file}${value.type ? `;type=${value.type}` : ""}`)}`;
  }
  if (value.length > LONGEST_TEXT) return `-F ${shellWord(`${name}=<${name}`)}`;
  return `--form-string ${shellWord(`${name}=${secrets.hides(name) ? REDACTED : secrets.scrub(value)}`)}`;
}

function connectionArguments(options: ConnectionOptions, origin: string, secrets: Secrets): string[] {
  const { ca, cert, rejectUnauthorized, socketPath, proxy, http2 } = options;
  return [
    ca !== undefined && "--cacert ca.pem",
    cert !== undefined && "--cert cert.pem --key key.pem",
    rejectUnauthorized === false && "--insecure",
    socketPath !== undefined && `--unix-socket ${shellWord(socketPath)}`,
    proxy !== undefined && `--proxytunnel --proxy ${shellWord(secrets.scrub(String(proxy)))}`,
    http2 === true && (origin.startsWith("https:") ? "--http2" : "--http2-prior-knowledge"),
  ].filter((argument) => argument !== false);
}
