// All cases are in one suite, so that the command runs once. In their code, ⟦old⟹new⟧ marks what should change.
import { beforeAll, describe, expect, test } from "vitest";
import { listedFor, piecesOf, projectWith, suiteOf } from "./support/project.js";

const PREAMBLE = `
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { matchers } from "restest/matchers";
import { loadContract } from "restest/openapi";
const content = { "application/json": { schema: { type: "integer" } } };
const contract = loadContract({ openapi: "3.1.0", paths: { "/": { get: { responses: { 200: { description: "", content } } } } } });
appendFileSync("runs", "x");
const run = readFileSync("runs").length;
const named = patterns({ Id: "u8", User: "{ id: Id, .. }" });
const answering = (body, init) => Context.serve({ fetch: () => Response.json(body, init) });
const rejectionOf = (promise) => promise.then(() => assert.fail("it passed"), (error) => error);
const check = async (body, init, use) => { const api = await answering(body, init); try { return await use(api); } finally { await api.close(); } };
`;

/** A template whose text is taken as it stands, with ´ for a backtick and #{ for the start of a hole. */
const code = ({ raw: [text] }) => text.replaceAll("´", "`").replaceAll("#{", "${");

const MENDED = {
  "todo!() alone": code`match´⟦todo!()⟹{ a: [1, "x", null] }⟧´({ a: [1, "x", null] });`,
  "a bound todo!(), which carries on": code`assert.equal(match´{ id @ ⟦todo!()⟹7⟧, .. }´({ id: 7 }).id, 7);`,
  "todo!() for a missing field": code`match´{ a: ⟦todo!()⟹absent⟧ }´({});`,
  "todo!() for several kinds": code`match´Vec<n @ ⟦todo!()⟹(u32 | null)⟧>´([1, 2, null]);`,
  "todo!() in an alternative": code`match´Vec<null | ⟦todo!()⟹"a"⟧>´([null, "a"]);`,
  "todo!() in a nested pattern": code`const inner = match´{ n @ ⟦todo!()⟹3⟧ }´; assert.equal(match´[#{inner}]´([{ n: 3 }]).n, 3);`,
  "a pattern that failed both by itself and in a hole": code`const p = match´{ n: ⟦41⟹42⟧ }´; p({ n: 42 }); try { match´{ p: #{p} }´({ p: { n: 42 } }); } catch (error) { process.exitCode = 1; }`,
  "a literal": code`match´{ a: ⟦1⟹2⟧, /* b */ b: 0x10, c: #{5}, d: ⟦'x'⟹'y'⟧ }´({ a: 2, b: 16, c: 5, d: "y" });`,
  "a type": code`match´{ a: ⟦String⟹u32⟧, b: ⟦u8⟹u32⟧, c as ⟦bool⟹String⟧ }´({ a: 1, b: 300, c: "" });`,
  "a type after as, for several kinds": code`match´Vec<{ c ⟦as⟹@⟧ u8⟦⟹ | null⟧ }>´([{ c: 1 }, { c: null }]);`,
  "a container of another kind": code`match´{ a: ⟦{ b: 1 }⟹[2]⟧ }´({ a: [2] });`,
  "an added field": code`match´{ a: 1⟦⟹, "b-c": true⟧ }´({ a: 1, "b-c": true }); match´{⟦⟹ a: 1 ⟧}´({ a: 1 });`,
  "a removed field": code`match´{ ⟦a: 1, ⟹⟧b: 2⟦, c: /x/⟹⟧ }´({ b: 2 }); match´{ ⟦a: 1, ⟹⟧b, .. }´({ b: 2 }); match´[⟦1⟹⟧]´([]);`,
  "a renamed field": code`match´{ ⟦old⟹new⟧: 1 }´({ new: 1 });`,
  "fields on lines of their own": code`match´{
      a: 1, // stays⟦
      gone: 2,⟹⟧
      // about b
      b: 3, // stays too⟦⟹
      c: 4,⟧
    }´({ a: 1, b: 3, c: 4 });`,
  "a last line without a comma": code`match´{
      a: 1⟦⟹,⟧ // one⟦⟹
      b: 2⟧
    }´({ a: 1, b: 2 });`,
  "an inserted element": code`assert.equal(match´[⟦⟹0, ⟧1, x @ 2, ⟦⟹9, ⟧3]´([0, 1, 2, 9, 3]).x, 2);`,
  "a removed element": code`match´[1,⟦ 2,⟹⟧ (3..), 4]´([1, 3, 4]);`,
  "an element before ..": code`assert.deepEqual(match´[⟦⟹0, ⟧1, 2, rest @ ..]´([0, 1, 2, 3]).rest, [3]);`,
  "inside views": code`match´[json({ a: ⟦1⟹2⟧ }), len(⟦1⟹2⟧), url({ path: ⟦todo!()⟹"/a"⟧, .. })]´(['{"a":2}', "ab", "/a"]);`,
  "inside contains": code`match´contains({ id: #{2}, name: ⟦"x"⟹"b"⟧ })´([{ id: 1, name: "a" }, { id: 2, name: "b" }]);`,
  "inside unordered": code`match´unordered(2, 1⟦⟹, 3⟧)´([1, 2, 3]);`,
  "inside a variant and after a declared name": code`named´Ok(User { name: ⟦"a"⟹"b"⟧, .. })´({ Ok: { id: 1, name: "b" } });`,
  "a new alternative": code`match´"a" | "b"⟦⟹ | "c"⟧´("c"); match´{ t: "a" } | { t: "b" }⟦⟹ | { t: "c" }⟧´({ t: "c" });`,
  "several new alternatives": code`match´Vec<"a" | "b"⟦⟹ | "c" | "d"⟧>´(["a", "c", "d", "c"]);`,
  "a new alternative that changes again": code`match´"a" | "b"⟦⟹ | String⟧´("r" + run);`,
  "the closest alternative": code`match´{ t: "a", n: 1 } | { t: "b", n: ⟦2⟹3⟧ }´({ t: "b", n: 3 });`,
  "values that passed": code`const p = match´{ a: String⟦⟹ | null⟧, b⟦⟹?⟧: 1⟦⟹, c?: 2⟧ }´; p.test({ a: "", b: 1 }); p({ a: null, c: 2 });`,
  "a value that passed in a hole": code`const p = match´7⟦⟹ | 8⟧´; match´[#{p}]´([7]); p(8);`,
  "a value that passed under a name": code`const p = match´70⟦⟹ | 80⟧´; patterns({ P: p })´P´(70); p(80);`,
  "arrays of several lengths": code`const p = match´["a", ⟦⟹.., ⟧"z"]´; p(["a", "z"]); p(["a", "b", "z"]);`,
  "what differs in the second run": code`match´⟦todo!()⟹{ n: u32, s: String, same: 1, list: Vec<u32> }⟧´({ n: run, s: "r" + run, same: 1, list: Array(run).fill(1) });`,
  "a changed literal that changes again": code`match´{ n: ⟦0⟹u32⟧, kept: 1 }´({ n: run, kept: 1 });`,
  "a field that comes and goes": code`match´{ k: 1⟦⟹, odd?: true⟧ }´({ k: 1, odd: run % 2 === 1 || undefined });`,
  "keys that change": code`match´⟦todo!()⟹HashMap<String, bool>⟧´({ [run]: true });`,
  "ids and times, at once": code`match´⟦todo!()⟹[Uuid, DateTime, String, u64, IsoDate]⟧´([randomUUID(), "2020-01-01T00:00:00Z", "/u/0b0e7c1e-6f3a-4c59-9d55-0d1f6f1c2a3b", Math.floor(Date.now() / 1e6) * 1e3, new Date().toISOString().slice(0, 10)]);`,
  credentials: code`match´{ token: ⟦"old"⟹String⟧, x: ⟦todo!()⟹{ password: u32, link: String }⟧ }´({ token: "abc", x: { password: 1234, link: "/a?access_token=abcdefgh" } });`,
  "a credential that the value repeats": code`match´⟦todo!()⟹{ token: String, next: String }⟧´({ token: "9c7e5f1d22ab", next: "/to/9c7e5f1d22ab" });`,
  "credentials under harmless names": code`match´⟦todo!()⟹[String, String, String, String, "Basic support"]⟧´(["Bearer abcdefgh", "Basic YWRhOnB3", "-----BEGIN PRIVATE KEY-----", "sk_test_" + "0".repeat(12), "Basic support"]);`,
  "codes that let somebody in": code`match´⟦todo!()⟹{ otp: u32, sessionId: String, backup_codes: [String] }⟧´({ otp: 1, sessionId: "a", backup_codes: ["b"] });`,
  "a credential from the environment": code`match´⟦todo!()⟹{ seen: String }⟧´({ seen: "as " + process.env.SHOP_API_KEY });`,
  "todo!() for a response": code`await check({ a: 1 }, { status: 201 }, (api) => api.get("/").expectResponse(match´⟦todo!()⟹{ status: 201, body: { a: 1 } }⟧´));`,
  "todo!() for a status": code`await check(1, { status: 404 }, (api) => api.get("/").expectResponse(match´{ status: ⟦todo!()⟹404⟧ }´));`,
  "a credential that is echoed": code`await check({ echo: "s3cr3t-5f1d9c7e" }, {}, (api) => api.withBearer("s3cr3t-5f1d9c7e").get("/").expect(200, match´⟦todo!()⟹{ echo: String }⟧´));`,
  "a whole response": code`await check({ a: 1 }, {}, (api) => api.get("/").expectResponse(match´{ status: 200, headers: { "Content-Type": ⟦"x"⟹"application/json"⟧ }, body: ⟦todo!()⟹{ a: 1 }⟧ }´));`,
  "a pattern in the place of a schema": code`assert.equal(await check(8, {}, (api) => api.get("/").expectStatus(200, match´⟦88⟹8⟧´)), 8);`,
  "a pattern under a contract that holds": code`await check(6, {}, (api) => api.withContract(contract).get("/").expect(200, contract.match´⟦66⟹6⟧´));`,
  "a stream's next message": code`const api = await Context.serve({ fetch: () => new Response("9\n") }); assert.equal((await (await api.lines("/")).expect(match´n @ ⟦99⟹9⟧´)).n, 9); await api.close();`,
  "a poll's last try": code`await check({ a: 1 }, {}, (api) => api.poll("/", { timeout: 300 }).expect(200, match´{ a: ⟦0⟹1⟧ }´));`,
  toMatchPattern: code`assert(matchers.toMatchPattern.call({ isNot: false }, 5, match´⟦55⟹5⟧´).pass);`,
  "a pattern that is also expected to fail": code`const p = match´⟦"one"⟹"two"⟧´; p("two"); assert.throws(() => p("three"));`,
  "hostile text in a tag": code`match´⟦todo!()⟹"\u0060\u0024{x} \\ \" */ \u2028\ud800"⟧´("´#{x} \\ \" */ \u2028\ud800");`,
  "hostile text in double quotes": code`match("⟦todo!()⟹['a', \"\\u0060\\\\'\\\"\\n\"]⟧")(["a", "´\\'\"\n"]);`,
  "hostile text in single quotes": code`match('⟦todo!()⟹"\\\\\'\\""⟧')("\\'\"");`,
  "hostile text in backticks": code`match(´⟦todo!()⟹"\\u0060\\u0024{\\\\"⟧´)("´#{\\");`,
  "String.raw": code`match(String.raw´[/\d/, ⟦todo!()⟹"\\"⟧]´)(["1", "\\"]);`,
  "escapes before the edit": code`match("[\"\\n\", '\u{1F600}\x41', $id, ⟦1⟹2⟧]", { id: 1 })(["\n", "😀A", 1, 2]);`,
  "text that looks like a hole": code`match("[$id, ⟦todo!()⟹String⟧]", { id: 1 })([1, "$id"]);`,
  "equal texts on one line": code`match´[⟦todo!()⟹1⟧]´([1]); match´[⟦todo!()⟹2⟧]´([2]); match("[⟦todo!()⟹3⟧]")([3]); match("[⟦todo!()⟹4⟧]")([4]);`,
  "text that a function passes on": code`const holds = (text, value) => match(text)(value); holds("{ w: ⟦1⟹2⟧ }", { w: 2 });`,
};

