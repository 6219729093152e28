import { blameCaller } from "../../utils/errors/stack.js";

const ADVICE =
  "To check the body, write expect(200, match`{ … }`), and for headers expectResponse(match`{ headers: { … } }`). " +
  "For the response itself, await the request without expect().";

/** What people read from the result of supertest's `expect`. */
const RESPONSE_PARTS = ["body", "text", "status", "statusCode", "headers", "header", "type", "redirects", "links"];

const REFUSALS = RESPONSE_PARTS.map((name) => [name, refusalOf(name)] as const);

/**
 * Makes the result of an `expect` with no pattern refuse to stand in for a response, since a check such as
 * `expect(result.body?.password).toBeUndefined()` would pass. The getters are not enumerable, so it still equals `{}`.
 */
export function refusingResponseParts(bindings: object): object {
  for (const [name, refusal] of REFUSALS) {
    if (!Object.hasOwn(bindings, name)) Object.defineProperty(bindings, name, refusal);
  }
  return bindings;
}

function refusalOf(name: string): PropertyDescriptor {
  function get(): never {
    const fault = `expect(status) gives a pattern's bindings and not the response, so its result has no \`${name}\`.`;
    throw blameCaller(new TypeError(`${fault} ${ADVICE}`), get);
  }
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, name, { value, writable: true, enumerable: true });
  }
  return { get, set, configurable: true };
}
