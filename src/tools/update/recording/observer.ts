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
import { checkAt, isCheckNode, resolveDeclared } from "../../../compiler/runtime/tree.js";
import { decodeView } from "../../../compiler/runtime/views.js";
import type { Template } from "../../../compiler/template.js";
import { walkVerdict } from "../../../compiler/walk/walk.js";
import { sampleOf } from "../../../pattern-of/sample.js";
import { hasFields } from "../../../utils/values/kinds.js";
import { type Fact, idOf, type Obstacle, partsChangedBy } from "../protocol.js";
import { observeArray, observeEach, observeUnordered } from "./arrays.js";
import { ALL_SECRET } from "./credentials.js";
import { isResponse, observeMap, observeStruct } from "./objects.js";
import { Obstacles } from "./obstacles.js";
import { intendedAlternative } from "./pairing.js";
import type { Observing, Subject } from "./state.js";

export interface Limits {
  /** If present, only these parts may change. */
  readonly changedParts: ReadonlySet<string> | undefined;
  /** A pattern in a hole is not mended, but its `todo!()` has to be filled in somewhere. */
  readonly isNested: boolean;
  /** Observes a pattern in a hole. Returns its bindings, or `undefined` if it neither matches nor can be mended. */
  observeNested(matcher: FilledTemplate, subject: Subject): BindingRecord | undefined;
}

const knownObstacles = new WeakMap<Template, Obstacles>();

export class Observer implements Observing {
  readonly obstacles: Obstacles;
  /** Why the pattern cannot be mended, if it cannot. */
  obstacle: Obstacle | undefined;
  // The elements of a long array give the same facts again and again.
  readonly #facts = new Map<string, Fact>();

  constructor(
    readonly matcher: FilledTemplate,
    private readonly limits: Limits,
  ) {
    this.obstacles = knownObstacles.get(matcher.template) ?? new Obstacles(matcher.template);
    knownObstacles.set(matcher.template, this.obstacles);
  }

