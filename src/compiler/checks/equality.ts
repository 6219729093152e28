import { type PrintContext, printString } from "../../parser/print.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { REDACTED, type Redactor } from "../../utils/text/redactor.js";
import { bytesOf, isBytes, isNumeric } from "../../utils/values/kinds.js";
import type { Leaf } from "../model.js";
import { instantOf, whyNoInstant } from "./dates.js";

export type Primitive = null | boolean | number | bigint | string | symbol;

/** A literal, or a hole with a primitive. */
export class Equals implements Leaf {
  declare readonly value: Primitive;

  constructor(value: Primitive) {
    this.value = value;
  }

  get kind(): "leaf" {
    return "leaf";
  }

  get isNumeric(): boolean {
    return isNumeric(this.value);
  }

  test(actual: unknown): boolean {
    const { value } = this;
    if (actual === value) return true;
    if (!isNumeric(value) || !isNumeric(actual)) return false;
    // `<=` and `>=` compare a number with a bigint exactly, whereas `===` is always false for them.
    return (actual <= value && actual >= value) || (Number.isNaN(value) && Number.isNaN(actual));
  }

  print(_context: PrintContext, redactor?: Redactor): string {
    return printPrimitive(this.value, redactor);
  }
}

export function printPrimitive(value: unknown, redactor?: Redactor): string {
  if (typeof value === "string") return printString(value, redactor);
  if (redactor?.hidesWhole(value)) return REDACTED;
  if (typeof value === "bigint" || !value || value === true) return Number.isNaN(value) ? `\${NaN}` : String(value);
  if (typeof value !== "number") return `\${${escapeControls(String(value))}}`;
  if (!Number.isFinite(value)) return value > 0 ? "f64::INFINITY" : "f64::NEG_INFINITY";
  // Past 2^53 the shortest digits would read back as another integer.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export function printDate(date: Date): string {
  return `\${new Date("${date.toISOString()}")}`;
}

export function sameInstant(date: Date): Leaf {
  const instant = date.getTime();
  return {
    kind: "leaf",
    rule: { kind: "instant", instant },
    test: (value) => instantOf(value) === instant,
    note: (value) =>
      instantOf(value) === instant + 0.5 ? "it is more precise than a Date's milliseconds" : whyNoInstant(value),
    print: () => printDate(new Date(instant)),
  };
}

export function sameBytes(bytes: ArrayBufferView | ArrayBuffer): Leaf {
  const expected = Buffer.from(bytesOf(bytes));
  return {
    kind: "leaf",
    test: (value) => isBytes(value) && expected.equals(bytesOf(value)),
    note(value): string | undefined {
      if (!isBytes(value)) return undefined;
      const actual = bytesOf(value);
      const at = expected.findIndex((byte, index) => byte !== actual[index]);
      return `they differ from byte ${at < 0 ? expected.length : at}`;
    },
    print: () => `\${${counted(expected.length, "byte")}}`,
  };
}
