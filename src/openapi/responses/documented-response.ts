import type { Breach, ResponseContent } from "../../http/model/contract-checker.js";
import { counted } from "../../utils/text/plural.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import type { Operation } from "../operations/operation.js";
import { BodyCheck } from "./body-check.js";
import { type DocumentedHeader, documentedHeaders, headersBreach } from "./headers.js";
import { bodyFor, type DocumentedBody, documentedBodies } from "./media-types.js";

/** HTTP allows these no body, whatever a document says about them. */
const BODILESS = new Set(["204", "205"]);

/** One response of an operation. A body's schema is compiled when such a body first comes. */
export class DocumentedResponse {
  readonly #place: Place;
  readonly #headers: readonly DocumentedHeader[];
  readonly #bodies: readonly DocumentedBody[];
  readonly #checks = new Map<DocumentedBody, BodyCheck>();
  readonly #document: Document;
  readonly #compiler: SchemaCompiler;

  constructor(listed: Place, operation: Operation, document: Document, compiler: SchemaCompiler) {
    this.#place = document.dereference(listed);
    this.#headers = documentedHeaders(this.#place, document, compiler);
    this.#bodies = BODILESS.has(listed.key) ? [] : documentedBodies(this.#place, operation.place, document);
    this.#document = document;
    this.#compiler = compiler;
  }

  /** `omitsBody` is for HEAD and 304, which describe a body without sending it. */
  breachBy(content: ResponseContent, omitsBody: boolean): Breach | undefined {
    const isEmpty = content.bytes.length === 0;
    if (omitsBody || (isEmpty && this.#bodies.length === 0)) return headersBreach(this.#headers, content);
    if (this.#bodies.length === 0) return this.#presenceBreach(content);
    const { essence } = content.mediaType;
    const body = bodyFor(this.#bodies, essence, () => content.head.all("content-type").at(-1) ?? "");
    const check = body && this.#checkOf(body);
    if (isEmpty && !check?.takesEmpty(content.mediaType)) return this.#presenceBreach(content);
    if (!check) return this.#mediaTypeBreach(essence);
    return headersBreach(this.#headers, content) ?? check.breachBy(content);
  }

  get #ranges(): string[] {
    return [...new Set(this.#bodies.map(({ range }) => range))];
  }

  #presenceBreach({ bytes, decoded }: ResponseContent): Breach {
    const isEmpty = bytes.length === 0;
    const expected = isEmpty ? this.#ranges.join(" or ") : "absent";
    return {
      summary: isEmpty
        ? `it has no body, but ${expected} is documented`
        : `it has a body of ${counted(bytes.length, "byte")}, but none is documented`,
      places: () => [String(this.#place)],
      evidence: {
        kind: "mismatch",
        mismatch: { path: ["body"], expected, actual: decoded.problem ? bytes : decoded.value },
      },
    };
  }

  #mediaTypeBreach(essence: string): Breach {
    const expected = this.#ranges.map((range) => JSON.stringify(range)).join(" | ");
    const came = essence === "" ? "it has no content-type" : `its media type is ${essence}`;
    return {
      summary: `${came}, but ${this.#ranges.join(" or ")} is documented`,
      places: () => [String(this.#bodies[0]?.place)],
      evidence: {
        kind: "mismatch",
        mismatch: { path: ["headers", "content-type"], expected, actual: essence || undefined },
      },
    };
  }

  #checkOf(body: DocumentedBody): BodyCheck {
    const check = this.#checks.get(body) ?? new BodyCheck(body, this.#document, this.#compiler);
    this.#checks.set(body, check);
    return check;
  }
}
