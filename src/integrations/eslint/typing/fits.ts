// Whether a stated type says what the pattern shows: the same, except that `unknown` may be anything narrower.
import * as s from "./shape.js";
import { OPAQUE } from "./stated.js";

export function propertyFits(stated: s.Property, shown: s.Property): boolean {
  const readAs = ({ shape, isOptional }: s.Property): s.Shape => s.union([shape, isOptional ? s.UNDEFINED : []]);
  return fits(readAs(stated), readAs(shown));
}

function fits(stated: s.Shape, shown: s.Shape): boolean {
  if (s.has(stated, "any")) return false;
  if (s.isUnknown(shown) || s.has(stated, OPAQUE)) return true;
  return (
    stated.every((one) => shown.some((other) => memberFits(one, other))) &&
    shown.every((other) => stated.some((one) => memberFits(one, other)))
  );
}

function memberFits(stated: s.Member, shown: s.Member): boolean {
  switch (shown.kind) {
    case "simple":
      return stated.kind === "simple" && stated.text === shown.text;
    case "array":
      if (stated.kind === "tuple") return s.isUnknown(shown.element);
      return stated.kind === "array" && fits(stated.element, shown.element);
    case "tuple":
      return (
        stated.kind === "tuple" &&
        allFit(stated.before, shown.before) &&
        allFit(stated.after, shown.after) &&
        (stated.rest === undefined) === (shown.rest === undefined)
      );
    case "object":
      return stated.kind === "object" && objectFits(stated, shown);
  }
}

function allFit(stated: readonly s.Shape[], shown: readonly s.Shape[]): boolean {
  return stated.length === shown.length && stated.every((shape, at) => fits(shape, shown[at] ?? []));
}

function objectFits(stated: s.ObjectMember, { fields, index }: s.ObjectMember): boolean {
  const isKept = ([key, shown]: [string, s.Property]): boolean => {
    const property = stated.fields.get(key);
    return property !== undefined && propertyFits(property, shown);
  };
  if (![...fields].every(isKept)) return false;
  const others = [...stated.fields].flatMap(([key, { shape }]) => (fields.has(key) ? [] : [shape]));
  if (stated.index) others.push(stated.index);
  return index ? others.every((shape) => fits(shape, index)) : others.length === 0;
}
