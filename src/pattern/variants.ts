import { RENAME_RULES, type Representation } from "../compiler/analysis/representation.js";
import { blameCaller } from "../utils/errors/stack.js";
import { escapeControls } from "../utils/text/escape.js";
import { didYouMean } from "../utils/text/nearest.js";
import { isPlainObject, kindOf } from "../utils/values/kinds.js";

/** An enum for `patterns({ … })`, made by `variants`. */
export interface Variants<Options extends Representation = Representation> {
  readonly "~variants": Options;
}

const OPTION_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ tag: "string", content: "string", untagged: "boolean", renameAll: "string" }),
);

/**
 * Declares an enum by how it is written in JSON, in the terms of serde's attributes.
 *
 * @example
 * const match = patterns({ Event: variants({ tag: "type", renameAll: "snake_case" }) });
 * match`Event::UserCreated { id }`({ type: "user_created", id: 7 });
 */
export function variants<const Options extends Representation = Record<never, never>>(
  options?: Options,
): Variants<Options> {
  const problem = problemWith(options ?? {});
  if (problem) throw blameCaller(new TypeError(escapeControls(`variants(): ${problem}`)), variants);
  return Object.freeze({ "~variants": Object.freeze({ ...options }) as Options });
}

function problemWith(options: Representation): string | undefined {
  if (!isPlainObject(options as unknown)) return `it takes an object of options, but got ${kindOf(options)}`;
  for (const [name, value] of Object.entries(options)) {
    const type = OPTION_TYPES.get(name);
    const known = [...OPTION_TYPES.keys()];
    if (!type)
      return `there is no option \`${name}\`. ${didYouMean(name, known) ?? `The options are ${known.join(", ")}.`}`;
    if (value !== undefined && typeof value !== type) return `\`${name}\` has to be a ${type}, but is ${kindOf(value)}`;
  }
  const { tag, content, untagged, renameAll } = options;
  if (content !== undefined && (tag === undefined || tag === content))
    return "`content` needs a `tag` with another name";
  if (untagged && tag !== undefined) return "an `untagged` enum cannot have a `tag`";
  if (renameAll === undefined || Object.hasOwn(RENAME_RULES, renameAll)) return undefined;
  return `\`renameAll\` is one of ${Object.keys(RENAME_RULES).join(", ")}, but not \`${renameAll}\``;
}
