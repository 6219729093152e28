import { CONTRACT_CHECKER, type ContractChecker } from "../http/model/contract-checker.js";
import { matchIn } from "../pattern/match-factory.js";
import type { Match } from "../types/match.js";
import { blameCaller } from "../utils/errors/stack.js";
import type { Document } from "./document/document.js";
import { openDocument } from "./document/open.js";
import { SchemaCompiler } from "./lowering/compiler.js";
import type { SchemaPatterns } from "./name-types.js";
import { patternsOf, scopeOf } from "./named-schemas.js";
import { type SchemaNames, schemaNamesOf } from "./names.js";
import { type ContractOptions, type ContractSettings, contractSettings } from "./options.js";
import { ResponseChecker } from "./responses/checker.js";

/** An OpenAPI document. `Schemas` has the type of each of its schemas, by name. */
export interface Contract<Schemas = Record<string, unknown>> {
  /** A `match` that knows the document's schemas by their names in PascalCase. */
  readonly match: Match<[SchemaPatterns<Schemas>]>;
  /** The pattern for each schema, to use by itself, in a hole or in `patterns({ … })`. */
  readonly schemas: SchemaPatterns<Schemas>;
}

/** Each of its parts is made on first use. */
class LoadedContract implements Contract {
  readonly #document: Document;
  readonly #settings: ContractSettings;
  readonly #compiler: SchemaCompiler;
  #checker: ContractChecker | undefined;
  #names: SchemaNames | undefined;
  #match: Contract["match"] | undefined;
  #schemas: Contract["schemas"] | undefined;

  constructor(document: Document, settings: ContractSettings) {
    const { formats, undocumented } = settings;
    const refusesUndocumentedFields = undocumented.fields === "fail";
    this.#document = document;
    this.#settings = settings;
    this.#compiler = new SchemaCompiler(document, { formats, direction: "response", refusesUndocumentedFields });
  }

  get [CONTRACT_CHECKER](): ContractChecker {
    this.#checker ??= new ResponseChecker(this.#document, this.#compiler, this.#settings);
    return this.#checker;
  }

  get names(): SchemaNames {
    this.#names ??= schemaNamesOf(this.#document);
    return this.#names;
  }

  get match(): Contract["match"] {
    this.#match ??= matchIn(scopeOf(this.names, this.#compiler));
    return this.#match;
  }

  get schemas(): Contract["schemas"] {
    this.#schemas ??= patternsOf(this.names, this.#compiler);
    return this.#schemas;
  }
}

/**
 * Reads a Swagger 2.0 or OpenAPI 3 document, from a path or a `file:` URL of JSON or YAML, or from an object. It never
 * uses the network.
 *
 * @example
 * const contract = loadContract("openapi.yaml");
 * const { id } = await api.post("users", ada).expect(201, contract.match`User { id, name: "Ada", .. }`);
 */
export function loadContract<Schemas = Record<string, unknown>>(
  // It is `unknown`, because that is the type of a response's body.
  source: unknown,
  options: ContractOptions = {},
): Contract<Schemas> {
  try {
    const settings = contractSettings(options);
    return new LoadedContract(openDocument(source), settings) as unknown as Contract<Schemas>;
  } catch (error) {
    throw error instanceof Error ? blameCaller(error, loadContract) : error;
  }
}
