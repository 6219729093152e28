// Three checks, each written as every library would have it. All allow other fields.
import { Type } from "@sinclair/typebox";
import { expect } from "expect";
import { match } from "restest";
import { P } from "ts-pattern";
import { z } from "zod";

const asReceived = (value) => JSON.parse(JSON.stringify(value));
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

export const user = (n) => ({
  id: n,
  name: `User ${n}`,
  active: n % 2 === 0,
  role: "admin",
  tags: ["a", "b", "c"],
  address: { city: "Bath", zip: `BA${n}` },
});

const FAULTS = [{ id: "1" }, { role: "guest" }, { tags: ["a", 2] }, { address: { city: "Bath" } }];

function isUser(value) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  if (typeof value.id !== "number" || typeof value.name !== "string" || typeof value.active !== "boolean") return false;
  const { role, tags, address } = value;
  if (role !== "admin" || !Array.isArray(tags)) return false;
  for (let index = 0; index < tags.length; index++) if (typeof tags[index] !== "string") return false;
  return isObject(address) && typeof address.city === "string" && typeof address.zip === "string";
}

const USER_TEXT =
  '{ id: number, name: String, active: bool, role: "admin", tags: Vec<String>, address: { city: String, zip: String, .. }, .. }';

export const smallObject = {
  title: "a six-field user, with an array and a nested object (one in 16 is wrong)",
  inputs: Array.from({ length: 64 }, (_, n) => asReceived({ ...user(n), ...(n % 16 === 15 && FAULTS[n >> 4]) })),
  pattern: match(USER_TEXT),
  byHand: isUser,
  arktype: (type) =>
    type({
      id: "number",
      name: "string",
      active: "boolean",
      role: "'admin'",
      tags: "string[]",
      address: { city: "string", zip: "string" },
    }),
  jsonSchema: Type.Object({
    id: Type.Number(),
    name: Type.String(),
    active: Type.Boolean(),
    role: Type.Literal("admin"),
    tags: Type.Array(Type.String()),
    address: Type.Object({ city: Type.String(), zip: Type.String() }),
  }),
  zod: z.object({
    id: z.number(),
    name: z.string(),
    active: z.boolean(),
    role: z.literal("admin"),
    tags: z.array(z.string()),
    address: z.object({ city: z.string(), zip: z.string() }),
  }),
  tsPattern: {
    id: P.number,
    name: P.string,
    active: P.boolean,
    role: "admin",
    tags: P.array(P.string),
    address: { city: P.string, zip: P.string },
  },
  jest: {
    id: expect.any(Number),
    name: expect.any(String),
    active: expect.any(Boolean),
    role: "admin",
    tags: expect.arrayOf(expect.any(String)),
    address: { city: expect.any(String), zip: expect.any(String) },
  },
};

const rows = Array.from({ length: 20_000 }, (_, n) => user(n));

export const manyRows = {
  title: "20,000 such users (all right, and the last one wrong)",
  inputs: [{ rows }, { rows: rows.with(-1, { ...user(0), ...FAULTS[3] }) }].map(asReceived),
  pattern: match(`{ rows: Vec<${USER_TEXT}>, .. }`),
  byHand(value) {
    if (!isObject(value) || !Array.isArray(value.rows)) return false;
    for (let index = 0; index < value.rows.length; index++) if (!isUser(value.rows[index])) return false;
    return true;
  },
  arktype: (type) => type({ rows: smallObject.arktype(type).array() }),
  jsonSchema: Type.Object({ rows: Type.Array(smallObject.jsonSchema) }),
  zod: z.object({ rows: z.array(smallObject.zod) }),
  tsPattern: { rows: P.array(smallObject.tsPattern) },
  jest: { rows: expect.arrayOf(expect.objectContaining(smallObject.jest)) },
};

const SHAPES = [
  { kind: "circle", radius: 1.5 },
  { kind: "box", width: 2, height: 3 },
  { kind: "label", text: "hello", size: 12 },
  { kind: "line", length: 4, dashed: true },
];

/** The four shapes, from a library's spelling of a literal, of the three types, and of an object. */
const shapesIn = (literal, number, string, boolean, object = (fields) => fields) => [
  object({ kind: literal("circle"), radius: number }),
  object({ kind: literal("box"), width: number, height: number }),
  object({ kind: literal("label"), text: string, size: number }),
  object({ kind: literal("line"), length: number, dashed: boolean }),
];
const jestShapes = shapesIn(String, expect.any(Number), expect.any(String), expect.any(Boolean));

export const union = {
  title: "a union of four tagged shapes (one in 16 is wrong)",
  inputs: Array.from({ length: 64 }, (_, n) => asReceived(n % 16 === 15 ? { ...SHAPES[3], dashed: 1 } : SHAPES[n % 4])),
  pattern: match`
    | { kind: "circle", radius: number, .. }
    | { kind: "box", width: number, height: number, .. }
    | { kind: "label", text: String, size: number, .. }
    | { kind: "line", length: number, dashed: bool, .. }`,
  byHand(value) {
    if (!isObject(value)) return false;
    switch (value.kind) {
      case "circle":
        return typeof value.radius === "number";
      case "box":
        return typeof value.width === "number" && typeof value.height === "number";
      case "label":
        return typeof value.text === "string" && typeof value.size === "number";
      case "line":
        return typeof value.length === "number" && typeof value.dashed === "boolean";
      default:
        return false;
    }
  },
  arktype: (type) => type.or(...shapesIn((text) => `'${text}'`, "number", "string", "boolean")),
  jsonSchema: Type.Union(shapesIn(Type.Literal, Type.Number(), Type.String(), Type.Boolean(), Type.Object)),
  zod: z.discriminatedUnion("kind", shapesIn(z.literal, z.number(), z.string(), z.boolean(), z.object)),
  tsPattern: P.union(...shapesIn(String, P.number, P.string, P.boolean)),
  jest: (value) => jestShapes.find(({ kind }) => kind === value.kind),
};
