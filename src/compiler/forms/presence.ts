import * as ts from "../../utils/type-data/ts-type.js";
import type { PresenceForm } from "./form.js";

const RESERVED = { kind: "presence", claim: "reserved" } as const;

export const WILDCARD: PresenceForm<unknown> = { ...RESERVED, node: "any", matches: ts.UNKNOWN };
export const ABSENT: PresenceForm<undefined> = { ...RESERVED, node: "absent", matches: ts.UNDEFINED };
export const NONE: PresenceForm<null | undefined> = { ...RESERVED, node: "option", matches: ts.NULLISH };
