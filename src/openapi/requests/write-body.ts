// Writes a body in the media type that the document gives.
import { Request } from "../../http/client/request.js";
import { parseMediaType } from "../../utils/body/media-type.js";
import { bytesOf, type Fields, isBytes, tagOf } from "../../utils/values/kinds.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { bodyFor } from "../responses/media-types.js";
import { type Field, FormFields } from "./fields.js";
import { type DocumentedRequestBody, FORM, JSON_TYPE, MULTIPART, type RequestContent } from "./request-body.js";
import { isJson } from "./styles.js";
import { elementsOf, formText, isRecord, jsonText, textOf, writePairs } from "./write-styles.js";

const XML = /[/+]xml$/;
/** `FormData` would turn it into CRLF. */
const LONE_LINE_BREAK = /\r(?!\n)|(?<!\r)\n/;

/** `statedType` is the `content-type` among the request's headers. It picks the media type, and stays as it is. */
export function withDocumentedBody(
  request: Request,
  body: unknown,
  statedType: string | undefined,
  documented: DocumentedRequestBody | undefined,
  compiler: SchemaCompiler,
): Request {
  if (isSelfLabelled(body)) return request.withBody(body);
  const contents = documented?.contents ?? [];
  const content =
    statedType === undefined
      ? preferredFor(body, contents)
      : bodyFor(contents, parseMediaType(statedType).essence, () => statedType);
  const mediaType = statedType ?? labelOf(content);
  if (mediaType === undefined) return request.withBody(body);
  const { essence } = parseMediaType(mediaType);
  // Where the body implies its label, a later `withBody` is free to bring another.
  const isImplied = mediaType === JSON_TYPE ? !isRaw(body) : mediaType === FORM && isRecord(body);
  const labelled = isImplied ? request : request.withHeader("content-type", mediaType);
  if (isRaw(body)) return labelled.withBody(body);
  if (isJson(essence)) return labelled.withJson(body);
  if (content && isRecord(body)) {
    const fields = (): FormFields => new FormFields(content, compiler);
    if (essence === FORM)
      return Request.withState(labelled, { body: { kind: "form", text: formBodyText(body, fields()) } });
    if (essence === MULTIPART) return request.withBody(formDataOf(body, fields()));
  }
  return labelled.withBody(bodyText(body, mediaType));
}

export function formBodyText(body: Fields, fields: FormFields): string {
  return formText(Object.entries(body).map(([name, value]) => [fields.named(name), value]));
}

function preferredFor(body: unknown, contents: readonly RequestContent[]): RequestContent | undefined {
  const isForFile = ({ range }: RequestContent): boolean => !isJson(range) && range !== FORM && range !== MULTIPART;
  if (isRaw(body)) return contents.find(isForFile) ?? contents[0];
  const hasFile = isRecord(body) && Object.values(body).flat().some(isFile);
  return (hasFile ? contents.find(({ range }) => range === MULTIPART) : undefined) ?? contents[0];
}

/** A range such as `image/*` is no label, so there the body keeps its usual one. */
function labelOf(content: RequestContent | undefined): string | undefined {
  return content?.range.includes("*") ? undefined : content?.mediaType;
}

function bodyText(body: unknown, mediaType: string): string {
  const { essence, family } = parseMediaType(mediaType);
  if (typeof body === "string") return body;
  if (family === "json-lines" && Array.isArray(body)) return body.map((record) => `${jsonText(record)}\n`).join("");
  const isUnwritable = XML.test(essence) || (essence.startsWith("multipart/") && essence !== MULTIPART);
  if (isUnwritable) throw new TypeError(`restest does not write ${essence}. Give the body as text or bytes.`);
  return jsonText(body);
}

function formDataOf(body: Fields, fields: FormFields): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(body)) {
    const field = fields.named(name);
    if (field.serialization.isByContent) {
      const shape = Array.isArray(value) ? field.shape.element(0) : field.shape;
      for (const element of elementsOf(value)) form.append(name, partOf(element, { ...field, shape }));
    } else {
      for (const [key, text] of writePairs(value, field, String)) form.append(key, textPart(text));
    }
  }
  return form;
}

function partOf(value: unknown, field: Field): string | File {
  const { name, mediaType = "" } = field.serialization;
  const [listedType = ""] = mediaType.split(",");
  const type = listedType.includes("*") ? "" : listedType.trim();
  if (isBlob(value)) return new File([value], (value as File).name ?? name, { type: value.type || type });
  if (isBytes(value)) return new File([new Uint8Array(bytesOf(value))], name, { type });
  if (typeof value === "string" && field.shape.isFile) return new File([value], name, { type });
  const isContainer = Array.isArray(value) || isRecord(value);
  return textPart(textOf(value, field), type || (isContainer ? JSON_TYPE : undefined));
}

/** A `File` without a name is the only way to give `FormData` a field that has a media type. */
function textPart(text: string, type?: string): string | File {
  if (type === undefined && !LONE_LINE_BREAK.test(text)) return text;
  return new File([text], "", { type: type ?? "text/plain; charset=utf-8" });
}

function isBlob(value: unknown): value is Blob {
  return tagOf(value) === "Blob" || tagOf(value) === "File";
}

function isFile(value: unknown): boolean {
  return isBlob(value) || isBytes(value);
}

function isSelfLabelled(body: unknown): boolean {
  return tagOf(body) === "FormData" || tagOf(body) === "URLSearchParams" || (isBlob(body) && body.type !== "");
}

function isRaw(body: unknown): boolean {
  return isFile(body) || (typeof body === "object" && body !== null && Symbol.asyncIterator in body);
}
