import { type Failure, merged } from "../../compiler/failure.js";
import type { Breach, SentRequest } from "../../http/model/contract-checker.js";
import type { Document } from "../document/document.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { failureBreach, failureOfFields, placesBehind } from "../responses/schema-check.js";
import type { DocumentedOperation } from "./documented-operation.js";
import { ParameterCheck } from "./parameter-check.js";
import { RequestBodyCheck } from "./request-body-check.js";

/** What an operation takes. */
export class DocumentedRequest {
  readonly #operation: DocumentedOperation;
  readonly #document: Document;
  readonly #parameters: ParameterCheck;
  readonly #body: RequestBodyCheck;

  constructor(operation: DocumentedOperation, document: Document, compiler: SchemaCompiler) {
    this.#operation = operation;
    this.#document = document;
    this.#parameters = new ParameterCheck(operation, document, compiler);
    this.#body = new RequestBodyCheck(operation, document, compiler);
  }

  /** Its failure has the request's parts at the top: `path`, `query`, `header`, `cookie` and `body`. */
  breachBy(request: SentRequest, pathValues: () => ReadonlyMap<string, string>): Breach | undefined {
    const found: Located[] = [];
    const report = (path: readonly string[], failure: Failure): void => void found.push({ path, failure });
    this.#parameters.check(request, pathValues, report);
    this.#body.check(request, report);
    if (found.length === 0) return undefined;
    const { place } = this.#operation;
    const whole = treeOf(found);
    const placesOf = (failure: Failure): string[] => placesBehind(failure, place, this.#document);
    return failureBreach("request", "the request is not as documented, but it was accepted", () => whole, placesOf);
  }
}

interface Located {
  readonly path: readonly string[];
  readonly failure: Failure;
}

function treeOf(found: readonly Located[]): Failure {
  const whole = found.find(({ path }) => path.length === 0)?.failure;
  const keys = new Set(found.flatMap(({ path }) => path.slice(0, 1)));
  if (keys.size === 0) return whole as Failure;
  const under = (key: string): Located[] =>
    found.filter(({ path }) => path[0] === key).map(({ path, failure }) => ({ path: path.slice(1), failure }));
  const parts = failureOfFields(new Map(Array.from(keys, (key) => [key, treeOf(under(key))])));
  return merged(whole, parts) as Failure;
}