const LEFT = {
  "a status": [
    code`await check({}, { status: 500 }, (api) => api.get("/").expect(200, match´{ s: todo!() }´));`,
    "status",
  ],
  "a status in a response": [
    code`await check(1, { status: 500 }, (api) => api.get("/").expectResponse(match´{ body: 2, status: 200 }´));`,
    "status",
  ],
  "a status pattern": [code`await check({}, { status: 500 }, (api) => api.get("/").expect(match´201´));`, "status"],
  "a server error": [
    code`await check(1, { status: 500 }, (api) => api.get("/").expectResponse(match´todo!()´));`,
    "server error",
  ],
  "several statuses": [
    code`for (const status of [200, 404]) await check(1, { status }, (api) => api.get("/").expectResponse(match´{ status: todo!() }´));`,
    "never widened",
  ],
  "the only field": [code`match´{ name: "Ada", .. }´({ error: "gone" });`, "nothing would be checked"],
  "the only header": [
    code`await check(1, {}, (api) => api.get("/").expectResponse(match´{ headers: { "x-frame-options": "DENY" } }´));`,
    "nothing would be checked",
  ],
  "the only element": [code`match´[1, ..]´([]);`, "nothing would be checked"],
  "an element that comes and goes": [code`for (const list of [[1], []]) match´[1]´(list);`, "nothing would be checked"],
  "a hole": [code`match´{ id: #{1}, name: todo!() }´({ id: 2, name: "" });`, "{1}: a hole"],
  "a nested pattern": [code`match´{ n: #{match´11´} }´({ n: 2 });`, "a hole"],
  "a missing field with a hole": [code`match´{ id: #{1} }´({});`, "a hole"],
  absent: [code`match´{ a: absent }´({ a: 1 });`, "`absent`"],
  "a contract": [
    code`await check("x", {}, (api) => api.withContract(contract).get("/").expect(200, match´111´));`,
    "a contract",
  ],
  None: [code`match´{ a: None }´({ a: 1 });`, "`None`"],
  "a negation": [code`match´{ a: != 1 }´({ a: 1 });`, "negation"],
  "todo!() under a negation": [code`match´!todo!()´(1);`, "negation"],
  "a declared name": [code`named´{ a: Id }´({ a: "x" });`, "declared name"],
  "a range": [code`match´1..5´(7);`, "a rule"],
  "a guard": [code`match´{ n, a: 1 } if #{({ n }) => n > 5}´({ n: 1, a: 2 });`, "guard"],
  "a missing binding": [code`match´{ id, a: 1 }´({ a: 1 });`, "lose this binding"],
  "a comment": [code`match´{ a: /* why */ 1 }´({});`, "lose this comment"],
  "an element that is not there": [code`match´contains({ name: "Ada", .. })´([{ name: "Bob" }]);`, "no element"],
  "todo!() that nothing reached": [code`match´Vec<todo!()>´([]);`, "no value reached"],
  "computed text": [code`match(["{ z", "1 }"].join(": "))({ z: 2 }); if (!run) match("{ z: 1 }");`, "not written out"],
  "assert.throws": [code`assert.throws(() => match´101´(0));`, "catches"],
  "assert.rejects": [
    code`await check(0, {}, async (api) => { const sent = api.get("/").expect(200, match´102´); await assert.rejects(sent); });`,
    "catches",
  ],
  "a pattern as a callback": [
    code`const p = match´110´; await assert.rejects(Promise.resolve(0).then(match´110´));`,
    "catches",
  ],
  "a catch clause": [
    code`const p = match´103´; let error; try { p(0); } catch (thrown) { error = thrown; } assert(error);`,
    "catches",
  ],
  "a helper that catches": [
    code`await check(0, {}, (api) => rejectionOf(api.get("/").expect(200, match´104´)));`,
    "catches",
  ],
};