  get facts(): Fact[] {
    return [...this.#facts.values()];
  }

  /** Returns the bindings, unless something is in the way. */
  observe(subject: Omit<Subject, "record">): BindingRecord | undefined {
    const { template, values, slots, names, refinements, levels, root } = this.matcher;
    const record = blankRecord(names);
    this.visit(root, { ...subject, record });
    if (this.obstacle) return undefined;
    if (subject.isMatch) return record;
    const stated = refinements.filter((refinement) => refinement !== UNFINISHED);
    if (new FilledTemplate(template, values, slots, names, stated, levels).refine(record))
      this.block({ reason: "guard" });
    return this.obstacle ? undefined : record;
  }

  block(obstacle: Obstacle): void {
    // A wrong status explains all else that is wrong with a response.
    if (!this.obstacle || obstacle.reason === "status") this.obstacle = obstacle;
  }

  note(fact: Fact, node: Node): void {
    const { changedParts, isNested } = this.limits;
    const { span } = node.syntax;
    const changes = partsChangedBy(fact);
    if (isNested && changes.length > 0 && !isTodo(node)) this.block({ reason: "hole", span });
    if (changedParts && changes.some((part) => !changedParts.has(part))) this.block({ reason: "unsteady", span });
    this.#facts.set(changes.length === 0 ? fact.kind + fact.part : JSON.stringify(fact), fact);
  }

  replace(node: Node, subject: Subject, obstacle: Obstacle | undefined): void {
    const { value, credentials } = subject;
    const { span } = node.syntax;
    const status = isResponse(value) ? value.status : subject.status;
    // The headers are seldom what a test is about.
    const sample = sampleOf(isResponse(value) ? { status, body: value.body } : value, credentials);
    const isJson = typeof sample !== "object" || sample?.kind !== "other";
    if (obstacle || !isJson) this.block(obstacle ?? { reason: "unwritable", span });
    else if (status !== undefined && status >= 500) this.block({ reason: "serverError", span });
    else this.note({ kind: "differs", part: idOf(node.syntax), value: sample, status }, node);
  }

  visit(node: Node, subject: Subject): void {
    const { value, record } = subject;
    const isNullish = value === null || value === undefined;
    switch (node.kind) {
      case "any":
        break;
      case "check":
      case "slot":
        this.#visitCheck(node, subject);
        break;
      case "absent":
      case "not":
      case "conditional":
      case "choice":
      case "parts":
        this.#visitLeaf(node, subject);
        break;
      case "option":
        if (isNullish) clearBindings(bindersOf(node), this.matcher.slots, record);
        if (!node.inner) this.#visitLeaf(node, subject);
        else if (!isNullish) this.visit(node.inner, subject);
        break;
      case "some":
        if (this.#hasShape(node, subject, !isNullish)) this.visit(node.inner, subject);
        break;
      case "bind":
        this.visit(node.inner, subject);
        record[node.name] = value;
        break;
      case "convert":
        this.#visitConversion(node, subject);
        break;
      case "and":
        for (const pattern of node.patterns) this.visit(pattern, subject);
        break;
      case "or":
        this.#visitAlternatives(node, subject);
        break;
      case "view":
        this.#visitView(node, subject);
        break;
      case "struct":
        if (this.#hasShape(node, subject, hasFields(value))) observeStruct(node, subject, this);
        break;
      case "map":
        if (this.#hasShape(node, subject, hasFields(value))) observeMap(node, subject, this);
        break;
      case "array":
      case "each":
      case "unordered": {
        const elements = elementsOf(value, node.kind === "unordered" || node.takesBytes);
        if (!this.#hasShape(node, subject, elements !== undefined) || !elements) break;
        if (node.kind === "array") observeArray(node, elements, subject, this);
        else if (node.kind === "each") observeEach(node, elements, subject, this);
        else observeUnordered(node, elements, subject, this);
        break;
      }
      default:
        node satisfies never;
    }
  }

  #matches(node: Node, { value, raw, record }: Subject): boolean {
    return walkVerdict(node, value, raw, this.matcher.slots, record);
  }

  #fits(node: Node): void {
    this.note({ kind: "fits", part: idOf(node.syntax) }, node);
  }

  #hasShape(node: Node, subject: Subject, isRightKind: boolean): boolean {
    if (isRightKind) this.#fits(node);
    else this.replace(node, subject, this.obstacles.toDropping(node));
    return isRightKind;
  }

  #visitLeaf(node: Node, subject: Subject): void {
    const { slots } = this.matcher;
    if (subject.isMatch || (!holdsTodo(node, slots) && this.#matches(node, subject))) this.#fits(node);
    else this.replace(node, subject, this.obstacles.toChanging(node));
  }

  #visitCheck(node: CheckNode | SlotNode, subject: Subject): void {
    const check = checkAt(node, this.matcher.slots);
    if (node.kind === "slot" && check instanceof FilledTemplate) {
      const bindings = this.limits.observeNested(check, subject);
      if (!bindings) this.block({ reason: "hole", span: node.syntax.span });
      else if (!node.isPrivate) for (const name of check.names) subject.record[name] = bindings[name];
      return;
    }
    this.#visitLeaf(node, subject);
    // A pattern that is declared under a name may be used by itself too, and an edit for that has to fit this value.
    const meaning = check.kind === "declared" && !this.obstacle ? resolveDeclared(check) : undefined;
    if (meaning instanceof FilledTemplate) this.limits.observeNested(meaning, { ...subject, isMatch: true });
  }

  #visitConversion({ type, inner }: ConvertNode, subject: Subject): void {
    const { slots } = this.matcher;
    const { value, raw } = subject;
    const schema = schemaAt(type, slots);
    if (!schema) this.visit(type, subject);
    const generic = (): unknown => (isCheckNode(type) || this.obstacle ? value : yieldOf(type, slots, value));
    const yielded = schema ? schema.convert(schemaInput(value, raw)) : generic();
    if (yielded === REJECTED) this.replace(type, subject, this.obstacles.toChanging(type));
    else this.visit(inner, { ...subject, value: yielded });
  }

  #visitAlternatives(node: JoinNode, subject: Subject): void {
    const { matcher } = this;
    const matching = node.patterns.find(
      (pattern) => !holdsTodo(pattern, matcher.slots) && this.#matches(pattern, subject),
    );
    // The bindings are made already where an alternative matched.
    if (matching) this.visit(matching, { ...subject, isMatch: true, record: Object.create(null) });
    else {
      const intended = intendedAlternative(matcher, node, subject.value, subject.raw);
      if (intended) this.visit(intended, subject);
      else this.replace(node, subject, this.obstacles.toExtending(node));
    }
  }

  #visitView(node: ViewNode, subject: Subject): void {
    const { value } = subject;
    const decoded = decodeView(node, this.matcher.slots, value);
    if (decoded instanceof BadInput) {
      this.block({ reason: "view", span: node.syntax.span });
      return;
    }
    // A length gives nothing away. A text that is decoded from a credential is one too, and has no key to show it.
    let { credentials } = subject;
    if (node.view.describeMeasure) credentials = credentials.atRoot();
    else if (!hasFields(decoded) && typeof value === "string" && credentials.holdsCredential(value))
      credentials = ALL_SECRET;
    this.visit(node.inner, { ...subject, value: decoded, raw: decoded, credentials });
  }
}
