// Checks a written type against the inferred one. They have to be the same, except that any type may replace `unknown`.
import * as ts from "./index.js";

export function propertyFits(stated: ts.Property, shown: ts.Property): boolean {
  const readAs = ({ type, isOptional }: ts.Property): ts.TsType => ts.union([type, isOptional ? ts.UNDEFINED : []]);
  return fits(readAs(stated), readAs(shown));
}

function fits(stated: ts.TsType, shown: ts.TsType): boolean {
  if (ts.has(stated, "any")) return false;
  if (ts.isUnknown(shown) || ts.has(stated, ts.OPAQUE)) return true;
  return (
    stated.every((one) => shown.some((other) => memberFits(one, other))) &&
    shown.every((other) => stated.some((one) => memberFits(one, other)))
  );
}

function memberFits(stated: ts.Member, shown: ts.Member): boolean {
  switch (shown.kind) {
    case "simple":
      return stated.kind === "simple" && stated.text === shown.text;
    case "array":
      if (stated.kind === "tuple") return ts.isUnknown(shown.element);
      return stated.kind === "array" && fits(stated.element, shown.element);
    case "tuple":
      return (
        stated.kind === "tuple" &&
        allFit(stated.before, shown.before) &&
        allFit(stated.after, shown.after) &&
        (stated.rest === undefined) === (shown.rest === undefined)
      );
    case "intersection":
      // Only a document's schemas have these, and the lint rules do not read documents.
      return false;
    case "object":
      return stated.kind === "object" && objectFits(stated, shown);
  }
}

function allFit(stated: readonly ts.TsType[], shown: readonly ts.TsType[]): boolean {
  return stated.length === shown.length && stated.every((type, at) => fits(type, shown[at] ?? []));
}

function objectFits(stated: ts.ObjectMember, { fields, index }: ts.ObjectMember): boolean {
  const isKept = ([key, shown]: [string, ts.Property]): boolean => {
    const property = stated.fields.get(key);
    return property !== undefined && propertyFits(property, shown);
  };
  if (![...fields].every(isKept)) return false;
  const others = [...stated.fields].flatMap(([key, { type }]) => (fields.has(key) ? [] : [type]));
  if (stated.index) others.push(stated.index);
  return index ? others.every((type) => fits(type, index)) : others.length === 0;
}