const UNTOUCHED = {
  ensure: code`assert(!match´105´.ensure(0).ok); await check(0, {}, async (api) => assert(!(await api.get("/").ensure(200, match´106´)).ok));`,
  test: code`assert(!match´107´.test(0));`,
  ".not": code`assert(!matchers.toMatchPattern.call({ isNot: true }, 0, match´108´).pass);`,
  "a poll's early tries": code`let n = 0; const api = await Context.serve({ fetch: () => Response.json(++n) }); await api.poll("/", { interval: 1 }).expect(200, match´3´); assert.equal(n, 3); await api.close();`,
  "a stream's until": code`const api = await Context.serve({ fetch: () => new Response("1\n2\n", { headers: { "content-type": "application/x-ndjson" } }) }); assert.equal((await (await api.lines("/")).until(match´n @ 2´)).n, 2); await api.close();`,
  "a check in a hole's function": code`assert(!match´#{(value) => Boolean(match´109´(value))}´.test(0));`,
};

const side = (text, which) => text.replace(/⟦(.*?)⟹(.*?)⟧/gs, which);

function updating(pieces) {
  const outcome = {};
  beforeAll(async () => {
    const suite = suiteOf(
      pieces.map((piece) => side(piece, "$1")),
      PREAMBLE,
    );
    const project = projectWith({ "a.mjs": suite });
    Object.assign(
      outcome,
      await project.update("a.mjs", { env: { RESTEST_REVEAL: "1", SHOP_API_KEY: "wintergreen" } }),
    );
    outcome.suite = project.read("a.mjs");
    outcome.pieces = piecesOf(outcome.suite);
  }, 20_000);
  return outcome;
}

