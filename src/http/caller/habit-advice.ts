// What to write in place of the names of supertest, axios, Express, fetch and Playwright.

const FORM_ADVICE = "Make the body a FormData: form.append(name, value), and then post(path, form).";
const CONTEXT_SETTINGS = [
  "withCookies",
  "withRedirects",
  "withConnection",
  "withDispatcher",
  "withBodyLimit",
  "withSecrets",
  "withMiddleware",
  "withContract",
  "withoutContract",
  "withHost",
  "withPort",
  "withBasePath",
];

export const HEADER_CHECK_ADVICE =
  'To check headers, write expectResponse(match`{ status: 200, headers: { "content-type": /json/ } }`).';

export const TEXT_CHECK_ADVICE =
  "To check the body's text, write expectResponse(match`{ status: 200, text: ${expected} }`).";

export const CALLBACK_ADVICE =
  "In place of a callback, await the assertion. To test the body with a function, put it in a hole: match`${check}`.";

const SETTING_METHODS = {
  set: "Write withHeader(name, value), or withHeaders({ … }).",
  query: "Write withQuery({ … }).",
  auth: "Write withBasicAuth(user, password), or withBearer(token).",
  timeout: "Write withTimeout(milliseconds).",
};

export const REQUEST_METHODS = {
  ...SETTING_METHODS,
  send: "Write withBody(body), or give the body with the path: api.post(path, body).",
  attach: FORM_ADVICE,
  field: FORM_ADVICE,
  type: 'Write withHeader("content-type", type). For a form, write withForm({ … }).',
  accept: 'Write withHeader("accept", type).',
  redirects: "Write api.withRedirects(max).get(path).",
  ...Object.fromEntries(
    CONTEXT_SETTINGS.map((name) => [name, `That is a setting of the context: api.${name}(…).get(path).`]),
  ),
};

export const RUN_METHODS = {
  ...REQUEST_METHODS,
  end: "Await it instead: const response = await api.get(path).",
  json: "Write (await api.get(path)).body, or await api.get(path).expectStatus(200).",
};

export const CONTEXT_METHODS = {
  ...SETTING_METHODS,
  del: "Write delete(path).",
  use: "Write withMiddleware((request, next) => next(request)), which returns a new context.",
};

/** The names that set a part of a request: a run's own, and supertest's. */
const REQUEST_SETTERS = [
  ...["withHeader", "withHeaders", "withQuery", "withBearer", "withBasicAuth", "withTimeout", "withBody", "withJson"],
  ...["withForm", "withContext", "set", "query", "auth", "send"],
];

export const POLL_METHODS = adviceFor(
  REQUEST_SETTERS,
  "Give it a Request, as in api.poll(Request.get(path).withQuery({ … })).",
);

/** For the promise that an `expect…` returns. */
export const CHAINED_METHODS = {
  ...adviceFor(
    ["expect", "expectStatus", "expectResponse"],
    `Assertions do not chain. Write one expect(status, pattern). ${HEADER_CHECK_ADVICE}`,
  ),
  ...adviceFor(REQUEST_SETTERS, "The assertion comes last, as in api.get(path).withQuery({ … }).expect(200)."),
  end: "An assertion has no end(). Await it instead: await api.get(path).expect(200).",
};

export const EXPRESS_MIDDLEWARE_ADVICE =
  "A middleware takes (request, next), and not Express's three arguments. " +
  "Write (request, next) => next(request), which resolves to the response.";

export const HEADERS_OBJECT_ADVICE =
  'In a middleware, headers are a plain object with lower-case names. Read one as headers["x-name"], ' +
  'and set one with next({ ...request, headers: { ...request.headers, "x-name": value } }).';

function adviceFor(names: readonly string[], advice: string): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, advice]));
}
