import type { Breach, ContractChecker, RequestTarget, ResponseContent } from "../../http/model/contract-checker.js";
import { splitQuery } from "../../http/model/url-text.js";
import { type CoverageLog, coverageLogFor } from "../coverage/coverage-log.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { nearMissOf } from "../operations/near-misses.js";
import { listedResponseFor, type Operation, operationName } from "../operations/operation.js";
import { Router } from "../operations/router.js";
import type { ContractSettings } from "../options.js";
import { DocumentedResponse } from "./documented-response.js";

/** Holds responses to a document. It reads only the parts of it that they reach. */
export class ResponseChecker implements ContractChecker {
  readonly #document: Document;
  readonly #compiler: SchemaCompiler;
  readonly #undocumented: ContractSettings["undocumented"];
  readonly #coverageLog: CoverageLog | undefined;
  readonly #responses = new Map<Place, DocumentedResponse>();
  #knownRouter: Router | undefined;

  constructor(document: Document, compiler: SchemaCompiler, { undocumented }: ContractSettings) {
    this.#document = document;
    this.#compiler = compiler;
    this.#undocumented = undocumented;
    this.#coverageLog = coverageLogFor(document);
  }

  get name(): string {
    return this.#document.name;
  }

  get #router(): Router {
    this.#knownRouter ??= new Router(this.#document);
    return this.#knownRouter;
  }

  documents(request: RequestTarget): boolean {
    return this.#router.find(request) !== undefined;
  }

  check(request: RequestTarget, status: number, content?: ResponseContent): Breach | undefined {
    const { method } = request;
    const operation = this.#router.find(request);
    if (!operation) {
      const [path] = splitQuery(request.path);
      this.#coverageLog?.record({ method, path, status, hasOperation: false });
      return this.#undocumented.operations === "fail" ? this.#operationBreach(request, path) : undefined;
    }
    // A HEAD that stands in for a GET leaves that one's body unchecked, so it covers nothing.
    if (operation.method === method)
      this.#coverageLog?.record({ method, path: operation.path, status, hasOperation: true });
    const listed = listedResponseFor(operation, status);
    if (!listed && this.#undocumented.statuses === "allow") return undefined;
    const breach = listed
      ? content && this.#responseAt(listed, operation).breachBy(content, method === "HEAD" || status === 304)
      : statusBreach(operation, status);
    return breach && { ...breach, operation: fullName(operation) };
  }

  #responseAt(listed: Place, operation: Operation): DocumentedResponse {
    let response = this.#responses.get(listed);
    if (!response) {
      response = new DocumentedResponse(listed, operation, this.#document, this.#compiler);
      this.#responses.set(listed, response);
    }
    return response;
  }

  #operationBreach(request: RequestTarget, path: string): Breach {
    const actual = operationName({ method: request.method, path });
    return {
      summary: `the operation ${actual} is not documented`,
      places: () => [String(this.#document.top.at("paths"))],
      hint: () => [nearMissOf(request, this.#router) ?? "The document has no paths."],
      advice: allowing("operations"),
      evidence: { kind: "mismatch", mismatch: { path: ["request"], expected: "a documented operation", actual } },
    };
  }
}

function statusBreach({ responses, place }: Operation, status: number): Breach {
  const listed = Array.from(responses.values(), ({ key }) => key);
  const expected = listed.join(" | ") || "a documented status";
  return {
    summary: `the status ${status} is not documented`,
    places: () => [String(place.at("responses"))],
    hint: () => [`The operation lists ${listed.join(", ") || "no status"}.`],
    advice: allowing("statuses"),
    evidence: { kind: "mismatch", mismatch: { path: ["status"], expected, actual: status } },
  };
}

function allowing(option: "operations" | "statuses"): string {
  return `To allow undocumented ${option}, give loadContract the option { undocumented: { ${option}: "allow" } }.`;
}

function fullName(operation: Operation): string {
  const id = operation.place.get("operationId");
  return typeof id === "string" ? `${operationName(operation)} (${id})` : operationName(operation);
}
