import { path } from "restest";
import { expect, test } from "vitest";

test("a hole is one encoded segment or query value", () => {
  expect(path`users/${"a/b?c#d%e f"}/posts?q=${"x&y=z+é"}`).toBe(
    "users/a%2Fb%3Fc%23d%25e%20f/posts?q=x%26y%3Dz%2B%C3%A9",
  );
  expect(path`${1}/${2n ** 64n}/${true}`).toBe("1/18446744073709551616/true");
  expect(path`${"http://elsewhere"}`).toBe("http%3A%2F%2Felsewhere");
});

test("written text is encoded only where HTTP needs it", () => {
  expect(path`a b/é/%2F/../x:y@z[0]?k=a,b`).toBe("a%20b/%C3%A9/%2F/../x:y@z[0]?k=a,b");
});

test("the call form appends segments", () => {
  expect(path("users", 7, "a/b")).toBe("users/7/a%2Fb");
  expect(path("/api/users/", 7)).toBe("/api/users/7");
  expect(path("users?full=1", 7)).toBe("users/7?full=1");
  expect(path("search?q=", "a&b")).toBe("search?q=a%26b");
  expect(path("users")).toBe("users");
});

test.each([[undefined], [null], [{}], [[1]], [Number.NaN], [Symbol("id")], [Promise.resolve(1)]])(
  "%o is refused",
  (value) => {
    expect(() => path`users/${value}`).toThrow(/^Value 1 of the path must be a string, a number/);
    expect(() => path("users", 1, value)).toThrow(/^Value 2 of the path/);
    expect(() => path`users?q=${value}`).toThrow(TypeError);
  },
);

test.each(["", ".", ".."])("the segment %j is refused, but not the query value", (value) => {
  expect(() => path`users/${value}`).toThrow(/would lead to another resource/);
  expect(() => path`${value}/posts`).toThrow(TypeError);
  expect(() => path`users/${value}?a=1`).toThrow(TypeError);
  expect(path`users?q=${value}`).toBe(`users?q=${value}`);
  expect(path`files/a${value}b`).toBe(`files/a${value}b`);
});

test("holes cannot make a dot segment together", () => {
  expect(() => path`files/${"."}${"."}`).toThrow(TypeError);
  expect(() => path`files/${""}.${""}`).toThrow(TypeError);
});

test("half a surrogate pair is refused by name", () => {
  expect(() => path`users/${"\ud800"}`).toThrow(/surrogate/);
});
