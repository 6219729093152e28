// Follows a pattern through a value as the walk does, but goes on past what an edit could mend. It notes what each part
// found, and binds what the mended pattern would.
import { holdsTodo, isTodo, UNFINISHED } from "../../../compiler/checks/todo.js";
import { FilledTemplate } from "../../../compiler/matcher.js";
import {
  type BindingRecord,
  type CheckNode,
  type ConvertNode,
  type JoinNode,
  type Node,
  REJECTED,
  type SlotNode,
  type ViewNode,
} from "../../../compiler/model.js";
import { BadInput } from "../../../compiler/runtime/bad-input.js";
import { schemaAt, schemaInput, yieldOf } from "../../../compiler/runtime/conversion.js";
import { elementsOf } from "../../../compiler/runtime/fields.js";
import { bindersOf, blankRecord, clearBindings } from "../../../compiler/runtime/records.js";
import { checkAt, isCheckNode } from "../../../compiler/runtime/tree.js";
import { decodeView } from "../../../compiler/runtime/views.js";
import type { Template } from "../../../compiler/template.js";
import { walkVerdict } from "../../../compiler/walk/walk.js";
import { categoryOf, sampleOf } from "../../../pattern-of/lasting/sample.js";
import { hasFields } from "../../../utils/values/kinds.js";
import { callsForEdit, type Fact, idOf, type Obstacle } from "../protocol.js";
import { observeArray, observeEach, observeUnordered } from "./arrays.js";
import { ALL_SECRET, withDecoded } from "./credentials.js";
import { isResponse, observeMap, observeStruct } from "./objects.js";
import { Obstacles } from "./obstacles.js";
import { intendedAlternative } from "./pairing.js";
import type { Observed, Observing } from "./state.js";

export interface Nesting {
  /** A pattern in a hole or a declared name is not mended, but its `todo!()` has to be filled in somewhere. */
  readonly isNested: boolean;
  /** Observes such a pattern. Returns its bindings, or `undefined` if it neither matches nor can be mended. */
  observeNested(matcher: FilledTemplate, observed: Observed): BindingRecord | undefined;
}

const knownObstacles = new WeakMap<Template, Obstacles>();

export class Observer implements Observing {
  readonly obstacles: Obstacles;
  /** Why the pattern cannot be mended, if it cannot. */
  obstacle: Obstacle | undefined;
  /** Whether nothing has to change but `todo!()`. */
  isOnlyTodo = true;
  // The elements of a long array give the same facts again and again.
  readonly #facts = new Map<string, Fact>();

  constructor(
    readonly matcher: FilledTemplate,
    private readonly nesting: Nesting,
  ) {
    this.obstacles = knownObstacles.get(matcher.template) ?? new Obstacles(matcher.template);
    knownObstacles.set(matcher.template, this.obstacles);
  }

