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

/** Gives what is left to report of a breach. If nothing is, checking goes on with the next part. */
export type Sift = (breach: Breach | undefined) => Breach | undefined;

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
  breachBy(content: ResponseContent, omitsBody: boolean, sift: Sift): Breach | undefined {
    const isEmpty = content.bytes.length === 0;
    const { essence } = content.mediaType;
    const body = omitsBody
      ? undefined
      : bodyFor(this.#bodies, essence, () => content.head.all("content-type").at(-1) ?? "");
    const check = body && this.#checkOf(body);
    const hasBody = !omitsBody && (!isEmpty || check?.takesEmpty(content.mediaType) === true);
    const wantsBody = !omitsBody && this.#bodies.length > 0;
    const inHeaders = (): Breach | undefined => sift(headersBreach(this.#headers, content));
    if (hasBody !== wantsBody) return sift(this.#presenceBreach(content)) ?? inHeaders();
    if (!hasBody) return inHeaders();
    if (check) return inHeaders() ?? sift(check.breachBy(content));
    return (
      sift(this.#mediaTypeBreach(essence)) ??
      inHeaders() ??
      sift(this.#checkOf(this.#likeliestBody).breachUnderWrongLabel(content))
    );
  }

  get #likeliestBody(): DocumentedBody {
    return this.#bodies.find(({ range }) => range.includes("json")) ?? (this.#bodies[0] as DocumentedBody);
  }

  get #ranges(): string[] {
    return [...new Set(this.#bodies.map(({ range }) => range))];
  }

  #presenceBreach({ bytes, decoded }: ResponseContent): Breach {
    const isEmpty = bytes.length === 0;
    const expected = isEmpty ? this.#ranges.join(" or ") : "absent";
    return {
      kind: isEmpty ? "missing-body" : "extra-body",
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
      kind: "media-type",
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
