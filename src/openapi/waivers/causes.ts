// Says what sort of rule each mismatch breaks, for tools that weigh them differently.
import type { Failure, Key } from "../../compiler/failure.js";
import type { Breach } from "../../http/model/contract-checker.js";
import { placeOf } from "../lowering/description.js";
import { TYPES } from "../lowering/leaves.js";
import { isMalformed } from "../requests/sent-failures.js";
import { namedTypes } from "../responses/schema-check.js";
import type { SchemaReader } from "../schema/reader.js";
import { variantsOf } from "../schema/schema.js";
import { type Departure, departuresOf, type Occasion } from "./departures.js";

/** `value` is for a value of the right type that breaks a bound, an enum, a format or the like. */
export type Cause = "missing" | "undocumented" | "type" | "malformed" | "media-type" | "value";

export interface DescribedDeparture extends Departure {
  readonly summary: string;
  readonly expected: string;
  readonly cause: Cause;
}

const CAUSES_OF_WHOLE: Partial<Record<Breach["kind"], Cause>> = {
  "media-type": "media-type",
  "missing-body": "missing",
  body: "malformed",
};

export function describedDepartures(breach: Breach, occasion: Occasion, reader: SchemaReader): DescribedDeparture[] {
  const { kind, summary, evidence } = breach;
  return departuresOf(breach, occasion).map((departure) => {
    const { failure, path } = departure;
    if (failure) return { ...departure, summary, expected: failure.expected(), cause: causeOf(failure, path, reader) };
    const expected = evidence.kind === "mismatch" ? evidence.mismatch.expected : "JSON";
    return { ...departure, summary, expected, cause: CAUSES_OF_WHOLE[kind] ?? "undocumented" };
  });
}

function causeOf(failure: Failure, [part, name]: readonly Key[], reader: SchemaReader): Cause {
  if (part === "header" && name === "content-type") return "media-type";
  if (failure.reason?.kind === "missing") return "missing";
  if (failure.reason?.kind === "extra") return "undocumented";
  if (isMalformed(failure)) return "malformed";
  const place = placeOf(failure);
  const types = place ? [...namedTypes(variantsOf(reader.read(place)))] : [];
  return types.length === 0 || types.some((type) => TYPES[type].test(failure.value)) ? "value" : "type";
}
