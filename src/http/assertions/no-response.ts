import { blameCaller } from "../../utils/errors/stack.js";
import { RESPONSE_FIELDS } from "../model/response-fields.js";

const ADVICE =
  "To check the body, write expect(200, match`{ … }`), and for headers expectResponse(match`{ headers: { … } }`). " +
  "For the response itself, await the request without expect().";

/** The fields of our response, and supertest's other names for them. */
const RESPONSE_PARTS = new Set<string | symbol>([...RESPONSE_FIELDS, "statusCode", "header", "type"]);

/**
 * Makes the result of an `expect` with no pattern refuse to stand in for a response, since a check such as
 * `expect(result.body?.password).toBeUndefined()` would pass. Getters will not do, even hidden ones: Vitest and Chai
 * read all of an object's own properties to print it.
 */
export function refusingResponseParts(bindings: object): object {
  return new Proxy(bindings, { get });
}

function get(bindings: object, name: string | symbol): unknown {
  if (name in bindings || !RESPONSE_PARTS.has(name)) return Reflect.get(bindings, name);
  const fault = `expect(status) gives a pattern's bindings and not the response, so its result has no \`${String(name)}\`.`;
  throw blameCaller(new TypeError(`${fault} ${ADVICE}`), get);
}
