// The types that the whole compiler shares: the tree of nodes, and the checks at its leaves.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Site } from "../lexer/pattern-error.js";
import type { Span } from "../lexer/source.js";
import type { Field, Syntax } from "../parser/ast.js";
import type { PrintContext } from "../parser/print.js";
import type { Redactor } from "../utils/text/redactor.js";
import type { TsType } from "../utils/type-data/ts-type.js";
import type { Failure, Key, Reason, Substring } from "./failure.js";

export type BindingRecord = Record<string, unknown>;

/** What a type, a literal, a hole or a declared name means. Generated code and the walk share these. */
export type Check = Leaf | Matcher | Declared;

/** The checks that one use of a template made from its holes. */
export type Slots = readonly Check[];

export const REJECTED: unique symbol = Symbol.for("restest.rejected");

/** A broad kind of value, such as the strings or the arrays. */
export interface ValueKind<Type = unknown> {
  /** The kind as a sentence names it: "a string". */
  readonly noun: string;
  readonly type: TsType<Type>;
  includes(value: unknown): boolean;
}

/** Computes something from a value, such as its length or the JSON in it, so that a pattern can match the result. */
export interface View<Input = unknown, Output = unknown> {
  /** What the value has to be, also when the view is negated. */
  readonly demands: ValueKind<Input>;
  readonly yields: TsType<Output>;
  /** Tells the reader of a report where the result came from. The default is "decoded by" and the view's name. */
  remark?(value: Input): string;
  /** For a view that only measures the value. A report then shows the value itself, with this note. */
  describeMeasure?(measure: Output): string;
}

/** The place inside a value that made a check fail, and what is wrong there. */
export interface Fault {
  readonly path: readonly (string | number)[];
  readonly note: string;
  /** The index of the other element that the note compares it with, which a report shows too. */
  readonly neighbour?: number;
}

/** A failure with the outermost pattern that failed on its value, which the walk notes on its way out. */
export interface Traced extends Failure {
  origin?: { readonly node: Node; readonly slots: Slots };
}

/** What a leaf accepts, as data from which `src/fake` makes values. Matching never reads it. */
export type Rule =
  | { readonly kind: "type"; readonly type: "string" | "integer" | "number" | "boolean" | "array" | "object" }
  | { readonly kind: "values"; readonly values: readonly unknown[] }
  | {
      readonly kind: "range";
      readonly from?: unknown;
      readonly to?: unknown;
      readonly excludesFrom?: boolean;
      readonly excludesTo?: boolean;
      readonly ofCharacters?: boolean;
    }
  | { readonly kind: "instant"; readonly instant: number }
  | { readonly kind: "multiple"; readonly step: number | bigint }
  | { readonly kind: "regex"; readonly regex: RegExp }
  /** Of characters, elements or fields. */
  | { readonly kind: "count"; readonly least: number; readonly most: number }
  | { readonly kind: "contains"; readonly least: number; element(): Node }
  | { readonly kind: "field"; readonly key: string }
  | { readonly kind: "call"; readonly word: string; readonly values: readonly unknown[] }
  | { readonly kind: "schema"; readonly schema: StandardSchemaV1 };

/** A check that has no pattern inside it. */
export interface Leaf {
  readonly kind: "leaf";
  test(value: unknown): boolean;
  /** Literals, regexes and the words of the table of forms need none. Any other leaf without one only filters. */
  readonly rule?: Rule;
  /** Set if the test is only a `typeof`, so that generated code can inline it. */
  readonly typeOf?: "string" | "number" | "boolean";
  /** What a value has to be even when the check is negated. */
  readonly demands?: ValueKind;
  /** Whether it is about numbers, so that a `HashMap` reads keys as numbers for it. */
  readonly isNumeric?: boolean;
  /** Whether it calls a function or a schema of the user's, so that nothing is known about what it accepts. */
  readonly runsUserCode?: boolean;
  readonly hasTodo?: boolean;
  /** For `starts_with`, `ends_with` and `includes`, what they look for. */
  readonly substring?: Substring;
  readonly names?: readonly string[];
  bindInto?(value: unknown, record: BindingRecord): boolean;
  /** Returns a schema's output for the value, or `REJECTED`. */
  convert?(value: unknown): unknown;
  /** For the check of a view: returns the result that its pattern sees, or a `BadInput`. */
  decode?(value: unknown): unknown;
  /** For the check of a view: returns a hint for the report, about a value of the kind that the view demands. */
  advice?(value: unknown): string | undefined;
  /** For a check of a whole array: returns the place that is to blame, for a value that failed. */
  locate?(value: unknown): Fault | undefined;
  /** For a check that can find many places to blame: returns the whole failure, for a value that failed. */
  explain?(value: unknown): Failure | undefined;
  /** Returns a schema's issues for a value that failed. */
  issues?(value: unknown): readonly StandardSchemaV1.Issue[];
  /** Returns a hint for the report, when it is not obvious why the value failed. */
  note?(value: unknown): string | undefined;
  /** Only checks made from holes have this. The others are printed from their syntax. */
  print?(context: PrintContext, redactor?: Redactor): string;
}

