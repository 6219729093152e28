// The members that a type argument should have, given those that it has.
import { propertyFits } from "./fits.js";
import { printProperty, printShape, type Shape, UNKNOWN } from "./shape.js";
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

export function revise(
  stated: readonly TypeMember[],
  shapes: ReadonlyMap<string, Shape>,
  { possible, mayBeAny }: OtherNames,
): { readonly members: RevisedMember[]; readonly reasons: string[] } {
  const members: RevisedMember[] = [];
  const reasons: string[] = [];
  const written = (name: string, shape: Shape): string => printProperty(name, { shape, isOptional: false });

  for (const original of stated) {
    const name = nameOf(original);
    const shape = name === undefined ? undefined : shapes.get(name);
    if (name === undefined || (!shape && (mayBeAny || possible.has(name)))) {
      members.push({ original });
    } else if (!shape) {
      reasons.push(`\`${name}\` is not bound`);
    } else if (propertyFits(propertyOf(original), { shape, isOptional: false })) {
      members.push({ original });
    } else {
      reasons.push(`\`${name}\` is \`${printShape(shape)}\``);
      members.push({ original, text: written(name, shape) });
    }
  }

  const statedNames = new Set(stated.map(nameOf));
  for (const [name, shape] of shapes) {
    if (statedNames.has(name)) continue;
    reasons.push(`\`${name}\` is missing`);
    members.push({ text: written(name, shape) });
  }
  // Never demanded, but written at first: it is true either way, and code that reads the name goes on compiling.
  for (const name of stated.length === 0 ? possible : []) {
    if (!shapes.has(name)) members.push({ text: printProperty(name, { shape: UNKNOWN, isOptional: true }) });
  }
  return { members, reasons };
}
