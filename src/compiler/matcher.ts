import type { HoleKey } from "../lexer/words.js";
import type { Field, Hole, Syntax } from "../parser/ast.js";
import { type PrintContext, type PrintOptions, print, printField } from "../parser/print.js";
import type { Redactor } from "../utils/text/redactor.js";
import { printDate, printPrimitive } from "./checks/equality.js";
import {
  type BindingRecord,
  type Check,
  type Matcher,
  NESTED,
  type Node,
  REJECTED,
  type Refinement,
  type Slots,
  type Tester,
} from "./model.js";
import { schemaOf } from "./runtime/conversion.js";
import { blankRecord } from "./runtime/records.js";
import { programOfPart, type Template } from "./template.js";

/** What fills the holes, by position or by name. */
export type HoleValues = Readonly<Record<HoleKey, unknown>> | readonly unknown[];

export function holeValue(values: HoleValues, { key }: Hole): unknown {
  return (values as Readonly<Record<HoleKey, unknown>>)[key];
}

/**
 * A template with its holes filled. A tag in a loop makes one on every iteration, so the constructor only stores its
 * arguments.
 */
export class FilledTemplate implements Matcher {
  declare readonly template: Template;
  declare readonly values: HoleValues;
  declare readonly slots: Slots;
  declare readonly names: readonly string[];
  declare readonly refinements: readonly Refinement[];
  declare readonly levels: number;
  /** The verdict of the template alone, without the refinements. */
  declare readonly tester: Tester;
  declare private printer: Printer | undefined;

  constructor(
    template: Template,
    values: HoleValues,
    slots: Slots,
    names: readonly string[],
    refinements: readonly Refinement[],
    levels: number,
  ) {
    this.template = template;
    this.values = values;
    this.slots = slots;
    this.names = names;
    this.refinements = refinements;
    this.levels = levels;
    this.tester = template.program.tester(slots);
    this.printer = undefined;
  }

  get kind(): "matcher" {
    return "matcher";
  }

  get root(): Node {
    return this.template.root;
  }

  get isRefined(): boolean {
    return this.refinements.length > 0;
  }

  get hasTodo(): boolean {
    return this.isRefined && this.refinements.some(({ check }) => check.hasTodo);
  }

  test(value: unknown): boolean {
    return this.isRefined ? this.match(value) !== undefined : this.tester(value, NESTED);
  }

  /** Returns the bindings, or `undefined` if the value does not match. */
  match(value: unknown): BindingRecord | undefined {
    const { program, names } = this.template;
    const record = this.names === names ? program.blank() : blankRecord(this.names);
    if (!this.bind(value, record)) return undefined;
    const objection = this.isRefined && this.refine(record);
    return objection ? undefined : record;
  }

  bindInto(value: unknown, record: BindingRecord): boolean {
    if (!this.isRefined) return this.bind(value, record);
    const own = this.match(value);
    if (own) for (const name of this.names) record[name] = own[name];
    return own !== undefined;
  }

  private bind(value: unknown, record: BindingRecord): boolean {
    const { bind } = this.template.program;
    return bind && this.names.length > 0 ? bind(value, this.slots, record) : this.tester(value, NESTED);
  }

  refine(record: BindingRecord): Refinement | undefined {
    return this.refinements.find(({ name, check }) => {
      if (name === undefined) return !check.test(record);
      const schema = schemaOf(check);
      if (!schema) return !check.test(record[name]);
      const converted = schema.convert(record[name]);
      if (converted !== REJECTED) record[name] = converted;
      return converted === REJECTED;
    });
  }

  refinedBy(more: readonly Refinement[]): FilledTemplate {
    const { template, values, slots, names, refinements, levels } = this;
    return new FilledTemplate(template, values, slots, names, [...refinements, ...more], levels);
  }

  hasClosedStruct(): boolean {
    return (
      this.template.hasClosedStruct || this.slots.some((slot) => slot.kind === "matcher" && slot.hasClosedStruct())
    );
  }

  testerFor(node: Node): Tester {
    return programOfPart(node, this.template.source).tester(this.slots);
  }

  print(context: PrintContext, redactor?: Redactor): string {
    this.printer ??= new Printer(this);
    return print(this.template.syntax, this.printer.options(redactor), context);
  }

  textOf(part: Syntax | Field): (redactor?: Redactor) => string {
    this.printer ??= new Printer(this);
    return this.printer.textOf(part);
  }
}

/** Prints a template's parts with what fills its holes. */
class Printer {
  readonly #values: HoleValues;
  readonly #checks = new Map<Hole, Check | undefined>();
  // The texts are cached because every failing element of a long array asks for the same one.
  readonly #texts = new Map<Syntax | Field, (redactor?: Redactor) => string>();

  constructor({ template, values, slots, refinements }: FilledTemplate) {
    this.#values = values;
    for (const [index, plan] of template.plans.entries())
      if (plan.kind === "value") this.#checks.set(plan.hole, slots[index]);
    if (template.syntax.kind === "guard") this.#checks.set(template.syntax.condition, refinements[0]?.check);
  }

  options(redactor?: Redactor): PrintOptions {
    return {
      redactor,
      holeText: (hole) => String(holeValue(this.#values, hole)),
      hole: (hole, context, redactorAtHole) => {
        const check = this.#checks.get(hole);
        if (check && check.kind !== "declared" && check.print) return check.print(context, redactorAtHole);
        const bound = holeValue(this.#values, hole);
        return typeof bound === "object" ? printDate(bound as Date) : printPrimitive(bound, redactorAtHole);
      },
    };
  }

  textOf(part: Syntax | Field): (redactor?: Redactor) => string {
    let text = this.#texts.get(part);
    if (!text) {
      const printed = (redactor?: Redactor): string =>
        part.kind === "field" ? printField(part, this.options(redactor)) : print(part, this.options(redactor));
      let unredacted: string | undefined;
      text = (redactor) => {
        if (redactor) return printed(redactor);
        unredacted ??= printed();
        return unredacted;
      };
      this.#texts.set(part, text);
    }
    return text;
  }
}
