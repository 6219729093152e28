// The holes and declared names of the table. The tests run this module, and compile it beside the table's rows.
import { type } from "arktype";
import { match, patterns, variants } from "restest";
import * as v from "valibot";
import { z } from "zod";

export enum Role {
  Admin = "admin",
  Guest = "guest",
}

export enum Level {
  Low = 0,
  High = 1,
}

export class Money {
  readonly cents = 1;
}

const toDate = z.iso.datetime().transform((text) => new Date(text));
const Address = z.object({ city: z.string(), zip: z.number().optional() });
const User = z.object({
  id: z.uuid(),
  born: toDate,
  nick: z.string().optional(),
  role: z.enum(Role),
  address: Address,
  tags: z.array(z.object({ label: z.string() })),
  point: z.tuple([z.number(), z.string()]),
  scores: z.record(z.string(), z.number()),
  meta: z.any(),
  boss: z.string().nullable(),
});
const Action = z.discriminatedUnion("type", [
  z.object({ type: z.literal("user_created"), id: z.number() }),
  z.object({ type: z.literal("renamed"), id: z.string(), name: z.string() }),
]);
const place = match("{ city @ String, .. }");

export const holes = {
  seven: 7 as const,
  text: "a" as string,
  count: 7 as number,
  big: 7n as bigint,
  mystery: 7 as unknown,
  untyped: JSON.parse("7"),
  day: new Date("2026-01-01T00:00:00Z"),
  regex: /(?<hidden>a)/,
  bytes: new Uint8Array([1]),
  object: { a: 1, list: [String] },
  S: String,
  N: Number,
  B: Boolean,
  Big: BigInt,
  A: Array,
  O: Object,
  D: Date,
  Money,
  isArray: Array.isArray,
  isSmall: (value: unknown): boolean => Number(value) < 10,
  isYes: (value: unknown): value is "yes" => value === "yes",
  always: (): boolean => true,
  asymmetric: { asymmetricMatch: (): boolean => true },
  toDate,
  anything: z.any(),
  Address,
  place,
  nested: { home: place, pair: [1, match("zip @ u32")] as const },
  tag: match`{ town, .. }`,
  key: "k" as const,
};

const base = patterns({
  User,
  Action,
  Pet: v.object({ name: v.string(), age: v.pipe(v.string(), v.transform(Number)) }),
  Book: type({ title: "string", pages: "string.integer.parse", "isbn?": "string" }),
  Cleared: z.object({
    note: z
      .string()
      .nullable()
      .transform((note) => note ?? undefined),
  }),
  Meters: z.string().transform(Number),
  Point: z.tuple([z.number(), z.string()]),
  DateTime: toDate,
  Id: "u32",
  Ref: "{ id: Id, .. }",
  Comment: "{ id @ u32, replies: Vec<Comment> }",
  Tree: "u8 | Vec<Tree>",
  Alias: "Pet",
  Place: place,
  positive: (value: unknown): value is number => typeof value === "number" && value > 0,
  Role,
  Level,
  Limits: { MIN: 1, MAX: 9, NAME: "x" },
  LIMIT: 9,
  Outer: variants(),
  Event: variants({ tag: "type", renameAll: "snake_case" }),
  Shout: variants({ renameAll: "SCREAMING-KEBAB-CASE" }),
  Adjacent: variants({ tag: "t", content: "c" }),
  Bare: variants({ untagged: true }),
});

export const declared = base.extend({ Id: "Uuid", Pair: "(Id, Ref)" });
