import { createReadStream } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../utils/json/decode-text.js";
import { JsonError } from "../utils/json/json-error.js";
import { parseJson, parseJsonLines, tryParseJson } from "../utils/json/parse.js";
import { UsageError } from "./usage.js";

const LARGEST_INPUT = 128 * 1024 * 1024;
const JSON_LINES_NAME = /\.(?:jsonl|ndjson)$/i;

export function isStandardInput(file: string | undefined): file is undefined | "-" {
  return file === undefined || file === "-";
}

export function nameOf(file: string | undefined): string {
  return isStandardInput(file) ? "standard input" : file;
}

/** Reads a file as UTF-8 or UTF-16, drops any byte-order mark, and normalises the line ends. */
export async function readText(file: string | undefined): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of isStandardInput(file) ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      if (size > LARGEST_INPUT) throw new UsageError(`${nameOf(file)} is past the limit of 128 MiB`);
      chunks.push(chunk);
    }
    return decodeText(Buffer.concat(chunks)).replace(/\r\n?/g, "\n");
  } catch (error) {
    if (error instanceof JsonError) throw new UsageError(`${nameOf(file)}: ${error.message}. Save it as UTF-8.`);
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new UsageError(`cannot read ${nameOf(file)}: ${reason}`) : error;
  }
}

/** The value in a file: `undefined` if it is empty, and an array for JSON Lines. */
export async function readValue(file: string | undefined): Promise<unknown> {
  const text = await readText(file);
  if (!/[^ \t\n]/.test(text)) return undefined;
  try {
    return isJsonLines(text, file) ? parseJsonLines(text) : parseJson(text);
  } catch (error) {
    throw error instanceof JsonError ? new UsageError(`${nameOf(file)} is not valid JSON: ${error.message}`) : error;
  }
}

/** Text is JSON Lines if its first line is a whole value and more follows. For a single line, the extension decides. */
function isJsonLines(text: string, file = ""): boolean {
  const trimmed = text.trim();
  const lineEnd = trimmed.indexOf("\n");
  return lineEnd < 0 ? JSON_LINES_NAME.test(file) : tryParseJson(trimmed.slice(0, lineEnd)) !== undefined;
}
