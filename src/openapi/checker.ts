// Holds requests and their responses to a document. It reads only the parts of it that they reach.
import { checkedExchangeOf } from "../http/assertions/checked-exchange.js";
import {
  type Breach,
  type CheckedExchange,
  type ContractChecker,
  checkerOf,
  type ReportedBreach,
  type RequestTarget,
} from "../http/model/contract-checker.js";
import { splitQuery } from "../http/model/url-text.js";
import { Response } from "../http/results/response.js";
import { once } from "../utils/lazy/once.js";
import { type CoverageLog, coverageLogFor } from "./coverage/coverage-log.js";
import type { Document } from "./document/document.js";
import type { Place } from "./document/place.js";
import { type Compilers, SchemaCompiler } from "./lowering/compiler.js";
import { listedResponseFor, type Operation, operationName } from "./operations/operation.js";
import type { Routed } from "./operations/router.js";
import type { ContractSettings } from "./options.js";
import type { DocumentedOperation } from "./requests/documented-operation.js";
import { DocumentedRequest } from "./requests/documented-request.js";
import { OperationTable } from "./requests/operation-table.js";
import { DocumentedResponse, type Sift } from "./responses/documented-response.js";
import { operationBreach, statusBreach } from "./responses/undocumented.js";
import { type DescribedDeparture, describedDepartures } from "./waivers/causes.js";
import { departuresOf, type Occasion, withoutAllowed } from "./waivers/departures.js";
import { waiverLines } from "./waivers/waiver-line.js";
import { Waivers, waiverText } from "./waivers/waivers.js";

export interface Judgement {
  readonly operation: DocumentedOperation | undefined;
  readonly request: readonly DescribedDeparture[];
  readonly response: readonly DescribedDeparture[];
}

export class DocumentChecker implements ContractChecker {
  readonly document: Document;
  readonly compilers: Compilers;
  readonly waivers: Waivers;
  readonly #settings: ContractSettings;
  readonly #coverageLog: CoverageLog | undefined;
  readonly #operations = once(() => new OperationTable(this.document));
  readonly #requests = new Map<Operation, DocumentedRequest>();
  readonly #responses = new Map<Place, DocumentedResponse>();

  constructor(document: Document, settings: ContractSettings) {
    const { formats, undocumented, isStrict, allow } = settings;
    const options = { formats, isStrict, refusesUndocumentedFields: undocumented.fields === "fail" };
    this.document = document;
    this.compilers = {
      request: new SchemaCompiler(document, { ...options, direction: "request" }),
      response: new SchemaCompiler(document, { ...options, direction: "response" }),
      undirected: new SchemaCompiler(document, options),
    };
    this.waivers = new Waivers(allow, (index) => this.#coverageLog?.recordWaiver(index));
    this.#settings = settings;
    this.#coverageLog = coverageLogFor(document, () => allow.map(waiverText));
  }

  get name(): string {
    return this.document.name;
  }

  get operations(): OperationTable {
    return this.#operations();
  }

  documents(request: RequestTarget): boolean {
    return this.operations.router.find(request) !== undefined;
  }

  check(exchange: CheckedExchange): ReportedBreach | undefined {
    const routed = this.operations.router.find(exchange.request);
    const operation = routed?.operation;
    this.#cover(exchange, operation);
    const occasion = (): Occasion => occasionOf(exchange, operation);
    const sift: Sift = (found) =>
      found && !this.waivers.isEmpty
        ? withoutAllowed(found, occasion(), ({ record }) => this.waivers.allows(record))
        : found;
    const checksRequest = this.#settings.isStrict && exchange.status >= 200 && exchange.status < 300;
    const breach =
      this.#responseBreach(exchange, operation, sift) ??
      (checksRequest && routed ? sift(this.#requestBreach(exchange, routed)) : undefined);
    if (!breach) return undefined;
    return {
      ...breach,
      operation: operation && fullName(this.operations.describe(operation)),
      waiverLines: (secrets) => waiverLines(departuresOf(breach, occasion()), secrets),
    };
  }

  /** Every mismatch of a response and of its request, whatever the status. It asks no waiver, and counts nothing. */
  judge(response: Response): Judgement {
    const exchange = checkedExchangeOf(Response.receivedOf(response), this);
    const routed = this.operations.router.find(exchange.request);
    const operation = routed?.operation;
    const described = (breach: Breach | undefined): DescribedDeparture[] =>
      breach ? describedDepartures(breach, occasionOf(exchange, operation), this.compilers.request.reader) : [];
    const inResponse: (Breach | undefined)[] = [];
    this.#responseBreach(exchange, operation, (found) => void inResponse.push(found));
    return {
      operation: operation && this.operations.describe(operation),
      request: described(routed && this.#requestBreach(exchange, routed)),
      response: inResponse.flatMap(described),
    };
  }

  /** Notes a response for `restest coverage`, as checking it does. */
  cover(response: Response): void {
    const exchange = checkedExchangeOf(Response.receivedOf(response), this);
    this.#cover(exchange, this.operations.router.find(exchange.request)?.operation);
  }

  #cover({ request, status }: CheckedExchange, operation: Operation | undefined): void {
    const { method } = request;
    // A HEAD that stands in for a GET leaves that one's body unchecked, so it covers nothing.
    if (!this.#coverageLog || (operation && operation.method !== method)) return;
    const path = operation?.path ?? splitQuery(request.path)[0];
    this.#coverageLog.record({ method, path, status, hasOperation: operation !== undefined });
  }

  #responseBreach(
    { request, status, content }: CheckedExchange,
    operation: Operation | undefined,
    sift: Sift,
  ): Breach | undefined {
    const { operations, statuses } = this.#settings.undocumented;
    if (!operation)
      return operations === "fail" ? sift(operationBreach(request, this.operations.router, this.document)) : undefined;
    const listed = listedResponseFor(operation, status);
    if (!listed) return statuses === "fail" ? sift(statusBreach(operation, status)) : undefined;
    const omitsBody = request.method === "HEAD" || status === 304;
    return content && this.#responseAt(listed, operation).breachBy(content, omitsBody, sift);
  }

  #requestBreach({ request }: CheckedExchange, { operation, pathValues }: Routed): Breach | undefined {
    let documented = this.#requests.get(operation);
    if (!documented) {
      documented = new DocumentedRequest(this.operations.describe(operation), this.document, this.compilers.request);
      this.#requests.set(operation, documented);
    }
    return documented.breachBy(request, pathValues);
  }

  #responseAt(listed: Place, operation: Operation): DocumentedResponse {
    let response = this.#responses.get(listed);
    if (!response) {
      response = new DocumentedResponse(listed, operation, this.document, this.compilers.response);
      this.#responses.set(listed, response);
    }
    return response;
  }
}

/** Throws a `TypeError` for anything but a contract. */
export function checkerFor(contract: unknown): DocumentChecker {
  return checkerOf(contract) as DocumentChecker;
}

function occasionOf({ request, status }: CheckedExchange, operation: Operation | undefined): Occasion {
  const [path] = splitQuery(request.path);
  return { operation: operationName(operation ?? { method: request.method, path }), status };
}

function fullName({ route, id }: DocumentedOperation): string {
  return id === undefined ? route : `${route} (${id})`;
}
