// Goes through a pattern's syntax with the facts about it, and works out what to write where.
import type { IToken } from "chevrotain";
import type { PatternSource, Span } from "../../../lexer/source.js";
import { spanOf, tokenize } from "../../../lexer/tokens.js";
import type { Call, Field, List, Struct, Syntax } from "../../../parser/ast.js";
import { parse } from "../../../parser/parse.js";
import { type Draft, printDraft } from "../../../pattern-of/lasting/draft.js";
import { categoryOf, type Sample } from "../../../pattern-of/lasting/sample.js";
import { draftFor, keyText } from "../../../pattern-of/lasting/write.js";
import { escapeForTemplate } from "../../../pattern-of/pattern-text.js";
import { groupByKey } from "../../../utils/values/groups.js";
import type { ObstacleKind } from "../obstacle-kinds.js";
import { callsForEdit, type Fact, type FieldsFact, idOf, type Obstacle, type PartId } from "../protocol.js";
import { subpatternsOf } from "../syntax-parts.js";
import { elementChanges, type FieldChanges, fieldChanges, leavesOnlyRest, type Writer } from "./containers.js";
import { ItemList, tokensIn } from "./items.js";
import { allowsAbsence, covers, draftBeside, draftInPlaceOf, widensNumbers } from "./new-text.js";
import { insertion, type Loosening, type Replacement, type TextStyle } from "./replacement.js";

/** Writes the values for a `todo!()`, a new field or a new element: the places of which nobody has said anything. */
export type Filler = (samples: readonly Sample[]) => Draft;

export interface Mended {
  readonly replacements: readonly Replacement[];
  readonly loosenings: readonly Loosening[];
  readonly obstacle: Obstacle | undefined;
}

export function mend(source: PatternSource, facts: readonly Fact[], style: TextStyle, filler?: Filler): Mended {
  const mender = new Mender(source, facts, style, filler);
  const replacements = mender.replacementsFor(parse(source), undefined);
  return { replacements, loosenings: mender.loosenings, obstacle: mender.obstacle };
}

class Mender {
  obstacle: Obstacle | undefined;
  readonly loosenings: Loosening[] = [];
  readonly #facts: ReadonlyMap<PartId, readonly Fact[]>;
  readonly #tokens: readonly IToken[];
  readonly #fill: Filler;
  readonly #writer: Writer;
  // These patterns need no parentheses for alternatives, and no `absent` for a missing field.
  readonly #shorthands = new Set<Syntax>();
  readonly #optional = new Set<Syntax>();

  constructor(
    private readonly source: PatternSource,
    facts: readonly Fact[],
    private readonly style: TextStyle,
    filler: Filler | undefined,
  ) {
    const spelling = { isLiteral: true, prefersSingleQuotes: style.prefersSingleQuotes };
    this.#facts = groupByKey(facts.map((fact) => [fact.part, fact]));
    this.#tokens = tokenize(source);
    this.#fill = filler ?? ((samples) => draftFor(samples, spelling));
    this.#writer = {
      key: (key) => escapeForTemplate(keyText(key, spelling)),
      value: (samples) => printDraft(this.#fill(samples)),
    };
  }

  replacementsFor(syntax: Syntax, parent: Syntax | undefined): Replacement[] {
    const facts = this.#factsAbout(syntax);
    const statuses = new Set(facts.flatMap((fact) => (fact.kind === "differs" ? [fact.status] : [])));
    if (statuses.size > 1) return this.#block("statuses", syntax);
    const samples = this.#differingValues(syntax);
    if (syntax.kind === "todo") {
      return samples.length > 0 ? this.#rewrite(syntax, parent, this.#fill(samples)) : this.#block("unreached", syntax);
    }
    if (samples.length === 0) return this.#inside(syntax, parent);
    const hasFitted = syntax.kind === "alternatives" || facts.some(({ kind }) => kind === "fits");
    return hasFitted ? this.#extend(syntax, parent, samples) : this.#replace(syntax, parent, samples);
  }

