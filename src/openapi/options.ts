import { badArgument, requireOptions } from "../http/caller/arguments.js";
import type { Pattern } from "../pattern/pattern.js";
import { requireWaivers } from "./waivers/validate.js";

export interface JsonSchemaOptions {
  /** Whether to check the formats `uuid`, `date-time`, `date`, `email`, `uri`, `int32` and `int64`. It is on by default. */
  readonly formats?: boolean;
}

type Policy = "fail" | "allow";

/** The options of `loadContract`. */
export interface ContractOptions extends JsonSchemaOptions {
  /**
   * Holds the tests to what the document's author meant: a request that got a 2xx has to fit it too, a `discriminator`
   * selects the schema, an alternative that is only `nullable` means `null`, and `contract.match` refuses doubtful patterns.
   */
  readonly strict?: boolean;
  /**
   * The breaches to let pass, each a pattern for `{ operation, status, kind, at, value }` with `..` implied.
   *
   * @example [match`{ operation: "GET /users/{id}", at: "$.email", value: "" }`]
   */
  readonly allow?: readonly Pattern<unknown>[];
  /** What to do about parts of a response that the document leaves out. */
  readonly undocumented?: {
    /** The default is "fail". */
    readonly operations?: Policy;
    /** The default is "fail". */
    readonly statuses?: Policy;
    /** The default is "allow". With "fail", a field that no part of its schema lists is a mismatch. */
    readonly fields?: Policy;
  };
}

/** The options of a contract, with the defaults filled in. */
export interface ContractSettings {
  readonly formats: boolean;
  readonly isStrict: boolean;
  readonly allow: readonly Pattern<unknown>[];
  readonly undocumented: Required<NonNullable<ContractOptions["undocumented"]>>;
}

export function jsonSchemaSettings(options: JsonSchemaOptions): Required<JsonSchemaOptions> {
  requireOptions(options, ["formats"], "jsonSchema()");
  return { formats: formatsIn(options) };
}

export function contractSettings(options: ContractOptions): ContractSettings {
  requireOptions(options, ["strict", "allow", "formats", "undocumented"], "loadContract()");
  const { strict = false, allow = [], undocumented = {} } = options;
  if (typeof strict !== "boolean") throw badArgument("The option `strict`", "true or false", strict);
  requireOptions(undocumented, ["operations", "statuses", "fields"], "`undocumented`");
  const { operations = "fail", statuses = "fail", fields = "allow" } = undocumented;
  for (const [name, policy] of Object.entries({ operations, statuses, fields })) {
    if (policy !== "fail" && policy !== "allow")
      throw badArgument(`The option \`undocumented.${name}\``, '"fail" or "allow"', policy);
  }
  return {
    isStrict: strict,
    allow: requireWaivers(allow),
    formats: formatsIn(options),
    undocumented: { operations, statuses, fields },
  };
}

function formatsIn({ formats = true }: JsonSchemaOptions): boolean {
  if (typeof formats !== "boolean") throw badArgument("The option `formats`", "true or false", formats);
  return formats;
}
