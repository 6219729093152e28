import { expect, test } from "vitest";
import { COMPILERS, compile, SAME, typedProject } from "../support/compile.js";

const SOURCE = `${SAME} import { match, patterns } from "restest";
import { type Contract, jsonSchema, loadContract } from "restest/openapi";

interface User { id: number | bigint; name?: string; role: "admin" | "guest" }
interface Words { SimpleUser: User; AB_1: string; String_: number; _2fa: boolean }
interface components {
  schemas: { "simple-user": User; "io.k8s.api_v1.Pod": { ip: string }; string: number; "2fa": boolean; email: User };
}

const words = loadContract<Words>("api.yaml");
same<{ id: number | bigint; role: "admin" | "guest" }>()(words.match("SimpleUser { id, role, .. }")(0));
same<{ a: string; b: number; c: boolean }>()(words.match("[a @ AB_1, b @ String_, c @ _2fa]")(0));
same<{ users: User[] }>()(patterns({ U: words.schemas.SimpleUser })("users as Vec<U>")(0));

const names = loadContract<components["schemas"]>(new URL("file:///api.yaml"), { undocumented: { fields: "fail" } });
same<{ ip: string; s: string; n: number }>()(names.match("[IoK8sApiV1Pod { ip }, s @ String, n @ String_]")(0));
same<{ id: number | bigint }>()(names.match("Email { id, .. }")(0));
same<"SimpleUser" | "IoK8sApiV1Pod" | "String_" | "_2fa" | "Email">()(null! as keyof typeof names.schemas);

const untyped: Contract = loadContract({} as unknown);
same<unknown>()(untyped.match("User { id, .. }")(0).id);
same<{ user: User }>()(match("user as $user", { user: jsonSchema<User>({}) })(0));
// @ts-expect-error: the document has no such schema.
words.schemas.Nobody;
`;

test("a contract's schemas type the bindings, by words or by the document's names", () => {
  const folder = typedProject();
  for (const compiler of COMPILERS) expect(compile(folder, compiler, { "contract.mts": SOURCE })).toEqual([]);
});