/** A pattern with its holes filled. */
export interface Matcher {
  readonly kind: "matcher";
  readonly root: Node;
  readonly slots: Slots;
  readonly names: readonly string[];
  readonly levels: number;
  /** Whether a guard or `typed` still has to be checked once the bindings are known. */
  readonly isRefined: boolean;
  /** Whether it holds a `todo!()`, and so matches nothing. */
  readonly hasTodo?: boolean;
  test(value: unknown): boolean;
  bindInto(value: unknown, record: BindingRecord): boolean;
  /** Applies the guard and the types to the record, converting it in place. Returns the first refinement that fails. */
  refine(record: BindingRecord): Refinement | undefined;
  hasClosedStruct(): boolean;
  /**
   * Returns a generated test for one of its nodes, which lets the walk skip the matching elements of a long array
   * quickly.
   */
  testerFor(node: Node): Tester;
  print(context: PrintContext, redactor?: Redactor): string;
  /** Returns a function that prints a part of the pattern, so that the text is made only if it is needed. */
  textOf(part: Syntax | Field): (redactor?: Redactor) => string;
}

/** A check of one binding, from `typed`. If it has no name, it is a guard, which checks the whole record. */
export interface Refinement {
  readonly name?: string;
  readonly check: Check;
}

/** A name from `patterns({ … })`. Its bindings are private. */
export interface Declared {
  readonly kind: "declared";
  readonly name: string;
  readonly site: Site;
  readonly meaning: Check;
  readonly isRecursive: boolean;
  readonly hasTodo?: boolean;
  /** Set for a shared JSON Schema that has no name of its own, so that a report shows none. */
  readonly isAnonymous?: boolean;
  readonly names?: undefined;
  test(value: unknown): boolean;
}

/** Tells a `Tester` that it was called by an enclosing pattern, which handles promises and exceptions itself. */
export const NESTED: unique symbol = Symbol.for("restest.nested");

/** The public `test`. Nested patterns call the same function, because compiling a second one is slow. */
export type Tester = (value: unknown, caller?: unknown) => boolean;

/** Verdicts and bindings for one template, from generated code or from the walk. */
export interface Program {
  tester(slots: Slots): Tester;
  /** Absent where nothing can be bound. Exceptions pass through. */
  readonly bind: ((value: unknown, slots: Slots, record: BindingRecord) => boolean) | undefined;
  /** Returns a new record that has a property for each name that the template itself binds. */
  blank(): BindingRecord;
}

/**
 * A node of the tree that analysis builds. Many spellings share one kind: `Ok(p)` is a struct, and a tuple is an array.
 */
export type Node =
  | NodeOf<"any" | "absent">
  | CheckNode
  | SlotNode
  | OptionNode
  | InnerNode
  | ViewNode
  | BindNode
  | ConvertNode
  | JoinNode
  | ArrayNode
  | StructNode
  | EachNode
  | MapNode
  | UnorderedNode
  | ConditionalNode
  | ChoiceNode
  | PartsNode;

interface NodeOf<Kind extends string> {
  readonly kind: Kind;
  readonly syntax: Syntax;
}

export interface CheckNode extends NodeOf<"check"> {
  readonly check: Check;
  /** The type of the values that match, where a built-in form states it. */
  readonly matches?: TsType;
}

export interface SlotNode extends NodeOf<"slot"> {
  readonly index: number;
  /** Whether the names that a pattern in this hole binds are hidden from the enclosing pattern. */
  readonly isPrivate: boolean;
  /** The type of the values that match, where a built-in form states it. */
  readonly matches?: TsType;
}

/** `Option<p>`, or with no inner pattern `None`. */
export interface OptionNode extends NodeOf<"option"> {
  readonly inner?: Node;
}

export interface InnerNode extends NodeOf<"some" | "not"> {
  readonly inner: Node;
}

