// Seeded properties for what an edit may accept, and for how long what is written holds.
import fc from "fast-check";
import { match } from "restest";
import { describe, expect, test } from "vitest";
import { sharedUpdate, sourceOf } from "./support/cases.js";

const SEED = Number(process.env.SEED ?? 20261221);
const DAY = 86_400_000;
const draw = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns });
const updated = sharedUpdate();

describe("for a pattern of literals whose values vary, within a run or between runs", () => {
  const scalar = fc.constantFrom(1, 2, "a", "b", true, null);
  const field = fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 2 }));
  const object = fc.dictionary(fc.constantFrom("x", "y", "z"), field, { minLength: 1, noNullPrototype: true });
  const changed = (value) =>
    object.map((other) => ({ ...value, ...Object.fromEntries(Object.entries(other).slice(0, 1)) }));
  const drawn = object.chain((written) => {
    const values = fc.array(fc.oneof(changed(written), changed(written), object), { minLength: 1, maxLength: 2 });
    return fc.record({ written: fc.constant(written), runs: fc.array(values, { minLength: 1, maxLength: 2 }) });
  });
  const cases = draw(drawn, 150).map(({ written, runs }) => ({ written, runs, pattern: sourceOf(written) }));
  const result = updated(cases);
  const edited = () => cases.map((one) => ({ ...one, ...result.of(one) })).filter((one) => one.after !== one.pattern);
  const about = ({ pattern, after, runs }) => `${pattern} → ${after} for ${sourceOf(runs)}`;

  test("no literal becomes a type or gets an alternative", () => {
    expect(edited().length).toBeGreaterThan(30);
    for (const one of edited()) {
      const [last] = one.runs.at(-1);
      const stated = Object.keys(one.written).filter((key) => key in last && !Array.isArray(last[key]));
      for (const key of stated) {
        const others = [1, 2, 3, "a", "b", "c", true, false, null].filter((value) => value !== last[key]);
        const accepted = others.filter((value) => match(one.after).test({ ...last, [key]: value }));
        expect(accepted, about(one)).toEqual([]);
      }
    }
  });

  test("no edit lets {} pass unless a test saw it", () => {
    const sawEmpty = ({ runs }) => runs.flat().some((value) => Object.keys(value).length === 0);
    for (const one of edited().filter((one) => !sawEmpty(one)))
      expect(match(one.after).test({}), about(one)).toBe(false);
  });

  test("a pattern whose fields differ between runs is not edited", () => {
    const keysIn = (values) => [...new Set(values.flatMap(Object.keys))].sort();
    for (const one of edited().filter(({ runs }) => runs[0].length === 1 && runs.at(-1).length === 1)) {
      expect(keysIn(one.runs.at(-1)), about(one)).toEqual(keysIn(one.runs[0]));
    }
  });

  test("an edit that still accepts the old value, and so accepts more, says that", () => {
    const looser = edited().filter(({ after, written }) => match(after).test(written));
    expect(looser.length).toBeGreaterThan(0);
    for (const one of looser) expect(one.notes, about(one)).toContain("Accepts more than before");
  });
});

describe("a filled pattern", () => {
  // Each makes a field for a world: the one in which the command runs, or a later one with another server.
  const hex = (world, length) => `${world.serial}f`.padEnd(length, "7a");
  const date = (world, days) => new Date(world.now + days * DAY);
  const FIELDS = {
    id: (world) => world.serial,
    ownerId: (world) => String(world.serial + 1),
    _id: (world) => hex(world, 24),
    trace: (world) => `01ARZ3NDEKTSV4RRFF${world.serial}`.padEnd(26, "A"),
    customer: (world) => `cus_Nffr${world.serial}FeUf`,
    self: (world) => `http://127.0.0.1:${world.port}/orders/${world.serial}?expand=all`,
    listens: (world) => `on localhost:${world.port}`,
    note: (world) => `Paid on ${date(world, 0).toISOString().slice(0, 10)}`,
    sent: (world) => `Sent ${date(world, 0).toLocaleDateString("en-US", { dateStyle: "full" })}`,
    due: (world) => date(world, 30).toISOString().slice(0, 10),
    expires: (world) => Math.floor(date(world, 30).getTime() / 1000),
    page: (world) => `<title>Orders</title>${`<p>${world.serial}</p>`.repeat(40)}`,
    order: (world) => ({ id: world.serial, title: `Order ${world.serial}` }),
    state: () => "paid",
    total: () => 1250,
    isGift: () => false,
  };
  const today = { serial: 5, port: 41234, now: Date.now() };
  const later = [1, 45, 400].map((days) => ({ serial: 77 * days, port: 3000 + days, now: today.now + days * DAY }));
  const keys = fc.uniqueArray(fc.constantFrom(...Object.keys(FIELDS)), { minLength: 1, maxLength: 5 });
  const AROUND = [(row) => row, (row) => ({ data: [row] }), (row) => ({ data: Array(6).fill(row) })];
  const cases = draw(fc.tuple(keys, fc.constantFrom(...AROUND)), 60).map(([names, around]) => {
    const rowIn = (world) => Object.fromEntries(names.map((name) => [name, FIELDS[name](world)]));
    return { pattern: "todo!()", value: around(rowIn(today)), names, around, rowIn };
  });
  const result = updated(cases);

  test("holds on later days, and on other servers", () => {
    for (const one of cases) {
      const pattern = match(result.of(one).after);
      for (const world of later) expect(pattern.ensure(one.around(one.rowIn(world))).error).toBeUndefined();
    }
  });

  test("refuses a field that is empty, null or missing, and an empty list", () => {
    for (const one of cases) {
      const { after } = result.of(one);
      const faultyRows = one.names.flatMap((name) =>
        ["", null, undefined].map((fault) => ({ ...one.rowIn(today), [name]: fault })),
      );
      const faults = [{}, { data: [] }, ...faultyRows.map(one.around)];
      expect(faults.filter(match(after).test), after).toEqual([]);
    }
  });
});
