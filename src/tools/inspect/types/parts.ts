// What a value's type says about its fields and elements. src/types/meaning/parts.ts does the same for the call form.
import * as ts from "./index.js";

export function elementOf(known: ts.TsType): ts.TsType {
  return unionOrUnknown(
    known.flatMap((member) => {
      if (member.kind === "tuple") return [ts.UNKNOWN];
      return member.kind === "array" ? [member.element] : [];
    }),
  );
}

/** The field with this key, or any field if the key is not known. */
export function fieldOf(known: ts.TsType, key?: string): ts.TsType {
  return unionOrUnknown(
    known.flatMap((member) => {
      if (member.kind !== "object") return [];
      const property = key === undefined ? undefined : member.fields.get(spelt(member, key));
      const mayBeListed = key === undefined && member.fields.size > 0;
      return [property?.type ?? (mayBeListed ? undefined : member.index) ?? ts.UNKNOWN];
    }),
  );
}

/** Header names match in any case, and `set-cookie` is the one header with a type of its own. */
function spelt({ index }: ts.ObjectMember, key: string): string {
  return index && key.toLowerCase() === "set-cookie" ? "set-cookie" : key;
}

function unionOrUnknown(types: readonly ts.TsType[]): ts.TsType {
  return types.length === 0 ? ts.UNKNOWN : ts.union(types);
}
