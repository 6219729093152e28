import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Pattern } from "../../pattern/pattern.js";
import type { Subject } from "../../types/match.js";
import {
  bodyExpectation,
  decodedExpectation,
  type Ensured,
  type Expectation,
  responseExpectation,
  type Status,
} from "../assertions/expectation.js";
import { CallSite } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { refusingChains } from "../caller/habits.js";
import { RESPONSE_ASSERTIONS } from "../caller/signatures.js";
import type { ResponseSubject } from "../model/response-type.js";
import type { BodyFor } from "../model/typed-body.js";

/**
 * The assertions of a run and of a poll. `expect…` rejects with the failure, and `ensure…` resolves to it. `Responses`
 * has the type of the body for each status, where the request came from a contract.
 */
export abstract class Assertable<Responses = unknown> {
  static {
    limitArguments(Assertable.prototype, RESPONSE_ASSERTIONS);
  }

  /**
   * Checks the status, and ignores the body.
   *
   * @example
   * await api.get("users/nobody").expect(404);
   */
  expect(status: Status): Promise<Record<string, unknown>>;
  /**
   * Checks the status and matches the body. Resolves to the pattern's bindings.
   *
   * @example
   * const { id } = await api.post("users", ada).expect(201, match`{ id @ Uuid, name: "Ada", .. }`);
   */
  expect<B, Code extends Status = Status>(
    status: Code,
    pattern: Pattern<B> & Subject<BodyFor<Responses, Code>>,
  ): Promise<B>;
  expect(status: Status, ...pattern: unknown[]): Promise<unknown> {
    const result = this.#ensure(new CallSite(this.expect), () => bodyExpectation("expect", status, pattern));
    return refusingChains(result.then(unwrap));
  }

  /**
   * Checks the status. Resolves to the decoded body.
   *
   * @example
   * const body = await api.get("users").expectStatus(200);
   */
  expectStatus<Code extends Status>(status: Code): Promise<BodyFor<Responses, Code>>;
  /**
   * Checks the status. Resolves to what the schema makes of the decoded body.
   *
   * @example
   * import { z } from "zod";
   * const { name } = await api.get("me").expectStatus(200, z.object({ name: z.string() }));
   */
  expectStatus<T>(status: Status, schema: StandardSchemaV1<unknown, T>): Promise<T>;
  expectStatus(status: Status, ...schema: unknown[]): Promise<unknown> {
    const result = this.#ensure(new CallSite(this.expectStatus), () =>
      decodedExpectation("expectStatus", status, schema),
    );
    return refusingChains(result.then(unwrap));
  }

  /**
   * Matches the fields of the `Response`, and resolves to the bindings. Header names match in any case, and `..` is
   * implied everywhere but in the body. A pattern in the call form that is written here knows the fields' types.
   *
   * @example
   * const { etag } = await api.get("users/7").expectResponse(match("{ status: 200, headers: { etag } }")); // a string
   */
  expectResponse<B>(pattern: Pattern<B> & Subject<ResponseSubject>): Promise<B> {
    const result = this.#ensure(new CallSite(this.expectResponse), () =>
      responseExpectation("expectResponse", pattern),
    );
    return refusingChains(result.then(unwrap)) as Promise<B>;
  }

  /** As `expect`, but a mismatch or a network error is a result. */
  ensure(status: Status): Promise<Ensured<Record<string, unknown>>>;
  /**
   * As `expect`, but a mismatch or a network error is a result.
   *
   * @example
   * const result = await api.get("health").ensure(200, match`{ up: true }`);
   * if (!result.ok) console.log(result.error.message);
   */
  ensure<B, Code extends Status = Status>(
    status: Code,
    pattern: Pattern<B> & Subject<BodyFor<Responses, Code>>,
  ): Promise<Ensured<B>>;
  ensure(status: Status, ...pattern: unknown[]): Promise<Ensured<unknown>> {
    return this.#ensure(new CallSite(this.ensure), () => bodyExpectation("ensure", status, pattern));
  }

  /** As `expectStatus`, but a mismatch or a network error is a result. */
  ensureStatus<Code extends Status>(status: Code): Promise<Ensured<BodyFor<Responses, Code>>>;
  /** As `expectStatus`, but a mismatch or a network error is a result. */
  ensureStatus<T>(status: Status, schema: StandardSchemaV1<unknown, T>): Promise<Ensured<T>>;
  ensureStatus(status: Status, ...schema: unknown[]): Promise<Ensured<unknown>> {
    return this.#ensure(new CallSite(this.ensureStatus), () => decodedExpectation("ensureStatus", status, schema));
  }

  /** As `expectResponse`, but a mismatch or a network error is a result. */
  ensureResponse<B>(pattern: Pattern<B> & Subject<ResponseSubject>): Promise<Ensured<B>> {
    const result = this.#ensure(new CallSite(this.ensureResponse), () =>
      responseExpectation("ensureResponse", pattern),
    );
    return result as Promise<Ensured<B>>;
  }

  /** @internal */
  protected abstract ensureExpectation(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>>;

  #ensure(site: CallSite, expectation: () => Expectation): Promise<Ensured<unknown>> {
    return this.ensureExpectation(site.guard(expectation), site);
  }
}

function unwrap<T>(result: Ensured<T>): T {
  if (result.ok) return result.value;
  throw result.error;
}
