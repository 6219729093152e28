// What the command writes for `todo!()`.
import { describe, expect, test } from "vitest";
import { onOneLine, updatedBeforeAll } from "./support/cases.js";

const UUID = "0b0e7c1e-6f3a-4c59-9d55-0d1f6f1c2a3b";
const daysAhead = (days) => new Date(Date.now() + days * 86_400_000);
const isoDate = (days) => daysAhead(days).toISOString().slice(0, 10);
const rows = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1, object: "user", n: index }));
const page = (head) => `<!doctype html><html>${head}<p>${"Lorem ipsum. ".repeat(30)}</p></html>`;
const raw = String.raw;

const FILLED = [
  { value: { a: [1, "x", null] }, after: '{ a: [1, "x", null] }' },
  { value: { born: "1815-12-10", plan_id: "basic" }, after: '{ born: "1815-12-10", plan_id: "basic" }' },
  { value: '`${x} \\ " */ \u2028', after: raw`"\u0060\u0024{x} \\ \" */ \u2028"` },
  { pattern: "{ a: todo!() }", value: {}, after: "{ a: absent }" },
  { pattern: "Vec<n @ todo!()>", value: [1, 2, null], after: "Vec<n @ (u32 | null)>" },
  { pattern: "Vec<null | todo!()>", value: [null, "a"], after: 'Vec<null | "a">' },
  { pattern: "url({ path: todo!(), .. })", value: "/a", after: 'url({ path: "/a", .. })' },

  { value: { id: 5, userId: 6, tag_ids: [7], paid: 5 }, after: "{ id: u32, userId: u32, tag_ids: [u32], paid: 5 }" },
  { pattern: "{ id @ todo!(), .. }", value: { id: 7 }, after: "{ id @ u32, .. }" },
  { value: { id: 5, number: "INV-0005", floor: "5" }, after: raw`{ id: u32, number: /^INV-\d+$/, floor: "5" }` },
  { value: { orderId: 5, text: "Order #5 made" }, after: raw`{ orderId: u32, text: /^Order #\d+ made$/ }` },
  { pattern: "{ no: todo!(), .. }", value: { id: 5, no: "A-005" }, after: raw`{ no: /^A-\d+$/, .. }` },
  { value: { uid: 3, id_user: 4, valid: 5 }, after: "{ uid: u32, id_user: u32, valid: 5 }" },
  { value: `ORD-${isoDate(0).slice(0, 4)}-00005`, after: raw`/^ORD-\d{4}[-/]\d+$/` },
  { value: ["cus_NffrFeUfNVxHib", "on_paymentSucceeded"], after: raw`[/^cus_\w+$/, "on_paymentSucceeded"]` },
  { value: [Number(isoDate(0).replaceAll("-", "")), 20_300_000], after: "[u32, 20300000]" },
  { value: { id: "17" }, after: raw`{ id: /^\d+$/ }` },
  { value: { id: "V1StGXR8_Z5j-dHi" }, after: '{ id: != "" }' },
  { value: { id: "cus_NffrFeUf" }, after: raw`{ id: /^cus_\w+$/ }` },
  { value: { customer: "cus_NffrFeUfNV2Hib" }, after: raw`{ customer: /^cus_\w+$/ }` },
  { value: "507f1f77bcf86cd799439011", after: raw`/^[\da-f]{24}$/` },
  { value: "01ARZ3NDEKTSV4RRFFQ69G5FAV", after: raw`/^[\dA-Z]{26}$/` },
  { value: "/orders/5/lines", after: raw`/^\/orders\/\d+\/lines$/` },
  { value: `/u/${UUID}`, after: raw`/^\/u\/[\da-fA-F-]{36}$/` },
  { value: { [UUID]: true }, after: "HashMap<String, true> & !HashMap<_, absent>" },
  { value: [UUID, "2020-01-01T00:00:00Z", isoDate(30), isoDate(-30)], after: "[Uuid, DateTime, IsoDate, IsoDate]" },
  { value: [daysAhead(30).getTime(), Math.floor(Date.now() / 1000)], after: "[u64, u64]" },
  { value: `Paid on ${isoDate(0)}`, after: raw`/^Paid on \d{4}-\d\d-\d\d$/` },
  { value: `Due ${daysAhead(9).toLocaleDateString("en-GB")}`, after: raw`/^Due \d\d?[./-]\d\d?[./-]\d{4}$/` },
  {
    value: "http://127.0.0.1:41234/users?page=2",
    after: 'url({ origin: String, path: "/users", query: { page: "2" }, .. })',
  },
  { value: "http://127.0.0.1:41234/reset?token=plum-tree-7", after: "url({ origin: String, .. })" },
  { value: "https://example.com/docs", after: '"https://example.com/docs"' },
  { value: page("<title>Shop</title><h1>Tea</h1>"), after: raw`/<title>Shop<\/title>/ & /<h1>Tea<\/h1>/` },
  { value: "sku,name\n".repeat(40), after: `/^${raw`sku,name\n`.repeat(6)}sku,na/` },

  { value: rows(100), after: 'each({ id: u32, object: "user", n: u32 })' },
  { value: [1, 2, 3, 5, 8, 13], after: "[1, 2, 3, 5, 8, 13]" },
  { values: [[], ["a"]], after: 'Vec<"a">' },
  { values: [{ ok: true }, { error: "busy" }], after: '{ ok: true } | { error: "busy" }' },

  { value: { token: "3f9a", password: 1234 }, after: "{ token: String, password: u32 }" },
  { value: { token: "9c7e5f1d22ab", next: "/to/9c7e5f1d22ab" }, after: "{ token: String, next: String }" },
  {
    value: ["Bearer abcdefgh", `sk_test_${"0".repeat(12)}`, "Basic support"],
    after: '[String, String, "Basic support"]',
  },
  {
    pattern: "multipart([{ body: todo!(), .. }])",
    value: '--b\r\ncontent-disposition: form-data; name="password"\r\n\r\nplum-7-orchard\r\n--b--',
    after: "multipart([{ body: String, .. }])",
  },
  { value: { n: 1, [`sk_test_${"0".repeat(12)}`]: 1 }, after: "{ n: 1, .. }" },
  { value: { seen: "as wintergreen" }, after: "{ seen: String }" },
].map((one) => ({ pattern: "todo!()", ...one }));