export interface ViewNode extends NodeOf<"view"> {
  readonly name: string;
  readonly view: View;
  /** The check that has the `decode`. It is a slot if an argument, such as a selector, has a hole. */
  readonly decoder: CheckNode | SlotNode;
  readonly inner: Node;
}

export interface BindNode extends NodeOf<"bind"> {
  readonly name: string;
  readonly span: Span;
  readonly inner: Node;
}

/** Checks the value against `type`, then matches the converted value against `inner`. */
export interface ConvertNode extends NodeOf<"convert"> {
  readonly type: Node;
  readonly inner: Node;
}

export interface JoinNode extends NodeOf<"or" | "and"> {
  readonly patterns: readonly Node[];
  /** Set for an `and` whose parts do not rely on one another, as the keywords of a JSON Schema do not. */
  readonly areIndependent?: boolean;
}

interface MayTakeBytes {
  /**
   * Whether bytes match as an array of numbers. They do not where the pattern only asks for an array, as `[..]` and
   * `Vec<_>` do, and they do not equal an array in a hole.
   */
  readonly takesBytes: boolean;
}

interface MayDemand {
  /** For the argument of `like`: what a value has to be even when the node is negated. */
  readonly demands?: ValueKind | false;
}

export interface ArrayNode extends NodeOf<"array">, MayTakeBytes, MayDemand {
  readonly before: readonly Node[];
  /** Applies to the elements in between, as an array. Without it the length is exact. */
  readonly rest?: Node;
  readonly after: readonly Node[];
}

export interface StructNode extends NodeOf<"struct">, MayDemand {
  readonly fields: readonly FieldNode[];
  /** The keys that are written out. */
  readonly keys: ReadonlySet<string>;
  /** Applies to the other fields, as an object. Without it there may be none. */
  readonly rest?: Node;
  readonly label?: string;
}

export interface FieldNode {
  /** The key, or the index of the slot that has it. */
  readonly key: string | number;
  readonly pattern: Node;
  /** With `stated`, the field has to be present unless its pattern allows absence, as `absent` and `Option<p>` do. */
  readonly presence: "stated" | "optional" | "required";
  /** Whether it tells an enum's variants apart, so that nothing else is worth reporting where it fails. */
  readonly isTag?: boolean;
  readonly syntax?: Field;
}

/** The properties that a node copies from its form's row in the table. */
interface Wrapping {
  /** What a value has to be even when the node is negated. */
  readonly demands: ValueKind | false;
  /** Whether each name inside is bound to an array, with a value for each element. */
  readonly collects: boolean;
}

export interface EachNode extends NodeOf<"each">, Wrapping, MayTakeBytes {
  readonly inner: Node;
  readonly allowsEmpty: boolean;
}

export interface MapNode extends NodeOf<"map">, Wrapping {
  readonly key: Node;
  readonly inner: Node;
}

/** The node for `contains`, and for `unordered` if `isExact` is set. */
export interface UnorderedNode extends NodeOf<"unordered">, Wrapping {
  readonly patterns: readonly Node[];
  readonly isExact: boolean;
}

// The nodes below come only from a JSON Schema. They bind nothing, and no converting schema stands above them.

/** Matches one of two patterns, by whether the value matches the condition. Unlike `not`, it demands no kind. */
export interface ConditionalNode extends NodeOf<"conditional"> {
  readonly condition: Node;
  readonly whenTrue: Node;
  readonly whenFalse: Node;
}

/** `anyOf`, or `oneOf` if `isExclusive` is set. Unlike `or`, it decides for itself what a report shows. */
export interface ChoiceNode extends NodeOf<"choice"> {
  readonly patterns: readonly Node[];
  readonly isExclusive: boolean;
  /** Makes the failure from the outcome of each pattern, when none matched or too many did. */
  explain(value: unknown, outcomes: readonly (Failure | undefined)[]): Failure;
}

/** Matches some of the fields or elements against one pattern. An earlier node has checked the container's kind. */
export interface PartsNode extends NodeOf<"parts"> {
  keysOf(container: unknown): readonly Key[];
  /** Set if `keysOf` gives every field but these, so that generated code can loop over the object itself. */
  readonly allBut?: ReadonlySet<string>;
  /** Set if `keysOf` gives the keys that match this. */
  readonly keyPattern?: RegExp;
  /** Set if `keysOf` looks at the values too, and not only at the keys. */
  readonly readsValues?: boolean;
  readonly inner: Node;
  /** Replaces the reason of each part that fails. */
  readonly reason?: Reason;
}