  get facts(): Fact[] {
    return [...this.#facts.values()];
  }

  /** Returns the bindings, unless something is in the way. */
  observe(observed: Omit<Observed, "record">): BindingRecord | undefined {
    const { template, values, slots, names, refinements, levels, root } = this.matcher;
    const record = blankRecord(names);
    this.visit(root, { ...observed, record });
    if (this.obstacle) return undefined;
    if (observed.isMatch) return record;
    const stated = refinements.filter((refinement) => refinement !== UNFINISHED);
    const finished = new FilledTemplate(template, values, slots, names, stated, levels);
    if (finished.refine(record)) this.block({ kind: "guard" });
    return this.obstacle ? undefined : record;
  }

  block(obstacle: Obstacle): void {
    // A wrong status explains all else that is wrong with a response.
    if (!this.obstacle || obstacle.kind === "status") this.obstacle = obstacle;
  }

  note(fact: Fact, node: Node): void {
    if (callsForEdit(fact) && !isTodo(node)) {
      this.isOnlyTodo = false;
      if (this.nesting.isNested) this.block({ kind: "hole", span: node.syntax.span });
    }
    this.#facts.set(fact.kind === "fits" ? fact.part : JSON.stringify(fact), fact);
  }

  replace(node: Node, observed: Observed, obstacle: Obstacle | undefined): void {
    const { value } = observed;
    const { span } = node.syntax;
    const status = isResponse(value) ? value.status : observed.status;
    // The headers are seldom what a test is about.
    const sample = sampleOf(isResponse(value) ? { status, body: value.body } : value, observed);
    const isJson = categoryOf(sample) !== "other";
    if (obstacle || !isJson) this.block(obstacle ?? { kind: "unwritable", span });
    else if (status !== undefined && status >= 500) this.block({ kind: "serverError", span });
    else this.note({ kind: "differs", part: idOf(node.syntax), value: sample, status }, node);
  }

  visit(node: Node, observed: Observed): void {
    const { value, record } = observed;
    const isNullish = value === null || value === undefined;
    switch (node.kind) {
      case "any":
        break;
      case "check":
      case "slot":
        this.#visitCheck(node, observed);
        break;
      case "absent":
      case "not":
      case "conditional":
      case "choice":
      case "parts":
        this.#visitLeaf(node, observed);
        break;
      case "option":
        if (isNullish) clearBindings(bindersOf(node), this.matcher.slots, record);
        if (!node.inner) this.#visitLeaf(node, observed);
        else if (!isNullish) this.visit(node.inner, observed);
        break;
      case "some":
        if (this.#hasShape(node, observed, !isNullish)) this.visit(node.inner, observed);
        break;
      case "bind":
        this.visit(node.inner, observed);
        record[node.name] = value;
        break;
      case "convert":
        this.#visitConversion(node, observed);
        break;
      case "and":
        for (const pattern of node.patterns) this.visit(pattern, observed);
        break;
      case "or":
        this.#visitAlternatives(node, observed);
        break;
      case "view":
        this.#visitView(node, observed);
        break;
      case "struct":
        if (this.#hasShape(node, observed, hasFields(value))) observeStruct(node, observed, this);
        break;
      case "map":
        if (this.#hasShape(node, observed, hasFields(value))) observeMap(node, observed, this);
        break;
      case "array":
      case "each":
      case "unordered": {
        const elements = elementsOf(value, node.kind === "unordered" || node.takesBytes);
        if (!this.#hasShape(node, observed, elements !== undefined) || !elements) break;
        if (node.kind === "array") observeArray(node, elements, observed, this);
        else if (node.kind === "each") observeEach(node, elements, observed, this);
        else observeUnordered(node, elements, observed, this);
        break;
      }
      default:
        node satisfies never;
    }
  }

  #matches(node: Node, { value, raw, record }: Observed): boolean {
    return walkVerdict(node, value, raw, this.matcher.slots, record);
  }

  #fits(node: Node): void {
    this.note({ kind: "fits", part: idOf(node.syntax) }, node);
  }

  #hasShape(node: Node, observed: Observed, isRightKind: boolean): boolean {
    if (isRightKind) this.#fits(node);
    else this.replace(node, observed, this.obstacles.toDropping(node));
    return isRightKind;
  }

  #visitLeaf(node: Node, observed: Observed): void {
    const { slots } = this.matcher;
    if (observed.isMatch || (!holdsTodo(node, slots) && this.#matches(node, observed))) this.#fits(node);
    else this.replace(node, observed, this.obstacles.toChanging(node));
  }

  #visitCheck(node: CheckNode | SlotNode, observed: Observed): void {
    const check = checkAt(node, this.matcher.slots);
    if (node.kind === "slot" && check instanceof FilledTemplate) {
      const bindings = this.nesting.observeNested(check, observed);
      if (!bindings) this.block({ kind: "hole", span: node.syntax.span });
      else if (!node.isPrivate) for (const name of check.names) observed.record[name] = bindings[name];
      return;
    }
    const meaning = check.kind === "declared" ? check.meaning : undefined;
    if (!(meaning instanceof FilledTemplate) || !this.obstacles.isWritten(node)) {
      this.#visitLeaf(node, observed);
      return;
    }
    // A declared pattern may have a `todo!()`. It may also be used by itself, and an edit for that has to fit this value.
    const isMatch = observed.isMatch || (!check.hasTodo && this.#matches(node, observed));
    if (this.nesting.observeNested(meaning, { ...observed, isMatch })) this.#fits(node);
    else this.block({ kind: "declared", span: node.syntax.span });
  }

  #visitConversion({ type, inner }: ConvertNode, observed: Observed): void {
    const { slots } = this.matcher;
    const { value, raw } = observed;
    const schema = schemaAt(type, slots);
    if (!schema) this.visit(type, observed);
    let yielded = value;
    if (schema) yielded = schema.convert(schemaInput(value, raw));
    else if (!isCheckNode(type) && !this.obstacle) yielded = yieldOf(type, slots, value);
    if (yielded === REJECTED) this.replace(type, observed, this.obstacles.toChanging(type));
    else this.visit(inner, { ...observed, value: yielded });
  }

  #visitAlternatives(node: JoinNode, observed: Observed): void {
    const { matcher } = this;
    const matching = node.patterns.find(
      (pattern) => !holdsTodo(pattern, matcher.slots) && this.#matches(pattern, observed),
    );
    // The bindings are made already where an alternative matched.
    if (matching) this.visit(matching, { ...observed, isMatch: true, record: Object.create(null) });
    else {
      const intended = intendedAlternative(matcher, node, observed.value, observed.raw);
      if (intended) this.visit(intended, observed);
      else this.replace(node, observed, this.obstacles.toExtending(node));
    }
  }

  #visitView(node: ViewNode, observed: Observed): void {
    const { value } = observed;
    const decoded = decodeView(node, this.matcher.slots, value);
    if (decoded instanceof BadInput) {
      this.block({ kind: "view", span: node.syntax.span });
      return;
    }
    // A length gives nothing away. A text that is decoded from a credential is one too, and has no key to show it.
    let { credentials, key } = observed;
    const isSecretText = typeof value === "string" && credentials.holdsCredential(value);
    if (node.view.describeMeasure) [credentials, key] = [credentials.atRoot(), undefined];
    else if (isSecretText && !hasFields(decoded)) credentials = ALL_SECRET;
    else if (typeof decoded === "object") credentials = withDecoded(credentials, decoded);
    this.visit(node.inner, { ...observed, value: decoded, raw: decoded, credentials, key });
  }
}
