import { expect, test } from "vitest";
import { collection, exploreSmall, object, passesOnSmall } from "./small-service.js";

const DIGIT = { type: "integer", minimum: 0, maximum: 9 };
const isDigit = (value) => Number.isInteger(value) && value >= 0 && value <= 9;

async function expectFound(serviceWith, expected, options) {
  const { findings } = await exploreSmall(serviceWith(true), options);
  expect(findings.map(({ kind, operation }) => `${kind} ${operation}`)).toEqual([expected]);
  const [{ test: pasted }] = findings;
  expect(await passesOnSmall(pasted, serviceWith(true)), pasted).toBe(false);
  expect(await passesOnSmall(pasted, serviceWith(false)), pasted).toBe(true);
}

test("a note says that `requests` is too low to break each rule", async () => {
  const body = object({ a: DIGIT, b: DIGIT, c: DIGIT, d: DIGIT });
  const answer = ({ body }) => [[..."abcd"].every((name) => isDigit(body?.[name])) ? 200 : 400];
  const notesWith = async (requests) => (await exploreSmall({ "POST /it": { body, answer } }, { requests })).notes;
  expect(await notesWith(10)).toEqual([{ operation: "POST /it", message: expect.stringContaining("Has more rules") }]);
  expect(await notesWith(30)).toEqual([]);
});

test("a rule is broken in an array's second element", async () => {
  const body = object({ doses: { type: "array", minItems: 1, items: object({ amount: DIGIT }) } });
  function answer(isFaulty, doses) {
    if (!Array.isArray(doses) || doses.length === 0) return [400];
    const checked = isFaulty ? doses.slice(0, 1) : doses;
    return [checked.every((dose) => isDigit(dose?.amount)) ? 200 : 400];
  }
  const serviceWith = (isFaulty) => ({ "POST /it": { body, answer: ({ body }) => answer(isFaulty, body?.doses) } });
  await expectFound(serviceWith, "accepted POST /it");
});

test("a thing is read under a parent that is not its own", async () => {
  function serviceWith(isFaulty) {
    const wards = new Map();
    const wardOf = new Map();
    function add({ path }) {
      if (!wards.has(path.wardId)) return [404];
      const id = `b${wardOf.size}`;
      wardOf.set(id, path.wardId);
      return [201, { id }];
    }
    function read({ path: { wardId, bedId } }) {
      if (!wards.has(wardId) || !wardOf.has(bedId)) return [404];
      if (wardOf.get(bedId) === wardId) return [200];
      return [isFaulty ? 500 : 404];
    }
    return {
      ...collection("wards", { rows: wards }),
      "POST /wards/{wardId}/beds": { answer: add },
      "GET /wards/{wardId}/beds/{bedId}": { answer: read },
    };
  }
  await expectFound(serviceWith, "server-error GET /wards/{wardId}/beds/{bedId}");
});

test("an id is sent in the wrong format", async () => {
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string", pattern: "^[0-9]+$" } }];
  function serviceWith(isFaulty) {
    const operations = collection("notes");
    const { answer: read } = operations["GET /notes/{id}"];
    const answer = (request) => (isFaulty && !/^\d+$/.test(request.path.id) ? [500] : read(request));
    return { ...operations, "GET /notes/{id}": { parameters, answer } };
  }
  await expectFound(serviceWith, "server-error GET /notes/{id}");
});

test("a thing is used after an action on its parent", async () => {
  function serviceWith(isFaulty) {
    const trips = new Map();
    const tripOf = new Map();
    function cancel({ path }) {
      if (!trips.has(path.tripId)) return [404];
      trips.get(path.tripId).isCancelled = true;
      return [204];
    }
    function issue({ path }) {
      const trip = trips.get(path.tripId);
      if (!trip || trip.isCancelled) return [trip ? 409 : 404];
      const id = `t${tripOf.size}`;
      tripOf.set(id, trip);
      return [201, { id }];
    }
    function read({ path }) {
      if (!tripOf.has(path.ticketId)) return [404];
      return [isFaulty && tripOf.get(path.ticketId).isCancelled ? 500 : 200];
    }
    return {
      ...collection("trips", { rows: trips }),
      "POST /trips/{tripId}/cancel": { answer: cancel },
      "POST /trips/{tripId}/tickets": { answer: issue },
      "GET /tickets/{ticketId}": { answer: read },
    };
  }
  await expectFound(serviceWith, "server-error GET /tickets/{ticketId}");
});

test("an update goes from each alternative to each other", async () => {
  const contact = { oneOf: ["phone", "mail", "post"].map((type) => object({ type: { const: type } })) };
  function serviceWith(isFaulty) {
    const rows = new Map();
    function answer({ path, body }) {
      const row = rows.get(path.id);
      const type = body?.contact?.type;
      if (!row) return [404];
      if (!["phone", "mail", "post"].includes(type)) return [400];
      if (isFaulty && row.type === "post" && type === "mail") return [500];
      row.type = type;
      return [200];
    }
    return { ...collection("people", { rows }), "PATCH /people/{id}": { body: object({ contact }), answer } };
  }
  await expectFound(serviceWith, "server-error PATCH /people/{id}", { requests: 60 });
});
