// Works out which members of a type argument to keep, add or replace.
import { propertyFits, ts } from "../../inspect/index.js";
import { nameOf, propertyOf, type TypeMember } from "./stated.js";

/** A member that stays (`original`), one that is new (`text`), or one that replaces another (both). */
export interface RevisedMember {
  readonly original?: TypeMember;
  readonly text?: string;
}

/** The names that the pattern may bind although its text does not show it. */
interface OtherNames {
  readonly possible: ReadonlySet<string>;
  /** Whether a hole may bring any name. */
  readonly mayBeAny: boolean;
}

/** A member may also keep a type that fits `alsoAccepted`, which is what the pattern shows wherever it is used. */
export function revise(
  stated: readonly TypeMember[],
  types: ReadonlyMap<string, ts.TsType>,
  { possible, mayBeAny }: OtherNames,
  alsoAccepted = types,
): { readonly members: RevisedMember[]; readonly reasons: string[] } {
  const members: RevisedMember[] = [];
  const reasons: string[] = [];
  const written = (name: string, type: ts.TsType): string => ts.printProperty(name, { type, isOptional: false });

  for (const original of stated) {
    const name = nameOf(original);
    const type = name === undefined ? undefined : types.get(name);
    if (name === undefined || (!type && (mayBeAny || possible.has(name)))) {
      members.push({ original });
    } else if (!type) {
      reasons.push(`\`${name}\` is not bound`);
    } else if (
      [type, alsoAccepted.get(name) ?? type].some((shown) =>
        propertyFits(propertyOf(original), { type: shown, isOptional: false }),
      )
    ) {
      members.push({ original });
    } else {
      reasons.push(`\`${name}\` is \`${ts.printType(type)}\``);
      members.push({ original, text: written(name, type) });
    }
  }

  const statedNames = new Set(stated.map(nameOf));
  for (const [name, type] of types) {
    if (statedNames.has(name)) continue;
    reasons.push(`\`${name}\` is missing`);
    members.push({ text: written(name, type) });
  }
  // Names that may be bindings are not required, but a new type argument lists them, so that code which reads them
  // still compiles.
  for (const name of stated.length === 0 ? possible : []) {
    if (!types.has(name)) members.push({ text: ts.printProperty(name, { type: ts.UNKNOWN, isOptional: true }) });
  }
  return { members, reasons };
}
