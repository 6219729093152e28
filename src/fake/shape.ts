// Merges the constraints of a decided goal, so that they can be solved together.
import { types } from "node:util";
import { LEN } from "../compiler/forms/len.js";
import { CHILDREN_SEE } from "../compiler/runtime/tree.js";
import type { Bound, Count } from "../openapi/schema/schema.js";
import { isNumeric } from "../utils/values/kinds.js";
import { formatIn } from "./annotations.js";
import { type Constraint, integer, reversalOf } from "./forms.js";
import type { Goal } from "./goal.js";
import { remembered } from "./remembered.js";
import { helper, type Term } from "./term.js";
import { guardedType, typeOf, typesOf, type ValueType } from "./value-types.js";
import type { Reversal } from "./views.js";

export { elementAt, fieldsOf } from "./parts.js";

const MOST_SHAPES = 64;
const MOST_BRANCHES = 1000;
const INTEGER_FORMATS = new Map([
  ["int32", integer("i32")],
  ["int64", integer("i64")],
]);

type ConstraintOf<Kind> = Extract<Constraint, { kind: Kind }>;

export class Shape {
  readonly memory: unknown[] = [];
  readonly goal: Goal;
  readonly type: ValueType;
  /** The terms that a finished value is tested against, since making it does not ensure them. */
  readonly filters: readonly Term[];
  /** All the values that fit, where they are listed. */
  values: readonly unknown[] | undefined;
  /** The view that the value is made through, and the goal for what it has to yield. */
  view: { readonly reversal: Reversal; readonly inner: Goal } | undefined;

  isInteger = false;
  isFloat = false;
  minimum: Bound | undefined;
  maximum: Bound | undefined;
  readonly steps: (number | bigint)[] = [];

  /** The counts of characters, elements or fields that are allowed, as ranges. */
  counts: readonly Count[] = [{ least: 0, most: Infinity }];
  readonly least: number;
  readonly most: number;

  format: string | undefined;
  readonly regexes: RegExp[] = [];
  textRange: { readonly from: string; readonly to?: string } | undefined;
  earliest: number = -Infinity;
  latest: number = Infinity;

  /** The lists of keys by which elements have to differ. */
  readonly unique: (readonly string[])[] = [];
  readonly orders: (ConstraintOf<"sorted"> & { readonly term: Term })[] = [];
  /** For each `contains`, the patterns that need an element each. */
  readonly wanted: (readonly Term[])[] = [];
  readonly requiredKeys: string[] = [];

  constructor(goal: Goal) {
    this.goal = goal;
    this.type = goal.type as ValueType;
    for (const term of goal.all) {
      for (const constraint of term.constraints) this.#add(constraint, term);
      this.#addNode(term);
    }
    this.format ??= formatIn(goal);
    for (const constraint of INTEGER_FORMATS.get(this.format ?? "")?.([]) ?? []) this.#add(constraint, helper("_"));
    this.least = Math.min(...this.counts.map(({ least }) => least));
    this.most = Math.max(...this.counts.map(({ most }) => most));
    if (this.type === "null") this.values = [null];
    if (this.type === "boolean") this.values = [false, true];
    // A term that came after the type was decided may rule it out.
    if (!goal.all.every((term) => typesOf(term).includes(this.type))) this.values = [];
    this.values &&= this.values.filter((value) => typeOf(value) === this.type && goal.test(value));
    this.filters = this.values ? [] : goal.all.filter((term) => isFilter(term, this.orders.length > 0));
  }