const numbered = (cases) => Object.entries(cases).map(([name, piece], index) => [name, piece, index]);

describe("mends", () => {
  const outcome = updating([...Object.values(MENDED), ...Object.values(UNTOUCHED)]);

  test.each(numbered({ ...MENDED, ...UNTOUCHED }))("%s", (_name, piece, index) => {
    expect(outcome.pieces[index], listedFor(index, outcome.suite, outcome.stdout)).toBe(side(piece, "$2"));
  });

  test("and leaves tests that pass, none of which failed on the way", () => {
    expect(outcome.stdout).not.toMatch(/^not ok|✖|Not mended/m);
    expect(outcome.status).toBe(0);
  });
});

describe("lists and does not mend", () => {
  const outcome = updating(Object.values(LEFT).map(([piece]) => piece));

  test.each(numbered(LEFT))("%s", (_name, [piece, reason], index) => {
    expect(outcome.pieces[index]).toBe(piece);
    expect(listedFor(index, outcome.suite, outcome.stdout)).toContain(reason);
  });

  test("and those that the tests do not catch go on failing", () => {
    const failing = Object.values(LEFT).filter(([, reason]) => reason !== "catches").length;
    expect(outcome.stdout.match(/(?<=fail )\d+$/gm).at(-1)).toBe(String(failing));
    expect(outcome.status).toBe(1);
  });
});

describe("what differs only in the second run is listed and not widened", () => {
  const cases = {
    "a part that was written by hand": [code`match´{ n: 1, a: ⟦todo!()⟹2⟧ }´({ n: run, a: 2 });`, "in the first run"],
    "a status that was just written": [
      code`await check(1, { status: run === 1 ? 201 : 409 }, (api) => api.get("/").expectResponse(match´{ status: ⟦todo!()⟹201⟧ }´));`,
      "never widened",
    ],
    "an expected status": [
      code`await check(1, { status: run === 1 ? 201 : 409 }, (api) => api.get("/").expect(201));`,
      "the status is wrong",
    ],
  };
  const outcome = updating(Object.values(cases).map(([piece]) => piece));

  test.each(numbered(cases))("%s", (_name, [piece, reason], index) => {
    expect(outcome.pieces[index]).toBe(side(piece, "$2"));
    expect(listedFor(index, outcome.suite, outcome.stdout)).toContain(reason);
    expect(outcome.status).toBe(1);
  });
});
