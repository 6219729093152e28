import { onBehalfOf } from "../http/caller/call-site.js";
import { refuseExtraArguments } from "../http/caller/extra-arguments.js";
import { CONTRACT_REQUEST } from "../http/caller/signatures.js";
import { Request } from "../http/client/request.js";
import { CONTRACT_CHECKER, type ContractChecker } from "../http/model/contract-checker.js";
import { denyWarnings } from "../pattern/deny-warnings.js";
import { matchIn } from "../pattern/match-factory.js";
import type { Match } from "../types/match.js";
import { blameCaller } from "../utils/errors/stack.js";
import type { RequestMaker, SchemasIn } from "./api-types.js";
import { DocumentChecker } from "./checker.js";
import type { Document } from "./document/document.js";
import { openDocument } from "./document/open.js";
import type { SchemaPatterns } from "./name-types.js";
import { patternsOf, scopeOf } from "./named-schemas.js";
import { type SchemaNames, schemaNamesOf } from "./names.js";
import { type ContractOptions, type ContractSettings, contractSettings } from "./options.js";
import { type RequestParts, RequestWriter } from "./requests/write.js";

/** An OpenAPI document. `Types` is the `Api` that `restest types` writes, or the type of each schema by name. */
export interface Contract<Types = Record<string, unknown>> {
  /** A `match` that knows the document's schemas by their names in PascalCase. */
  readonly match: Match<[SchemaPatterns<SchemasIn<Types>>]>;
  /** The pattern for each schema, to use by itself, in a hole or in `patterns({ … })`. */
  readonly schemas: SchemaPatterns<SchemasIn<Types>>;
  /**
   * Makes a request for an operation, given by its method and path or by its `operationId`. Each part is written as the
   * document says, and the response is held to this contract in any context.
   *
   * @example
   * await api.run(contract.request("GET /users/{id}", { path: { id }, query: { expand: ["teams"] } })).expect(200);
   */
  readonly request: RequestMaker<Types>;
}

/** Each of its parts is made on first use. */
class LoadedContract implements Contract {
  readonly #checker: DocumentChecker;
  readonly #isStrict: boolean;
  #names: SchemaNames | undefined;
  #match: Contract["match"] | undefined;
  #schemas: Contract["schemas"] | undefined;

  constructor(document: Document, settings: ContractSettings) {
    this.#checker = new DocumentChecker(document, settings);
    this.#isStrict = settings.isStrict;
  }

  get [CONTRACT_CHECKER](): ContractChecker {
    return this.#checker;
  }

  /** It is bound, as `match` is, so that it can be taken out of the contract. */
  readonly request = (route: string, parts: RequestParts = {}, ...extra: unknown[]): Request =>
    onBehalfOf(this.request, () => {
      refuseExtraArguments("contract.request", CONTRACT_REQUEST, [route, parts, ...extra]);
      const { operations, document, compilers } = this.#checker;
      const writer = new RequestWriter(operations.named(route), document, compilers.request);
      return Request.withState(writer.write(parts), { contract: this.#checker });
    });

  get names(): SchemaNames {
    this.#names ??= schemaNamesOf(this.#checker.document);
    return this.#names;
  }

  get match(): Contract["match"] {
    this.#match ??= matchIn(scopeOf(this.names, this.#checker.compilers), this.#isStrict ? denyWarnings : undefined);
    return this.#match;
  }

  get schemas(): Contract["schemas"] {
    this.#schemas ??= patternsOf(this.names, this.#checker.compilers);
    return this.#schemas;
  }
}

/**
 * Reads a Swagger 2.0 or OpenAPI 3 document, in JSON or YAML, from a path or a `file:` URL, or from its text, its bytes
 * or an object. It never uses the network.
 *
 * @example
 * const contract = loadContract("openapi.yaml");
 * const { id } = await api.post("users", ada).expect(201, contract.match`User { id, name: "Ada", .. }`);
 */
export function loadContract<Types = Record<string, unknown>>(
  // It is `unknown`, because that is the type of a response's body.
  source: unknown,
  options: ContractOptions = {},
): Contract<Types> {
  try {
    const settings = contractSettings(options);
    return new LoadedContract(openDocument(source), settings) as unknown as Contract<Types>;
  } catch (error) {
    throw error instanceof Error ? blameCaller(error, loadContract) : error;
  }
}