  #replace(syntax: Syntax, parent: Syntax | undefined, samples: readonly Sample[]): Replacement[] {
    const draft = draftInPlaceOf(syntax, samples, this.style.prefersSingleQuotes);
    if (typeof draft === "string") return this.#block(draft, syntax);
    if (widensNumbers(syntax, samples)) this.#loosen("widened", syntax);
    return this.#rewrite(syntax, parent, draft);
  }

  /** The part was right for some values, so the others become alternatives. */
  #extend(syntax: Syntax, parent: Syntax | undefined, samples: readonly Sample[]): Replacement[] {
    const draft = draftBeside(syntax, samples, this.style.prefersSingleQuotes);
    if (typeof draft === "string") return this.#block(draft, syntax);
    const isCovered = covers(draft, syntax);
    this.#loosen(isCovered ? "widened" : "extended", syntax);
    if (isCovered) return this.#rewrite(syntax, parent, draft);
    const [opening, closing] = this.#enclosure(syntax, parent);
    const alternatives = { ...insertion(syntax.span.end, ` | ${printDraft(draft)}`), mayWrap: true };
    return [...opening, ...this.#inside(syntax, parent), alternatives, ...closing];
  }

  #inside(syntax: Syntax, parent: Syntax | undefined): Replacement[] {
    if (syntax.kind === "struct") return this.#struct(syntax);
    const hasOtherElements = this.#factsAbout(syntax).some((fact) => fact.kind === "elements" && callsForEdit(fact));
    if (hasOtherElements && (syntax.kind === "list" || syntax.kind === "call")) return this.#list(syntax, parent);
    return subpatternsOf(syntax).flatMap((part) => this.replacementsFor(part, syntax));
  }

  #struct(syntax: Struct): Replacement[] {
    const objects = this.#factsAbout(syntax).filter((fact) => fact.kind === "fields");
    const changes = fieldChanges(objects, syntax.fields.length, this.#writer);
    if (!changes) return this.#block("conflict", syntax);
    if (this.#wouldCheckNothing(syntax, objects, changes)) return this.#block("vacuous", syntax);
    if (changes.addsOptional) this.#loosen("newOptional", syntax);
    const isOpen = objects.some((fact) => fact.isOpen);
    const inFields = syntax.fields.flatMap((field, position) => {
      if (!changes.removed.has(position)) return this.#field(field, position, syntax, changes);
      if (isOpen) this.#loosen("dropped", field);
      return [];
    });
    return objects.some(callsForEdit) ? this.#around(inFields, this.#itemsOf(syntax).change(changes)) : inFields;
  }

  #field(field: Field, position: number, struct: Struct, { optional, renamed }: FieldChanges): Replacement[] {
    if (field.shorthand) this.#shorthands.add(field.pattern);
    if (field.optional) this.#optional.add(field.pattern);
    const inPattern = this.replacementsFor(field.pattern, struct);
    const newKey = renamed.get(position);
    if (newKey === undefined && !optional.has(position)) return inPattern;
    const key = spanOf(tokensIn(this.#tokens, field.span)[0] as IToken);
    if (newKey !== undefined) return [{ span: key, text: newKey }, ...inPattern];
    this.#loosen("optional", field);
    return [insertion(key.end, "?"), ...inPattern];
  }

  /** Whether the edit would take away the last field that an object has to have. */
  #wouldCheckNothing({ fields }: Struct, objects: readonly FieldsFact[], changes: FieldChanges): boolean {
    const { removed, optional, addsRequired } = changes;
    if (fields.length > 0 && removed.size === fields.length && objects.some(({ isOpen }) => isOpen)) return true;
    const isRequired = (field: Field): boolean => !field.optional && !allowsAbsence(field.pattern);
    const staysRequired = (field: Field, position: number): boolean =>
      isRequired(field) &&
      !removed.has(position) &&
      !optional.has(position) &&
      !this.#differingValues(field.pattern).some(isAbsent);
    const isAtRisk = fields.some(isRequired) || (fields.length === 0 && changes.addsOptional);
    const letsEmptyPass = isAtRisk && !fields.some(staysRequired) && !addsRequired;
    return letsEmptyPass && !objects.some(({ excusesEmpty }) => excusesEmpty);
  }

  #list(syntax: List | Call, parent: Syntax | undefined): Replacement[] {
    const arrays = this.#factsAbout(syntax).filter((fact) => fact.kind === "elements");
    if (/^\[\s*\]$/.test(this.source.text.slice(syntax.span.start, syntax.span.end))) {
      const samples = arrays.map(({ extra }): Sample => ({ kind: "array", elements: extra.map(([, one]) => one) }));
      return this.#replace(syntax, parent, samples);
    }
    const changes = elementChanges(arrays, syntax, this.#writer);
    if (!changes) return this.#block("conflict", syntax);
    if (leavesOnlyRest(syntax, changes)) return this.#block("vacuous", syntax);
    const hasRest = syntax.elements.some(({ kind }) => kind === "rest");
    if (changes.addsRest || (hasRest && changes.removed.size > 0)) this.#loosen("elements", syntax);
    const inElements = syntax.elements.flatMap((element, position) =>
      element.kind === "rest" || changes.removed.has(position) ? [] : this.replacementsFor(element, syntax),
    );
    return this.#around(inElements, this.#itemsOf(syntax).change(changes));
  }

  /** Where both insert at one offset, a new first item goes before an item's own edit, and a comma behind it. */
  #around(inItems: readonly Replacement[], ofItems: readonly Replacement[]): Replacement[] {
    const isAtOpening = ({ span }: Replacement): boolean => /[[({]/.test(this.source.text.charAt(span.start - 1));
    return [...ofItems.filter(isAtOpening), ...inItems, ...ofItems.filter((other) => !isAtOpening(other))];
  }

  #rewrite(syntax: Syntax, parent: Syntax | undefined, draft: Draft): Replacement[] {
    const isOneOperand = draft.length === 1;
    // Only the name of a type can follow `as`.
    const fitsAsItIs = isOneOperand && (parent?.kind !== "cast" || draft[0]?.form === "type");
    const [opening, closing] = fitsAsItIs ? [[], []] : this.#enclosure(syntax, parent, isOneOperand);
    const mayWrap = syntax.kind === "todo" || draft.some(({ outline }) => typeof outline !== "string");
    return [...opening, { span: syntax.span, text: printDraft(draft), mayWrap }, ...closing];
  }

  /** What has to stand before and behind the part for it to become alternatives, or for it to be more than a type. */
  #enclosure(syntax: Syntax, parent: Syntax | undefined, isOneOperand = false): [Replacement[], Replacement[]] {
    const { start, end } = syntax.span;
    const previous = this.#tokens.findLast(({ startOffset }) => startOffset < start);
    const next = this.#tokens.find(({ startOffset }) => startOffset >= end);
    const binder = parent?.kind === "cast" && previous ? [{ span: spanOf(previous), text: "@" }] : [];
    const isBound = (parent?.kind === "binding" || parent?.kind === "cast") && !this.#shorthands.has(parent);
    const bindsTighter = isBound || parent?.kind === "conjunction";
    const isEnclosed = previous?.image === "(" && next?.image === ")";
    if (!bindsTighter || isEnclosed || isOneOperand) return [binder, []];
    return [[...binder, insertion(start, "(")], [insertion(end, ")")]];
  }

  #factsAbout(syntax: Syntax): readonly Fact[] {
    return this.#facts.get(idOf(syntax)) ?? [];
  }

  #differingValues(syntax: Syntax): Sample[] {
    const samples = this.#factsAbout(syntax).flatMap((fact) => (fact.kind === "differs" ? [fact.value] : []));
    const present = samples.filter((sample) => !isAbsent(sample));
    return this.#optional.has(syntax) && present.length > 0 ? present : samples;
  }

  #itemsOf({ span }: Syntax): ItemList {
    return new ItemList(this.source, tokensIn(this.#tokens, span), this.style);
  }

  #loosen(kind: Loosening["kind"], { span }: { readonly span: Span }): void {
    this.loosenings.push({ kind, span });
  }

  #block(kind: ObstacleKind, { span }: Syntax): [] {
    this.obstacle ??= { kind, span };
    return [];
  }
}

function isAbsent(sample: Sample): boolean {
  return categoryOf(sample) === "absent";
}
