// Reads a multipart body (RFC 2046), such as a form with files or the answer to a batch.
import type { MultipartError as ParserError, PartInfo } from "multipasta";
import { library } from "../lazy/library.js";
import { countCharacters } from "../text/characters.js";

export interface Part {
  /** From `content-disposition`, like `filename`. Both are `null` where the part has none. */
  readonly name: string | null;
  readonly filename: string | null;
  /** The names are in lower case, and the values of a repeated header are joined with commas. */
  readonly headers: Record<string, string>;
  readonly bytes: Buffer;
}

/** Its message is a clause about the body, such as "part 2 has a header that is not valid". */
export class MultipartError extends Error {}

const MOST_PARTS = 10_000;
const MOST_HEADERS = 100;
const MOST_HEADER_BYTES = 16_000;
const LINE_END = "\r\n";
const BLANK_LINE = "\r\n\r\n";
const DISPOSITION_ESCAPE = /\\(["\\])|%(?:22|0D|0A)/gi;

/** The `boundary` parameter of a `content-type` header. */
export function boundaryIn(contentType: string): string | undefined {
  const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"]+)"|([^";\s]+))/i.exec(contentType) ?? [];
  return quoted ?? bare;
}

/** Throws a `MultipartError` for a body that is malformed, cut off or past a limit. */
export function parseMultipart(bytes: Buffer, boundary: string): Part[] {
  return cutAtBoundaries(bytes, boundary).map((section, index) => partOf(section, `part ${index + 1}`));
}

/**
 * What stands between the boundary lines, each time with the line end before it. The library is not given the whole
 * body, because it misreads a part without headers, a part without content, spaces after a boundary, and
 * what follows the closing boundary.
 */
function cutAtBoundaries(bytes: Buffer, boundary: string): Buffer[] {
  const delimiter = Buffer.from(`${LINE_END}--${boundary}`, "latin1");
  const isFirstLine = holdsAt(bytes, 0, `--${boundary}`);
  let found = isFirstLine ? -LINE_END.length : bytes.indexOf(delimiter);
  if (!isFirstLine && found < 0) throw new MultipartError("no line of it is the boundary");

  const sections: Buffer[] = [];
  while (!holdsAt(bytes, found + delimiter.length, "--")) {
    if (sections.length === MOST_PARTS) throw new MultipartError("it is past the limit of 10,000 parts");
    const start = endOfBoundaryLine(bytes, found + delimiter.length);
    found = bytes.indexOf(delimiter, start);
    if (found < 0) throw new MultipartError(`it is cut off in part ${sections.length + 1}, with no closing boundary`);
    sections.push(bytes.subarray(start, found));
  }
  endOfBoundaryLine(bytes, found + delimiter.length + "--".length);
  return sections;
}

/** Skips the spaces that may follow a boundary, and throws if anything else does. */
function endOfBoundaryLine(bytes: Buffer, start: number): number {
  let end = start;
  while (bytes[end] === 0x20 || bytes[end] === 0x09) end++;
  if (end === bytes.length || holdsAt(bytes, end, LINE_END)) return end;
  const isBareLineFeed = holdsAt(bytes, end, "\n");
  throw new MultipartError(isBareLineFeed ? "a boundary's line ends in LF, not CRLF" : "a boundary has text after it");
}

function holdsAt(bytes: Buffer, start: number, text: string): boolean {
  return bytes.toString("latin1", start, start + text.length) === text;
}

function partOf(section: Buffer, label: string): Part {
  const blankLine = section.indexOf(BLANK_LINE);
  const headEnd = blankLine < 0 ? section.length : blankLine;
  if (headEnd > MOST_HEADER_BYTES) throw new MultipartError(`${label} is past the limit of 16,000 bytes of headers`);
  const head = section.toString("utf8", 0, headEnd);
  const bytes = section.subarray(headEnd + BLANK_LINE.length);
  if (blankLine < 0 && head !== "" && !head.endsWith(LINE_END)) {
    throw new MultipartError(`${label} has no blank line after its headers`);
  }
  if (head.trim() === "") return { name: null, filename: null, headers: {}, bytes };

  const info = readHead(head, label);
  const entries = Object.entries(info.headers).map(([name, values]) => [name, [values].flat().join(", ").trim()]);
  const headers = Object.fromEntries(entries);
  if ("content-disposition" in headers && info.contentDisposition === "") {
    throw new MultipartError(`${label} has a \`content-disposition\` that is not valid`);
  }
  const { name, filename, "filename*": encodedFilename } = info.contentDispositionParameters;
  const preferred = encodedFilename === undefined ? undefined : decodedFilename(encodedFilename, label);
  return { name: unescaped(name), filename: preferred ?? unescaped(filename), headers, bytes };
}

/** Has the library read the header lines, as those of a body with one empty part. */
function readHead(head: string, label: string): PartInfo {
  const unfolded = head.replace(/\r\n(?=[ \t])|\r\n$/g, "");
  if (countCharacters(unfolded, "\n") > MOST_HEADERS)
    throw new MultipartError(`${label} is past the limit of 100 headers`);
  let info: PartInfo | undefined;
  let fault: ParserError | undefined;
  const parser = library("multipasta").make({
    headers: { "content-type": "multipart/mixed; boundary=part" },
    isFile: () => false,
    onFile: () => () => {},
    onField: (field) => {
      info ??= field;
    },
    onError: (error) => {
      fault ??= error;
    },
    onDone: () => {},
  });
  try {
    parser.write(Buffer.from(`--part${unfolded}${BLANK_LINE}${LINE_END}--part--`));
    parser.end();
  } catch {
    throw new MultipartError(`${label} has a \`filename*\` that is not UTF-8`);
  }
  if (info && !fault) return info;
  const lacksName = fault?._tag === "InvalidDisposition";
  throw new MultipartError(
    `${label} ${lacksName ? "is `form-data`, but has no name" : "has a header that is not valid"}`,
  );
}

/** From `UTF-8'en'caf%C3%A9`. The library passes over one that names its language. */
function decodedFilename(parameter: string, label: string): string {
  const encoded = /^[^']*'[^']*'(.*)$/s.exec(parameter)?.[1];
  if (encoded === undefined) throw new MultipartError(`${label} has a \`filename*\` that names no charset`);
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw new MultipartError(`${label} has a \`filename*\` that is not UTF-8`);
  }
}

/** Browsers write a quote in a name as `%22`, and mail programs as `\"`. */
function unescaped(parameter: string | undefined): string | null {
  return parameter?.replace(DISPOSITION_ESCAPE, (found, quoted) => quoted ?? decodeURIComponent(found)) ?? null;
}
