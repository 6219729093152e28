import { match, Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf, firstFrame } from "./support/outcomes.js";
import { echo, serve } from "./support/servers.js";

const FORM = "application/x-www-form-urlencoded";
const FIELDS = { name: "Ada L&é", tags: ["a", "b"], user: { id: 2n ** 60n }, at: new Date(0), none: null };
const WRITTEN = "name=Ada%20L%26%C3%A9&tags=a&tags=b&user[id]=1152921504606846976&at=1970-01-01T00%3A00%3A00.000Z";

const sentAs = (type, body) => match`{ headers: { "content-type": ${type}, .. }, body: ${body}, .. }`;

describe("withForm", () => {
  test("writes a body as withQuery writes a query", async () => {
    const api = (await serve(echo)).withHeader("content-type", "application/json");
    await api.post("").withForm(FIELDS).expect(200, sentAs(FORM, WRITTEN));
    await api
      .run(Request.put("").withForm(new URLSearchParams("a=1&b=2&a=3")))
      .expect(200, sentAs(FORM, "a=1&b=2&a=3"));
    expect((await api.get("").withQuery(FIELDS)).body.url).toBe(`/?${WRITTEN}`);
  });

  test("refuses what a form cannot hold", () => {
    expect(() => Request.post("").withForm("a=1")).toThrow("A form must be an object or URLSearchParams");
    expect(() => Request.post("").withForm({ user: { photo: new Blob([]) } })).toThrow('The form field "user[photo]"');
  });
});

describe("an object under the content type of a form", () => {
  test("is sent as that form, wherever the header is set", async () => {
    const api = await serve(echo);
    const withCharset = "Application/X-WWW-Form-Urlencoded; charset=utf-8";
    await api.post("", FIELDS).withHeader("Content-Type", FORM).expect(200, sentAs(FORM, WRITTEN));
    await api.withHeader("content-type", withCharset).post("", FIELDS).expect(200, sentAs(withCharset, WRITTEN));
    const multipart = api.post("", { user: { id: 7 } }).withHeader("content-type", "multipart/form-data");
    await multipart.expect(200, sentAs(/^multipart\/form-data; ?boundary=/, /name="user\[id\]"\r\n\r\n7\r\n/));
  });

  test("is a form to a middleware too", async () => {
    const signing = (request, next) => next({ ...request, headers: { ...request.headers, saw: String(request.body) } });
    const api = (await serve(echo)).withMiddleware(signing).withHeader("content-type", FORM);
    await api.post("", { a: 1 }).expect(200, match`{ headers: { saw: "a=1", .. }, body: "a=1", .. }`);
  });

  test("stays JSON with withJson, or where the request overrides the type", async () => {
    const api = (await serve(echo)).withHeader("content-type", FORM);
    await api.post("").withJson({ a: 1 }).expect(200, sentAs(FORM, '{"a":1}'));
    await api.post("", { a: 1 }).withHeader("content-type", "text/xml").expect(200, sentAs("text/xml", '{"a":1}'));
  });

  test.each([FORM, "multipart/form-data"])("cannot hold a Buffer, whose JSON would go into %s", async (type) => {
    const api = (await serve(echo)).withHeader("content-type", type);
    await expect(api.post("", { file: Buffer.from("hi") })).rejects.toThrow("For a file, use a FormData");
  });

  test("cannot be an array", async () => {
    const error = await failureOf((await serve(echo)).post("", [1]).withHeader("content-type", FORM).expect(200));
    expect(error.message).toContain("must be an object or text, but is an array");
    expect(firstFrame(error)).toContain("forms.test.js");
  });
});
