// Compiled by usage.test.js against the packed package, and never run. A comment after a line is the error it must get.
import { type } from "arktype";
import {
  assertBodyMatches,
  type Bindings,
  Context,
  ensureBodyMatches,
  type Match,
  match,
  type Pattern,
  patterns,
  stub,
  variants,
} from "restest";
import * as v from "valibot";
import { z } from "zod";

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<Want>(): <Got>(got: Got & (Equal<Got, Want> extends true ? unknown : { wanted: Want })) => void;
type Loose = Record<string, unknown>;

declare const body: unknown;
declare const text: string;
const api = new Context();
const user = match("User { id @ Uuid, age? @ u8, .. }");
type User = { id: string; age: number | undefined };

// The record flows through every call that takes a pattern.
same<User>()(null as unknown as Bindings<typeof user>);
same<User>()(assertBodyMatches(body, user));
same<User>()(await api.get("a").expect(match`200..300`, user));
same<{ id: string }>()(await api.get("a").expect(200, match("{ id @ Uuid }")));
same<{ id: string }>()(await api.get("a").expect(200, match<{ id: string }>`{ id @ Uuid }`));
same<{ status: number }>()(await api.get("a").expectResponse(match("{ status @ u16 }")));
same<User>()(await (await api.events("a")).until(user));
const payments = await stub();
same<User>()(await payments.expect(user));
payments.on(match("{ body: { amount @ u32 } }"), ({ amount }, { path }) => ({ body: [amount + 1, path.length] }));
payments.on(user, async () => "hang-up" as const, { times: 1 });
payments.on(user, { code: 200 }); // error: 'code' does not exist in type
for (const result of [user.ensure(body), ensureBodyMatches(body, user), await api.get("a").ensure(200, user)]) {
  if (result.ok) same<User>()(result.value);
}
same<{ id: string[]; age: (number | undefined)[] }>()(match("Vec<$user>", { user })(body));
same<unknown>()(await api.get("a").expectStatus(200, user));
user(body).name; // error: Property 'name' does not exist on type '{
match("_")(body).id; // error: Property 'id' does not exist on type '{}'

// The tag is loose, and what is expected of it claims nothing.
same<Loose>()(match`{ id: ${user} }`(body));
const { id } = await api.get("a").expect(200, match`{ id }`);
same<unknown>()(id);
export const claimed: Pattern<User> = match`{ id }`; // error: is not assignable to type 'Pattern<User>'
export const widened: Pattern[] = [user, match("_"), match`_`];

// So is text that is no literal, and a `match` whose names the types do not list.
same<Loose>()(match(text)(body));
same<Loose>()(match(`{ id: ${text} }`)(body));
same<Loose>()(match(JSON.parse(text))(body));
same<Loose>()(patterns({} as Loose)("x")(body));
same<Loose>()(patterns({} as object)("x")(body));
const anyMatch: Match = patterns({ User: z.object({}) });
same<Loose>()(anyMatch("x")(body));
same<Loose>()(anyMatch.extend({ A: 1 })("x")(body));
same<{ x: unknown }>()(patterns({})("x")(body));
same<{ x: unknown }>()(patterns({ Id: text })("x @ Id")(body));
same<{ x: unknown }>()(patterns({ E: variants({} as { tag?: string }) })("x @ E::A")(body));
same<{ x: number } | { y: string }>()(match(text ? "x @ u8" : "y @ String")(body));
const forward = <Text extends string>(given: Text) => match(given);
same<{ x: number }>()(forward("x @ u8")(body));

// Holes.
interface Holes {
  n: number;
}
type Json = string | number | null | Json[] | { [key: string]: Json };
same<{ x: number }>()(match("x @ $n", { n: 1 } as Holes)(body));
same<{ x: [1, "a"] }>()(match("x @ $pair", { pair: [1, "a"] })(body));
same<{ x: unknown }>()(match("[$json, x]", { json: 1 as Json })(body));
same<{ x: unknown }>()(match("x @ $object", { object: {} as object })(body));
same<Loose>()(match("$some", { some: [user, user] as (typeof user)[] })(body));
same<{ x: string }>()(match("x @ $isText", { isText: (value) => typeof value === "string" })(body));
match("{ n @ u8 } if $isEven", { isEven: ({ n }) => n % 2 === 0 });
match`[${(value) => value === 1}, ${(n: number) => n > 0}, ${body}]`;
enum Role {
  Admin = "admin",
}
const admin = { role: Role.Admin } as const;
same<{ x: { role: Role.Admin } }>()(match('x @ ($admin & { role: "admin" })', { admin })(body));

