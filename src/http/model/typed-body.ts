// The type of a body, for a request that knows its responses.

/**
 * `Responses` has the type of each body by `"200"`, `"4XX"` or `"default"`. As in OpenAPI, the narrowest of these
 * counts. A pattern in place of a code says nothing of the body.
 */
export type BodyFor<Responses, Code> = Code extends number
  ? number extends Code
    ? unknown
    : FirstListed<Responses, `${Code}`>
  : unknown;

type FirstListed<Responses, Code extends string> = Code extends keyof Responses
  ? Responses[Code]
  : ClassOf<Code> extends keyof Responses
    ? UnlessEmpty<Code, Responses[ClassOf<Code>]>
    : "default" extends keyof Responses
      ? UnlessEmpty<Code, Responses["default"]>
      : unknown;

type UnlessEmpty<Code, Body> = Code extends "204" | "304" ? undefined : Body;

type ClassOf<Code extends string> = Code extends `${infer Digit}${string}` ? `${Digit}XX` : never;
