// Holds the body of a request, and its media type, to what the operation takes.
import type { Failure } from "../../compiler/failure.js";
import type { SentRequest } from "../../http/model/contract-checker.js";
import { lenientText } from "../../utils/body/decode-body.js";
import { type MediaType, parseMediaType } from "../../utils/body/media-type.js";
import { once } from "../../utils/lazy/once.js";
import type { Document } from "../document/document.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { BodyCheck, bodyContentOf } from "../responses/body-check.js";
import { bodyFor } from "../responses/media-types.js";
import { SchemaCheck } from "../responses/schema-check.js";
import type { DocumentedOperation } from "./documented-operation.js";
import { FormFields } from "./fields.js";
import type { Report } from "./parameter-check.js";
import { formValue, multipartValue } from "./read-form.js";
import { decodeFormText, Malformed, splitPairs } from "./read-styles.js";
import { FORM, MULTIPART, type RequestContent } from "./request-body.js";
import { failureAt, malformedFailure } from "./sent-failures.js";
import { bodyBytes, decompressed, headerText } from "./sent-request.js";

export class RequestBodyCheck {
  readonly #operation: DocumentedOperation;
  readonly #contents: readonly (RequestContent & { readonly check: ContentCheck })[];

  constructor(operation: DocumentedOperation, document: Document, compiler: SchemaCompiler) {
    const contents = operation.body?.contents ?? [];
    this.#operation = operation;
    this.#contents = contents.map((content) => ({ ...content, check: new ContentCheck(content, document, compiler) }));
  }

  check(request: SentRequest, report: Report): void {
    const { body: documented, place } = this.#operation;
    const bytes = bodyBytes(request);
    const isEmpty = bytes?.length === 0;
    if (isEmpty && !documented?.isRequired) return;

    const contentType = headerText(request, "content-type") ?? "";
    const mediaType = parseMediaType(contentType);
    if (!documented) {
      const decoded = bytes && bodyContentOf(bytes, mediaType).decoded;
      const value = decoded && !decoded.problem ? decoded.value : (bytes ?? "(a stream)");
      const note = (): string => "the operation takes no body";
      report(
        ["body"],
        failureAt(place, value, () => "absent", { kind: "extra", note }),
      );
      return;
    }

    const content = bodyFor(this.#contents, mediaType.essence, () => contentType);
    if (isEmpty && !content?.check.takesEmpty(mediaType)) {
      const expected = (): string => this.#ranges.join(" or ");
      report(["body"], failureAt(documented.place, undefined, expected, { kind: "missing" }));
      return;
    }
    if (!content) report(["header", "content-type"], this.#mediaTypeFailure(mediaType));
    const { check } = content ?? (this.#contents[0] as { check: ContentCheck });
    const plain = bytes && decompressed(bytes, headerText(request, "content-encoding"));
    const failure = plain && check.failureOf(plain, contentType, content !== undefined);
    if (failure) report(["body"], failure);
  }

  get #ranges(): string[] {
    return [...new Set(this.#contents.map(({ range }) => range))];
  }

  #mediaTypeFailure({ essence }: MediaType): Failure {
    const { place } = this.#contents[0] as RequestContent;
    const expected = (): string => this.#ranges.map((range) => JSON.stringify(range)).join(" | ");
    return failureAt(place, essence || undefined, expected, { kind: essence ? "different" : "missing" });
  }
}

/** One media type of a request's body. */
class ContentCheck {
  readonly #content: RequestContent;
  readonly #general: BodyCheck;
  readonly #form: () => { readonly fields: FormFields; readonly schema: SchemaCheck | undefined };

  constructor(content: RequestContent, document: Document, compiler: SchemaCompiler) {
    this.#content = content;
    this.#general = new BodyCheck(content, document, compiler);
    this.#form = once(() => ({
      fields: new FormFields(content, compiler),
      schema: content.schema && new SchemaCheck(content.schema, compiler),
    }));
  }

  takesEmpty(mediaType: MediaType): boolean {
    return mediaType.essence === FORM || this.#general.takesEmpty(mediaType);
  }

  failureOf(bytes: Buffer | Malformed, contentType: string, hasRightLabel: boolean): Failure | undefined {
    if (bytes instanceof Malformed) return this.#malformed(bytes);
    const mediaType = parseMediaType(contentType);
    const isForm = mediaType.essence === FORM || mediaType.essence === MULTIPART;
    if (isForm) return this.#formFailure(bytes, contentType);
    const breach = hasRightLabel
      ? this.#general.breachBy(bodyContentOf(bytes, mediaType))
      : this.#general.breachUnderWrongLabel({ bytes, mediaType });
    if (breach?.evidence.kind === "failure") return breach.evidence.explain();
    return breach && this.#malformed(new Malformed(lenientText(bytes, mediaType), breach.summary));
  }

  #formFailure(bytes: Buffer, contentType: string): Failure | undefined {
    const { fields, schema } = this.#form();
    const value =
      parseMediaType(contentType).essence === FORM
        ? formValue(splitPairs(bytes.toString(), "&", decodeFormText), fields, decodeFormText)
        : multipartValue(bytes, contentType, fields);
    return value instanceof Malformed ? this.#malformed(value) : schema?.reject(value)?.();
  }

  #malformed(malformed: Malformed): Failure {
    return malformedFailure(this.#content.owner, malformed, () => this.#content.range);
  }
}
