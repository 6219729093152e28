// The rule of docs/credentials.md, for reports and for the files that `restest update` writes.
import { inspect } from "node:util";
import fc from "fast-check";
import { match, patternOf } from "restest";
import { expect, test, vi } from "vitest";
import { failureOf } from "../http/support/outcomes.js";
import { sendJson, serve } from "../http/support/servers.js";
import { IMPORTS, projectWith } from "../update/support/project.js";

const NAMES = ["password", "client_secret", "X-Api-Key", "sessionId", "signing_key", "otp", "recovery_codes"];
const SHAPES = [
  (text) => `sk_live_${text}`,
  (text) => `ghp_${text}`,
  (text) => `Bearer ${text}`,
  (text) => `eyJhbGciOiJIUzI1NiJ9.e30.${text}`,
  (text) => `-----BEGIN PRIVATE KEY-----\n${text}\n-----END PRIVATE KEY-----`,
  (text) => `https://hooks.example.com/services/T01/B02/${text}`,
  (text) => `https://example.com/file?sig=${text}`,
];
const WRAPPERS = [(value) => value, (value) => ({ data: value }), (value) => ({ rows: [value] })];

// Each is new to the process, so that the memory cannot hide what the other two ways have missed.
const secret = fc.noShrink(fc.noBias(fc.stringMatching(/^[A-Z]\d[A-Za-z\d]{18}$/)));
const wrapper = fc.constantFrom(...WRAPPERS);
const byName = fc.constantFrom(...NAMES).chain((name) =>
  fc.constantFrom(
    (text) => ({ [name]: text }),
    (text) => ({ [name]: `cats do have ${text}` }),
    (text) => ({ [name]: [text], next: `/to/${text}` }),
    (text) => ({ value: text, name }),
    (text) => ({ link: `/in?${name}=${text}` }),
    (text) => ({ webhook_url: `http://localhost/in/${text}` }),
  ),
);
const byShape = fc.constantFrom(...SHAPES).map((shape) => (text) => ({ note: shape(text) }));
const holding = fc
  .tuple(secret, fc.oneof(byName, byShape), wrapper)
  .map(([text, hold, wrap]) => ({ text, body: { ...wrap(hold(text)), title: "Dune" } }));
const repeating = fc
  .tuple(secret, fc.constantFrom("", "/to/", "it was "), wrapper)
  .map(([text, lead, wrap]) => ({ text, body: { ...wrap({ seen: lead + text }), title: "Dune" } }));

/** A server that answers with what the test last put in `next`. */
async function scripted() {
  const next = { body: {}, headers: {} };
  const api = await serve((request, response) => {
    request.resume();
    sendJson(response.setHeaders(new Map(Object.entries(next.headers))), next.body);
  });
  const answer = (body, headers = {}) => Object.assign(next, { body, headers }) && api;
  return answer;
}

const VIEWS = [
  async (answer, body) => (await failureOf(answer(body).get("").expect(201))).message,
  async (answer, body) => (await failureOf(answer(body).get("").expect(200, match`{ id: 1, .. }`))).message,
  async (answer, body) => (await failureOf(answer(body).get("").expectResponse(match`{ body: [] }`))).message,
  async (answer, body) => (await failureOf(answer({}).post("", body).expect(201))).message,
  async (answer, body) => inspect(await answer(body).get("")),
  async (_, body) => match`{ id: 1, .. }`.ensure(body).error.message,
  async (_, body) => patternOf(body),
];
const view = fc.constantFrom(...VIEWS);

function expectHidden(text, shown) {
  // A report may cut a value short.
  expect(shown).not.toContain(text.slice(0, 8));
  expect(shown).toMatch(/\[redacted\]|String|…/);
}

test("a report hides a credential by its name or its shape", async () => {
  const answer = await scripted();
  const property = fc.asyncProperty(holding, view, async ({ text, body }, show) => {
    expectHidden(text, await show(answer, body));
  });
  await fc.assert(property, { seed: 1, numRuns: 250 });
});

test("a report shows a value until the process has met it as a credential", async () => {
  const answer = await scripted();
  const meeting = fc.constantFrom(
    (text) => answer({}).get("").withBearer(text),
    (text) => answer({}).get("").withBasicAuth("ada", text),
    (text) => answer({}).get("").withQuery({ api_key: text }),
    (text) => answer({}).withSecrets("x-tenant").get("").withHeader("x-tenant", text),
    (text) => answer({}).post("", { user: { password: text } }),
    (text) => answer({}).post("", new URLSearchParams({ password: text })),
    (text) => answer({ tokens: { access: text } }).get(""),
    (text) => answer({}, { "set-cookie": `visit=${text}; Path=/` }).get(""),
    (text) => match`{ access: accessToken }`({ access: text }),
    (text) => vi.stubEnv("SHOP_SECRET", text),
  );
  const property = fc.asyncProperty(repeating, meeting, view, async ({ text, body }, meet, show) => {
    expect(inspect(await answer(body).get(""))).toContain(text);
    await meet(text);
    expectHidden(text, await show(answer, body));
    expect(match`{ seen: "other" }`.ensure({ seen: text }).error.message).not.toContain(text);
  });
  await fc.assert(property, { seed: 2, numRuns: 100 }).finally(() => vi.unstubAllEnvs());
});

test("restest update writes no credential, and still writes what is beside it", async () => {
  const held = fc.sample(holding, { seed: 3, numRuns: 60 });
  const repeated = fc.sample(repeating, { seed: 4, numRuns: 15 });
  const check = (list, index) => `match\`todo!()\`(${list}[${index}].body);`;
  const project = projectWith({
    "cases.json": JSON.stringify({ held, repeated }),
    "a.mjs": [
      `${IMPORTS}import { readFileSync } from "node:fs";`,
      'const { held, repeated } = JSON.parse(readFileSync("cases.json", "utf8"));',
      ...held.map((_, index) => check("held", index)),
      "for (const { text } of repeated) match`{ token: bound }`({ token: text });",
      ...repeated.map((_, index) => check("repeated", index)),
    ].join("\n"),
  });

  const { stdout, stderr } = await project.update("a.mjs", { env: { RESTEST_REVEAL: "1" } });

  const written = project.read("a.mjs");
  expect(written.match(/title: "Dune"/g), stdout + stderr).toHaveLength(held.length + repeated.length);
  for (const { text } of [...held, ...repeated]) expect(written).not.toContain(text);
}, 30_000);
