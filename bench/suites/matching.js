import { TypeCompiler } from "@sinclair/typebox/compiler";
import Ajv from "ajv";
import { type as arktype3 } from "arktype";
import { type as arktype2 } from "arktype-2";
import { expect } from "expect";
import { isMatching } from "ts-pattern";
import { perCall } from "../measure.js";
import { printTarget, printTimes } from "../print.js";
import { manyRows, smallObject, union } from "../workloads.js";

function toMatchObject(value, expected) {
  try {
    expect(value).toMatchObject(typeof expected === "function" ? expected(value) : expected);
    return true;
  } catch {
    return false;
  }
}

for (const { title, inputs, pattern, byHand, arktype, jsonSchema, zod, tsPattern, jest } of [
  smallObject,
  manyRows,
  union,
]) {
  const times = await perCall(
    {
      restest: pattern.test,
      "by hand": byHand,
      "ArkType 2": arktype(arktype2).allows,
      "ArkType 3": arktype(arktype3).allows,
      Ajv: new Ajv().compile(jsonSchema),
      // The compiled function itself, without the method around it.
      TypeBox: TypeCompiler.Compile(jsonSchema).checkFunc,
      Zod: (value) => zod.safeParse(value).success,
      "ts-pattern": isMatching(tsPattern),
      toMatchObject: (value) => toMatchObject(value, jest),
    },
    inputs,
  );
  printTimes(`pattern.test on ${title}`, times);
  printTarget(
    "against the fastest compiler",
    times.restest / Math.min(times["ArkType 2"], times["ArkType 3"], times.Ajv, times.TypeBox),
    1,
  );
  printTarget("against the check by hand", times.restest / times["by hand"], 1.2);
}
