// The holes and the declared names that generated patterns use.
import { z } from "zod";

export const HOLES = {
  one: 1,
  text: "a",
  key: "b",
  regex: /a/,
  value: { a: [1] },
  isTruthy: (value) => Boolean(value),
  fails: (value) => value.length.toFixed() === "1",
  number: z.coerce.string().transform((text) => text.length),
};

export const NAMES = {
  Tree: "null | u8 | { a?: Tree, .. } | Vec<Tree>",
  Lenient: z.object({ a: z.any().optional(), b: z.object({ a: z.any().optional() }).catch({ a: 1 }) }),
  Role: { One: 1, Text: "a" },
};
