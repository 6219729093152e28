import { Readable } from "node:stream";
import { runInNewContext } from "node:vm";
import { Request } from "restest";
import { expect, test } from "vitest";
import { echo, serve } from "./support/servers.js";

test.each([
  ["a Set", new Set([1]), "[...value]"],
  ["a Set", runInNewContext("new Set([1])"), "[...value]"],
  ["a Map", Object.assign(new Map([[1, 2]]), { name: "a" }), "Object.fromEntries(value)"],
  ["a Blob", new Blob(["a"]), "await value.text()"],
  ["a File", new File(["a"], "a"), "FormData"],
  ["a RegExp", /a/, "value.source"],
  ["an Error", new TypeError("a"), "value.message"],
  ["a URLSearchParams", new URLSearchParams("a=1"), "Object.fromEntries(value)"],
  ["a FormData", new FormData(), "Object.fromEntries(value)"],
  ["a Headers", new Headers({ a: "1" }), "Object.fromEntries(value)"],
  ["a Uint8Array", new Uint8Array(1), 'Buffer.from(value).toString("base64")'],
  ["a Float32Array", new Float32Array(1), "[...value]"],
  ["an ArrayBuffer", new ArrayBuffer(1), "base64"],
  ["a DataView", new DataView(new ArrayBuffer(1)), "value.buffer"],
  ["a Readable", Readable.from([]), "Read it"],
  ["a ReadableStream", new ReadableStream(), "Read it"],
  ["an AsyncGenerator", (async function* () {})(), "Read it"],
  ["a Generator", (function* () {})(), "[...value]"],
  ["a Map Iterator", new Map().keys(), "[...value]"],
  ["a WeakMap", new WeakMap(), "plain object"],
  ["a WeakRef", new WeakRef({}), "plain object"],
  ["a Response", new Response(), "plain object"],
  ["a Promise", Promise.resolve(), "`await`"],
])("%s is refused in a JSON body, with its place and what to write (%#)", (kind, value, advice) => {
  const nested = () => Request.post("").withBody({ before: { a: [{}] }, users: [{}, { "the tags": value }] });
  expect(nested).toThrow(TypeError);
  expect(nested).toThrow(`A JSON body cannot hold ${kind}, which is at $.users[1]["the tags"]. `);
  expect(nested).toThrow(advice);
  expect(() => Request.post("").withJson(value)).toThrow(`A JSON body cannot be ${kind}. `);
  expect(() => Request.graphql("{ a }", { ids: value })).toThrow(`${kind}, which is at $.variables.ids. `);
});

test("what a toJSON gives is checked too", () => {
  expect(() => Request.post("").withBody({ a: { toJSON: () => ({ b: new Set() }) } })).toThrow("at $.a.b.");
});

test.each([
  ["a Date", new Date(0)],
  ["a URL", new URL("http://localhost/")],
  ["a Buffer", Buffer.from("a")],
  ["a Set with a toJSON", Object.assign(new Set([1]), { toJSON: () => [1] })],
  ["an error with fields", Object.assign(new Error("a"), { code: 1 })],
  ["an instance with no fields", new (class Empty {})()],
  ["an iterable with fields", { items: [1], *[Symbol.iterator]() {} }],
  ["an object with a built-in's tag", { name: "a", [Symbol.toStringTag]: "File" }],
  ["an object with no prototype", Object.create(null)],
  ["a boxed value", [Object(1), Object(""), Object(true)]],
  ["a method or an undefined field", { method() {}, missing: undefined }],
  ["a number that is not finite", [Number.NaN, Infinity]],
])("%s is written as JSON.stringify writes it", async (_name, value) => {
  const { body } = await (await serve(echo)).post("", { value });
  expect(body.body).toBe(JSON.stringify({ value }));
});
