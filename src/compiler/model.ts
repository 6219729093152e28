// The compiler's vocabulary: the checked tree, and the checks at its leaves.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Site } from "../lexer/pattern-error.js";
import type { Span } from "../lexer/source.js";
import type { Field, Syntax } from "../parser/ast.js";
import type { Position, Redactor } from "../parser/print.js";
import type { TsType } from "../values/ts-type.js";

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

/** A way to work something out from a value, so that a pattern can match the result. */
export interface View<Input = unknown, Output = unknown> {
  /** What the value has to be, also when the view is negated. */
  readonly demands: ValueKind<Input>;
  readonly yields: TsType<Output>;
  decode(value: Input): Output;
  /** Tells the reader of a report what the pattern saw. */
  describe(decoded: Output): string;
}

/** A check that has no pattern inside it. */
export interface Leaf {
  readonly kind: "leaf";
  test(value: unknown): boolean;
  /** Where the test is no more than `typeof`, so that generated code can do it in place. */
  readonly typeOf?: "string" | "number" | "boolean";
  /** What a value has to be even when the check is negated. */
  readonly demands?: ValueKind;
  /** Whether it is about numbers, so that a `HashMap` reads keys as numbers for it. */
  readonly isNumeric?: boolean;
  readonly names?: readonly string[];
  bindInto?(value: unknown, record: BindingRecord): boolean;
  /** What a schema makes of the value, or `REJECTED`. */
  convert?(value: unknown): unknown;
  /** A schema's objections to a value that failed. */
  issues?(value: unknown): readonly StandardSchemaV1.Issue[];
  /** What the reader of a report would otherwise miss about a value that failed. */
  note?(value: unknown): string | undefined;
  /** Given by the checks that holes make; the others print from their syntax. */
  print?(position: Position, redactor?: Redactor): string;
}

/** A pattern with its holes filled. */
export interface Matcher {
  readonly kind: "matcher";
  readonly root: Node;
  readonly slots: Slots;
  readonly names: readonly string[];
  readonly levels: number;
  /** Whether a guard or `typed` has a say once the bindings are known. */
  readonly isRefined: boolean;
  test(value: unknown): boolean;
  bindInto(value: unknown, record: BindingRecord): boolean;
  /** Applies the guard and the types to the record, converting in place. Gives the first that objects. */
  refine(record: BindingRecord): Refinement | undefined;
  hasClosedStruct(): boolean;
  /** A generated verdict for one of its nodes, with which the walk passes quickly over a long array. */
  testerFor(node: Node): Tester;
  print(position: Position, redactor?: Redactor): string;
  /** The text of a part, when it is wanted. */
  textOf(part: Syntax | Field): (redactor?: Redactor) => string;
}

/** A check of one binding, from `typed`, or with no name a guard's check of the whole record. */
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
  readonly names?: undefined;
  test(value: unknown): boolean;
}

/** Given to a `Tester` by the pattern around it, which deals with promises and exceptions itself. */
export const NESTED: unique symbol = Symbol.for("restest.nested");

/** The public `test`. One function serves nested patterns too, because V8 takes long to compile a second. */
export type Tester = (value: unknown, caller?: unknown) => boolean;

/** Verdicts and bindings for one template, from generated code or from the walk. */
export interface Program {
  tester(slots: Slots): Tester;
  /** Absent where nothing can be bound. Exceptions pass through. */
  readonly bind: ((value: unknown, slots: Slots, record: BindingRecord) => boolean) | undefined;
  /** A record with the template's own names. */
  blank(): BindingRecord;
}

/** A node of the checked AST. Many spellings share one kind: `Ok(p)` is a struct, and a tuple is an array. */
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
  | UnorderedNode;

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
  /** Whether the names that a pattern in this hole binds stay its own. */
  readonly isPrivate: boolean;
}

/** `Option<p>`, or with no inner pattern `None`. */
export interface OptionNode extends NodeOf<"option"> {
  readonly inner?: Node;
}

export interface InnerNode extends NodeOf<"some" | "not"> {
  readonly inner: Node;
}

export interface ViewNode extends NodeOf<"view"> {
  readonly view: View;
  readonly inner: Node;
}

export interface BindNode extends NodeOf<"bind"> {
  readonly name: string;
  readonly span: Span;
  readonly inner: Node;
}

/** Checks `type`, then holds what it yields to `inner`. */
export interface ConvertNode extends NodeOf<"convert"> {
  readonly type: Node;
  readonly inner: Node;
}

export interface JoinNode extends NodeOf<"or" | "and"> {
  readonly patterns: readonly Node[];
}

export interface ArrayNode extends NodeOf<"array"> {
  readonly before: readonly Node[];
  /** Applies to the elements in between, as an array. Without it the length is exact. */
  readonly rest?: Node;
  readonly after: readonly Node[];
}

export interface StructNode extends NodeOf<"struct"> {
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
  /** `stated`: the field has to be there unless its pattern names absence. */
  readonly presence: "stated" | "optional" | "required";
  /** Whether it tells an enum's variants apart, so that nothing else is worth reporting where it fails. */
  readonly isTag?: boolean;
  readonly syntax?: Field;
}

/** What a node keeps of the row of the form that it was written as. */
interface Wrapping {
  /** What a value has to be even when the node is negated. */
  readonly demands: ValueKind | false;
  /** Whether each name inside is bound to an array, with a value for each element. */
  readonly collects: boolean;
}

export interface EachNode extends NodeOf<"each">, Wrapping {
  readonly inner: Node;
  readonly allowsEmpty: boolean;
}

export interface MapNode extends NodeOf<"map">, Wrapping {
  readonly key: Node;
  readonly inner: Node;
}

/** `contains`, or where it is exact `unordered`. */
export interface UnorderedNode extends NodeOf<"unordered">, Wrapping {
  readonly patterns: readonly Node[];
  readonly isExact: boolean;
}