const WIDENED = [
  { runs: [[{ n: 1, s: "a", same: 1 }], [{ n: 2, s: "b", same: 1 }]], after: "{ n: u32, s: String, same: 1 }" },
  { runs: [[[1]], [[1, 1]]], after: "each(1)" },
  { runs: [[[]], [[1]], [[1, 2]]], after: "Vec<u32>" },
  { runs: [[{ 1: true }], [{ 2: false }]], after: "HashMap<String, bool> & !HashMap<_, absent>" },
].map((one) => ({ pattern: "todo!()", ...one }));

const WORD = `"${"x".repeat(30)}"`;
const LAID_OUT = [
  {
    pattern: "{ id: 1, address: todo!(), .. }",
    value: { id: 1, address: { city: "x".repeat(30), zip: "x".repeat(30) } },
    after: `{\n  id: 1,\n  address: { city: ${WORD}, zip: ${WORD} },\n  ..\n}`,
  },
  {
    pattern: "{ a: todo!(), b: todo!(), c: ${1} }",
    value: { a: "x".repeat(30), b: "x".repeat(30), c: 1 },
    after: `{\n  a: ${WORD},\n  b: ${WORD},\n  c: \${1},\n}`,
  },
  {
    pattern: "{\n  rows: todo!(),\n}",
    value: { rows: Array(9).fill({ a: "x".repeat(30), b: "x".repeat(30), c: "x".repeat(30) }) },
    after: `{\n  rows: each({\n    a: ${WORD},\n    b: ${WORD},\n    c: ${WORD},\n  }),\n}`,
  },
];

describe("todo!()", () => {
  const result = updatedBeforeAll([...FILLED, ...WIDENED, ...LAID_OUT]);

  test.each(FILLED)("becomes $after", (one) => {
    const { after, ...rest } = result.of(one);
    expect({ after: onOneLine(after), ...rest }).toEqual({ after: one.after, notes: "", left: undefined });
  });

  test.each(WIDENED)("becomes $after where values differ between runs, and the diff says so", (one) => {
    expect(result.of(one).after).toBe(one.after);
    expect(result.of(one).notes).toContain("Accepts more than before");
  });

  test.each(LAID_OUT)("in $pattern gets a line for each field, outermost first", (one) => {
    expect(result.of(one).after).toBe(one.after);
  });

  test("leaves tests that pass", () => {
    expect(result.status).toBe(0);
  });
});
