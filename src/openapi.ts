// `restest/openapi`: OpenAPI documents and JSON Schemas as patterns.
export { type Contract, loadContract } from "./openapi/contract.js";
export { jsonSchema } from "./openapi/json-schema.js";
export type { ContractOptions } from "./openapi/options.js";
