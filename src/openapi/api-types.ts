// Reads the type argument of `loadContract`, which is either the `Api` or the `Schemas` that `restest types` writes.
import type { Request } from "../http/client/request.js";
import type { RequestParts } from "./requests/write.js";

interface Api {
  readonly schemas: object;
  readonly routes: object;
}

/** The keys have to be exactly these, since `Schemas` may have a document's own names. */
type IsApi<Types> = [keyof Types, keyof Api] extends [keyof Api, keyof Types] ? true : false;

export type SchemasIn<Types> = IsApi<Types> extends true ? Types["schemas" & keyof Types] : Types;

/** The type of `contract.request`. */
export type RequestMaker<Types> =
  IsApi<Types> extends true
    ? CheckedMaker<Types["routes" & keyof Types]>
    : (route: string, parts?: RequestParts) => Request;

// With `Route extends Name`, a mistyped route would stand for all routes, and its error would list their parts.
// `Name` is a parameter because the compiler lists the keys again each time that it meets `keyof`.
type CheckedMaker<Routes, Name extends keyof Routes = keyof Routes> = <Route extends string>(
  route: Route extends Name ? Route : Name,
  ...parts: PartsArgument<Route extends Name ? Field<Routes[Route], "parts"> : unknown>
) => Request<Route extends Name ? Field<Routes[Route], "responses"> : unknown>;

type Field<Type, Key> = Key extends keyof Type ? Type[Key] : unknown;

type PartsArgument<Parts> = Record<never, never> extends Parts ? [parts?: Parts] : [parts: Parts];