// `typed`.
same<{ id: string }>()(match`{ id, name }`.typed({ id: String })(body));
const refined = match("[a, b, c, d, e, f @ u64, g @ u8]").typed({
  a: z.string().transform(Number),
  b: v.pipe(
    v.string(),
    v.transform((digits) => BigInt(digits)),
  ),
  c: type("string.date.parse"),
  d: user,
  e: /a/,
  f: Number,
  g: (n) => n > 0,
});
same<{ a: number; b: bigint; c: Date; d: unknown; e: string; f: number; g: number }>()(refined(body));
same<{ id: string; age: 7 }>()(user.typed({ age: 7 })(body));
user.typed({ idd: String }); // error: The pattern does not bind `idd`

// Syntax errors.
match(""); // error: Expected a pattern, but the pattern ends
match("{ id name }"); // error: Expected `,` or `}`, but found `name`
match("User < id }"); // error: Expected `,` or `>`, but found `}`
match("[1, 2"); // error: Expected `,` or `]`, but the pattern ends
match("{ id: }"); // error: Expected a pattern, but found `}`
match("{ 'id' }"); // error: Expected `:` after the key, but found `}`
match("{ [a] }"); // error: Expected a field's name, `..` or `}`, but found `[`
match("{ .., id }"); // error: Expected `}` after `..`, but found `id`
match("{ id, ... }"); // error: Unexpected `...`
match("{ content-type: _ }"); // error: A key with a dash goes in quotes
match("{ id = 1 }"); // error: Unexpected `=`
match("1 2"); // error: Expected the end of the pattern, but found a number
match("x as 1"); // error: Expected a type or a hole after `as`, but found a number
match("x if y"); // error: Expected a hole with a function after `if`, but found `y`
match("E::"); // error: Expected a name after `::`, but the pattern ends
match("1..="); // error: Expected the end of the range, but the pattern ends
match("{ a: .. }"); // error: `..` stands only among fields or elements
match("[$]"); // error: Expected a name after `$`
match("{ a: 'b }"); // error: This string is never closed
match("'\\d'"); // error: is not an escape
match("/a"); // error: This regex is never closed
match("_ /* a"); // error: This comment is never closed

// No `any` gets through a schema, at any depth.
const withAny = z.object({ grid: z.array(z.array(z.any())), meta: z.record(z.string(), z.any()), at: z.date() });
same<{ x: { grid: unknown[][]; meta: { [key: string]: unknown }; at: Date } }>()(
  match("x as $withAny", { withAny })(body),
);
same<{ nick: string }>()(patterns({ U: z.object({ nick: z.string().nullish() }) })("U { nick @ Some(_) }")(body));

// `expectResponse` types what a pattern in the call form binds.
same<{ status: number; etag: string }>()(await api.get("").expectResponse(match("{ status, headers: { etag } }")));
same<{ a: string[]; b: string[] }>()(
  await api.poll("").expectResponse(match(`{ headers: { "set-cookie": a }, trailers: { "Set-Cookie": b } }`)),
);
same<{ etag: string | undefined; location: string; next: string }>()(
  await api.get("").expectResponse(match("{ headers: { etag? }, location, links: { next } }")),
);
same<{ value: string; maxAge: number; secure: boolean; url: string; bytes: Uint8Array }>()(
  await api
    .get("")
    .expectResponse(match("{ setCookies: { sid: { value, maxAge, secure } }, request: { url }, bytes }")),
);
same<{ id: unknown; n: number; text: string }>()(
  await api.get("").expectResponse(match("{ body: { id, n @ u8, k: $k }, text }", { k: 1 })),
);
const ensuredResponse = await api.get("").ensureResponse(patterns({ Tag: "String" })("{ cookies: { sid }, url: Tag }"));
if (ensuredResponse.ok) same<{ sid: string }>()(ensuredResponse.value);
same<{ status: unknown }>()(await api.get("").expect(200, match("{ status }")));
same<User>()(await api.get("").expectResponse(user));
same<Loose>()(await api.get("").expectResponse(match`{ status }`));
same<{ etag: string }>()(await api.get("").expectResponse(match<{ etag: string }>`{ headers: { etag } }`));

api.withMiddleware(async (request, next) => {
  same<string>()(request.url);
  const response = await next({ ...request, headers: { ...request.headers, n: 1 }, body: "text" });
  return response.status === 429 ? next(request) : response;
});
api.withMiddleware(async (request, next) => void next(request)); // error: is not assignable
same<User>()(await api.get("").withQuery({ a: null }).withHeaders({ b: 1 }).expect(200, user));
same<{ id: unknown; todo: unknown; n: number }>()(match("{ id @ todo!(), todo, a: !todo!() | 1, n @ u8 }")(0));
