import type { Secrets } from "../../report/secrets.js";
import { REDACTED } from "../../utils/text/redactor.js";
import { byteSize } from "../model/problem.js";
import type { RequestBody } from "../model/request-body.js";
import { redactBody } from "./redaction.js";
import { isPrintable, printfCommand, shellWord } from "./shell.js";

const LONGEST_TEXT = 4096;
const LONGEST_BYTES = 512;

const FORM_TYPE = { "content-type": "application/x-www-form-urlencoded" };
const JSON_TYPES = { "content-type": "application/json", accept: "application/json" };

export interface BodyArguments {
  readonly words: readonly string[];
  /** The headers that curl sends because of these arguments. */
  readonly impliedHeaders?: Readonly<Record<string, string>>;
  /** A command whose output curl reads. */
  readonly input?: string;
  /** What the reader has to supply, and what curl cannot send. */
  readonly notes?: readonly string[];
}

export const EMPTY_BODY: BodyArguments = { words: ["-d ''"], impliedHeaders: FORM_TYPE };

export function bodyArguments(body: RequestBody, secrets: Secrets): BodyArguments {
  switch (body.kind) {
    case "stream":
      return fromFile("a stream");
    case "blob":
      return fromFile(`a Blob of ${byteSize(body.blob.size)}`);
    case "multipart":
      return formArguments(body.fields, secrets);
    case "bytes":
      if (body.bytes.length > LONGEST_BYTES) return fromFile(byteSize(body.bytes.length));
      return fromInput(Buffer.from(secrets.scrub(Buffer.from(body.bytes).toString("latin1")), "latin1"));
    case "form":
    case "json":
    case "text": {
      if (body.text.length > LONGEST_TEXT) return fromFile(`${byteSize(Buffer.byteLength(body.text))} of ${body.kind}`);
      const text = redactBody(body, secrets);
      if (!isPrintable(text)) return fromInput(Buffer.from(text));
      if (body.kind === "json") return { words: ["--json", shellWord(text)], impliedHeaders: JSON_TYPES };
      return { words: ["--data-raw", shellWord(text)], impliedHeaders: FORM_TYPE };
    }
  }
}

function fromFile(what: string): BodyArguments {
  return { words: ["--data-binary @body"], impliedHeaders: FORM_TYPE, notes: [`body: ${what}`] };
}

function fromInput(bytes: Uint8Array): BodyArguments {
  return { words: ["--data-binary @-"], impliedHeaders: FORM_TYPE, input: printfCommand(bytes) };
}

function formArguments(fields: readonly (readonly [string, string | File])[], secrets: Secrets): BodyArguments {
  const parts = fields.map(([name, value], index) => fieldArguments(name, value, `field-${index + 1}`, secrets));
  const words = parts.flatMap((part) => part.words);
  const notes = parts.flatMap((part) => part.notes ?? []);
  if (words.length === 0) return { ...EMPTY_BODY, notes: [...notes, "curl cannot send a form with no fields"] };
  return { words, impliedHeaders: { "content-type": "multipart/form-data" }, notes };
}

/** `standIn` names the file that holds a value which is not on the line. */
function fieldArguments(name: string, value: string | File, standIn: string, secrets: Secrets): BodyArguments {
  // curl takes the name to end at the first `=`, and no argument of a command can hold a NUL.
  if (name === "" || /[=\0]/.test(name)) {
    return { words: [], notes: [`curl cannot send the field named ${JSON.stringify(name)}`] };
  }
  const key = withCrlf(name);
  if (typeof value !== "string") {
    // Any other name could be a path to one of the reader's own files, or mean standard input.
    const file = /^\w[\w.-]*$/.test(value.name) ? value.name : standIn;
    const filename = file === value.name ? "" : `;filename="${value.name.replace(/["\\]/g, "\\$&")}"`;
    const word = shellWord(`${key}=@${file}${filename};type=${value.type || "application/octet-stream"}`);
    return { words: [`-F ${word}`], notes: [`${file}: an upload of ${byteSize(value.size)}`] };
  }
  const text = secrets.hides(name) ? REDACTED : withCrlf(secrets.scrub(value));
  if (text.length <= LONGEST_TEXT && !text.includes("\0")) {
    return { words: [`--form-string ${shellWord(`${key}=${text}`)}`] };
  }
  const note = `${standIn}: ${byteSize(Buffer.byteLength(withCrlf(value)))} of text`;
  return { words: [`-F ${shellWord(`${key}=<${standIn}`)}`], notes: [note] };
}

/** A form sends every line end in its names and texts as CRLF, but curl sends what it is given. */
function withCrlf(text: string): string {
  return text.replace(/\r\n?|\n/g, "\r\n");
}
