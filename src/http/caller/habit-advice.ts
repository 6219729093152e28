// What to write in place of the names of supertest, axios and Playwright.

const FORM_ADVICE = "Make the body a FormData: form.append(name, value), and then post(path, form).";
const CONTEXT_METHODS = [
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
];

export const HEADER_CHECK_ADVICE =
  'To check headers, write expectResponse(match`{ status: 200, headers: { "content-type": /json/ } }`).';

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
  type: 'Write withHeader("content-type", type). For a form, make the body a URLSearchParams.',
  accept: 'Write withHeader("accept", type).',
  redirects: "Write api.withRedirects(max).get(path).",
  ...Object.fromEntries(
    CONTEXT_METHODS.map((name) => [name, `That is a setting of the context: api.${name}(…).get(path).`]),
  ),
};

export const RUN_METHODS = {
  ...REQUEST_METHODS,
  end: "Await it instead: const response = await api.get(path).",
  json: "Write (await api.get(path)).body, or await api.get(path).expectStatus(200).",
};

/** For the promise that an `expect…` returns. */
export const CHAINED_METHODS = {
  expect: `Assertions do not chain. Write one expect(status, pattern). ${HEADER_CHECK_ADVICE}`,
  end: "An assertion has no end(). Await it instead: await api.get(path).expect(200).",
};
