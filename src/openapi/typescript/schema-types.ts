// The TypeScript type of a schema. Leaving a keyword out only widens a type, so that is done wherever TypeScript has
// no way to say the same, as for `not`.
import { intersection, isUnknown, union } from "../../utils/type-data/combine.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { type Direction, mayRequire, omittedKeys } from "../schema/one-way.js";
import type { Schema } from "../schema/schema.js";
import { ANY_OBJECT, arrayType, objectType } from "./containers.js";
import { constantType, isSmallNumber, standInsFor } from "./scalars.js";
import type { TypeNames } from "./type-names.js";
import {
  assumedKinds,
  choicesOf,
  common,
  describedKinds,
  eitherOf,
  extentOf,
  type Kind,
  type Kinds,
  kindOfValue,
  ownKinds,
  ownWidth,
} from "./value-kinds.js";

// The compiler multiplies out an intersection of unions. It is slow at thousands of members, and gives up at 100,000.
const WIDEST_INTERSECTION = 2000;
const MOST_COPIES = 50;

const WHOLE_KINDS: Readonly<Record<Exclude<Kind, "number">, ts.TsType>> = {
  null: ts.NULL,
  boolean: ts.BOOLEAN,
  string: ts.STRING,
  array: ts.ANY_ARRAY,
  object: ANY_OBJECT,
};

/** What the schemas around a schema say about the same value. */
interface Around {
  readonly kinds: Kinds;
  readonly oneWayKeys: ReadonlySet<string>;
}

interface Part {
  readonly type: ts.TsType;
  readonly width: number;
}

export class SchemaTypes {
  readonly #names: TypeNames;
  readonly #direction: Direction;
  readonly #numeric: ts.TsType;
  /** The named schemas that are being written out in place of their names. */
  readonly #copying = new Set<Schema>();
  #copyCount = 0;

  /** `numeric` is the type of a number that may be past 2^53. */
  constructor(names: TypeNames, direction: Direction, numeric: ts.TsType) {
    this.#names = names;
    this.#direction = direction;
    this.#numeric = numeric;
  }

  /** What a schema's name stands for. */
  definitionOf(schema: Schema): ts.TsType {
    this.#copyCount = 0;
    return this.#alone(schema);
  }

  /** The type of a body or a parameter. */
  useOf(schema: Schema): ts.TsType {
    this.#copyCount = 0;
    return this.#typeOf(schema);
  }

  /** The type of a field or an element. */
  readonly #typeOf = (schema: Schema): ts.TsType => {
    const name = this.#names.of(schema, this.#direction);
    return name === undefined ? this.#alone(schema) : ts.keyword(name);
  };

  #alone(schema: Schema): ts.TsType {
    return this.#written(schema, { kinds: assumedKinds(schema), oneWayKeys: new Set() });
  }

  #written(schema: Schema, outer: Around): ts.TsType {
    const around: Around = {
      kinds: common(extentOf(schema).kinds, outer.kinds),
      oneWayKeys: new Set([...outer.oneWayKeys, ...omittedKeys(schema, this.#direction)]),
    };
    const choices = [...(schema.allOf ?? []).map((part) => [part]), ...choicesOf(schema)];
    const parts = choices.map((choice) => ({
      type: union(choice.map((alternative) => this.#inPlace(alternative, around))),
      ...eitherOf(choice.map((alternative) => extentOf(alternative))),
    }));
    // `type: object` adds nothing to an `allOf` of objects.
    const isImplied =
      !saysMoreThanKind(schema, around) &&
      parts.some(
        ({ type, kinds = [] }) => !isUnknown(type) && kinds.every((kind) => ownKinds(schema)?.includes(kind) ?? true),
      );
    const own = isImplied ? [] : [{ type: this.#ownType(schema, around), width: ownWidth(schema) }];
    const references = schema.allOf?.length ?? 0;
    const type = intersection(withinWidth([...parts.slice(0, references), ...own, ...parts.slice(references)]));
    return schema.isNullable ? union([type, ts.NULL]) : type;
  }

  #inPlace(schema: Schema, around: Around): ts.TsType {
    const name = this.#names.of(schema, this.#direction);
    if (name === undefined) return this.#written(schema, around);
    const ownKeys = around.oneWayKeys.size > 0 ? omittedKeys(schema, this.#direction) : [];
    const lifted = new Set([...around.oneWayKeys].filter((key) => !ownKeys.includes(key)));
    if (mayRequire(schema, lifted)) return this.#copy(schema, around);
    // The named type leaves out the kinds that its schema does not mention, but here others do.
    const assumed = extentOf(schema).kinds ? undefined : assumedKinds(schema);
    const missing = around.kinds?.filter((kind) => assumed && !assumed.includes(kind)) ?? [];
    return union([ts.keyword(name), ...missing.map((kind) => this.#whole(kind))]);
  }

  /** A named type is written out again where a `writeOnly` or a `readOnly` beside it lifts one of its `required`. */
  #copy(schema: Schema, around: Around): ts.TsType {
    if (this.#copying.has(schema) || ++this.#copyCount > MOST_COPIES) return ts.UNKNOWN;
    this.#copying.add(schema);
    const type = this.#written(schema, around);
    this.#copying.delete(schema);
    return type;
  }

  #ownType(schema: Schema, around: Around): ts.TsType {
    const kinds = common(ownKinds(schema), around.kinds);
    if (!kinds || !(ownKinds(schema) || saysMoreThanKind(schema, around))) return ts.UNKNOWN;
    const values = schema.values?.filter((value) => kinds.includes(kindOfValue(value)));
    if (values) return union(values.map((value) => constantType(value, this.#numeric)));
    return union(kinds.map((kind) => this.#ofKind(kind, schema, around)));
  }

  #ofKind(kind: Kind, schema: Schema, around: Around): ts.TsType {
    if (kind === "object") return objectType(schema, around.oneWayKeys, this.#direction, this.#typeOf);
    if (kind === "array") return arrayType(schema, this.#typeOf);
    if (kind === "number" && isSmallNumber(schema)) return ts.NUMBER;
    if (kind !== "string" || this.#direction === "response") return this.#whole(kind);
    return union([ts.STRING, ...standInsFor(schema).map((name) => this.#names.builtIn(name))]);
  }

  #whole(kind: Kind): ts.TsType {
    return kind === "number" ? this.#numeric : WHOLE_KINDS[kind];
  }
}

function saysMoreThanKind(schema: Schema, { kinds }: Around): boolean {
  if (schema.values || describedKinds(schema).length > 0) return true;
  const hasBounds = Boolean(schema.minimum ?? schema.maximum) || schema.format === "int32";
  return hasBounds && kinds?.includes("number") === true && isSmallNumber(schema);
}

/** The types of as many parts as the compiler can intersect. */
function withinWidth(parts: readonly Part[]): ts.TsType[] {
  const kept: ts.TsType[] = [];
  let product = 1;
  for (const { type, width } of parts) {
    if (isUnknown(type) || (product > 1 && width > 1 && product * width > WIDEST_INTERSECTION)) continue;
    kept.push(type);
    product *= width;
  }
  return kept;
}