  #add(constraint: Constraint, term: Term): unknown {
    switch (constraint.kind) {
      case "type":
        this.isInteger ||= constraint.type === "integer";
        return;
      case "float":
        this.isFloat = true;
        return;
      case "values":
        this.values ??= constraint.values;
        return;
      case "format":
        this.format ??= constraint.format;
        return;
      case "range":
        return this.#addRange(constraint);
      case "instant":
        return this.#addInstants(constraint.instant, constraint.instant);
      case "multiple":
        return this.steps.push(constraint.step);
      case "regex":
        return this.regexes.push(constraint.regex);
      case "count":
        return this.#addCounts([constraint]);
      case "contains":
        this.#addCounts([{ least: constraint.least, most: Infinity }]);
        return this.wanted.push(Array(Math.min(constraint.least, 1000)).fill(term.child(constraint.element())));
      case "field":
        return this.requiredKeys.push(constraint.key);
      case "unique":
        return this.unique.push(constraint.keys);
      case "sorted":
        return this.orders.push({ ...constraint, term });
      case "schema":
        return;
    }
  }

  #addNode(term: Term): void {
    const { node } = term;
    const addLength = (least: number, isExact: boolean): void =>
      this.#addCounts([{ least, most: isExact ? least : Infinity }]);
    if (node.kind === "array") addLength(node.before.length + node.after.length, !node.rest);
    if (node.kind === "each" && !node.allowsEmpty) addLength(1, false);
    if (node.kind === "unordered") {
      addLength(node.patterns.length, node.isExact);
      this.wanted.push(node.patterns.map((pattern) => term.child(pattern)));
    }
    if (node.kind !== "view") return;
    const inner = term.child(node.inner);
    if (node.view === LEN) this.#addCounts(shapesOf(this.goal.other([inner, helper("u64")])).flatMap(countsIn));
    const reversal = reversalOf(node.view);
    if (!reversal) return;
    this.view ??= { reversal, inner: this.goal.other([helper(reversal.yields)]) };
    if (this.view.reversal === reversal) this.view = { reversal, inner: this.view.inner.and([inner]) };
  }

  #addCounts(others: readonly Count[]): void {
    const overlaps = this.counts.flatMap(({ least, most }) =>
      others.map((other) => ({ least: Math.max(least, other.least), most: Math.min(most, other.most) })),
    );
    this.counts = overlaps.filter(({ least, most }) => least <= most);
  }

  #addRange({ from, to, excludesFrom = false, excludesTo = false, ofCharacters }: ConstraintOf<"range">): void {
    if (isNumeric(from) && (!this.minimum || from > this.minimum.limit || (excludesFrom && from >= this.minimum.limit)))
      this.minimum = { limit: from, isExclusive: excludesFrom };
    if (isNumeric(to) && (!this.maximum || to < this.maximum.limit || (excludesTo && to <= this.maximum.limit)))
      this.maximum = { limit: to, isExclusive: excludesTo };
    if (types.isDate(from)) this.#addInstants(from.getTime(), Infinity);
    if (types.isDate(to)) this.#addInstants(-Infinity, to.getTime() - Number(excludesTo));
    if (typeof (from ?? to) !== "string") return;
    const starts = [this.textRange?.from ?? "", (from ?? "") as string].sort();
    const ends = [this.textRange?.to, to as string | undefined].sort();
    this.textRange = { from: starts[1] as string, to: ends[0] };
    if (ofCharacters) this.#addCounts([{ least: 1, most: 1 }]);
  }

  #addInstants(earliest: number, latest: number): void {
    this.earliest = Math.max(this.earliest, earliest);
    this.latest = Math.min(this.latest, latest);
  }
}

/** The shape of a goal that is decided. */
export const shapeOf: (goal: Goal) => Shape = remembered((goal) => new Shape(goal));

/** One shape for each alternative and type, or the first of them where there are very many. */
export const shapesOf: (goal: Goal) => readonly Shape[] = remembered((goal) => {
  const shapes: Shape[] = [];
  const pending = [goal];
  for (let step = 0; step < MOST_BRANCHES && shapes.length < MOST_SHAPES; step++) {
    const next = pending.pop();
    if (!next) break;
    if (next.isDecided) shapes.push(shapeOf(next));
    pending.push(...next.branches.toReversed());
  }
  return shapes.filter(({ values, counts }) => values?.length !== 0 && counts.length > 0);
});

/** The lengths that the pattern in a `len` allows. */
function countsIn({ values, minimum, maximum }: Shape): Count[] {
  if (values) return values.map((value) => ({ least: Number(value), most: Number(value) }));
  const [from, to] = [Number(minimum?.limit), Number(maximum?.limit)];
  const least = minimum?.isExclusive ? Math.floor(from) + 1 : Math.ceil(from);
  const most = maximum?.isExclusive ? Math.ceil(to) - 1 : Math.floor(to);
  return [{ least, most }];
}

function isFilter(term: Term, isReordered: boolean): boolean {
  const { node, check } = term;
  if (term.is("conditional")) return !guardedType(term);
  if (check) return check.kind === "leaf" || check.isRefined;
  if (node.kind === "choice") return node.isExclusive;
  if (node.kind === "parts" && node.readsValues) return true;
  if (["not", "view", "unordered"].includes(node.kind)) return true;
  return isReordered && CHILDREN_SEE[node.kind] === "parts";
}
