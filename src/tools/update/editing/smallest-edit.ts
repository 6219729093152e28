// Works out the smallest edit of a pattern's text that fits all the facts about it.
import type { IToken } from "chevrotain";
import type { PatternSource, Span } from "../../../lexer/source.js";
import { spanOf, tokenize } from "../../../lexer/tokens.js";
import type { Call, List, Struct, Syntax } from "../../../parser/ast.js";
import { parse } from "../../../parser/parse.js";
import type { Sample } from "../../../pattern-of/sample.js";
import { inspectPattern, type PatternInfo, type Surroundings } from "../../inspect/inspect-pattern.js";
import { type DiffersFact, type Fact, idOf, type Obstacle, type PartId, partsChangedBy } from "../protocol.js";
import { allSubpatternsOf, subpatternsOf } from "../syntax-parts.js";
import { elementChanges, fieldChanges, groupByKey, leavesOnlyRest } from "./containers.js";
import { ItemList } from "./items.js";
import { covers, outerAlternativesOf, textFor, type Writing } from "./new-text.js";
import { type Edit, editOf, insertion, type Layout, type Replacement } from "./replacement.js";

// More new cases than this are taken for data, and not for members of an enumeration.
const MOST_NEW_CASES = 5;

export function smallestEdit(
  source: PatternSource,
  facts: readonly Fact[],
  layout: Layout,
  surroundings: Surroundings,
): Edit | Obstacle {
  const mender = new Mender(source, facts, layout);
  const replacements = mender.replacementsFor(parse(source), undefined);
  if (mender.obstacle) return mender.obstacle;
  const edit = editOf(source, replacements);
  const [before, after] = [source, edit.source].map((text) => inspectPattern(text, surroundings)) as [
    PatternInfo,
    PatternInfo,
  ];
  return isSound(before, after) ? edit : { reason: "doubtful" };
}

/** The last check of an edit: it parses, has the same bindings and holes, and no new warning. */
function isSound(before: PatternInfo, after: PatternInfo): boolean {
  const kept = ({ bindings, holes }: PatternInfo): string =>
    JSON.stringify([[...(bindings?.types.keys() ?? [])].sort(), holes.map(({ key }) => key)]);
  const count = ({ diagnostics }: PatternInfo, message: string): number =>
    diagnostics.filter((diagnostic) => diagnostic.message === message).length;
  const hasNothingNew = after.diagnostics.every(({ message }) => count(after, message) <= count(before, message));
  return after.syntax !== undefined && hasNothingNew && kept(before) === kept(after);
}

/** Whether the values extend an enumeration such as `"new" | "paid"`, which their type would swallow. */
function areNewCases(differences: readonly DiffersFact[], syntax: Syntax): boolean {
  return (
    syntax.kind === "alternatives" &&
    differences.length <= MOST_NEW_CASES &&
    differences.every(({ value, isLate }) => !isLate && (value === null || typeof value !== "object"))
  );
}

class Mender {
  obstacle: Obstacle | undefined;
  readonly #facts: ReadonlyMap<PartId, readonly Fact[]>;
  readonly #tokens: readonly IToken[];
  // These patterns need no parentheses for alternatives, and no `absent` for a missing field.
  readonly #shorthands = new Set<Syntax>();
  readonly #optional = new Set<Syntax>();

  constructor(
    private readonly source: PatternSource,
    facts: readonly Fact[],
    private readonly layout: Layout,
  ) {
    this.#facts = groupByKey(facts.map((fact) => [fact.part, fact]));
    this.#tokens = tokenize(source);
  }

  replacementsFor(syntax: Syntax, parent: Syntax | undefined): Replacement[] {
    const facts = this.#facts.get(idOf(syntax)) ?? [];
    const differences = facts.filter((fact) => fact.kind === "differs");
    const samples = differences.map(({ value }) => value);
    if (new Set(differences.map(({ status }) => status)).size > 1)
      this.obstacle ??= { reason: "statuses", span: syntax.span };
    const hasFitted = syntax.kind === "alternatives" || facts.some(({ kind }) => kind === "fits");
    if (samples.length > 0 && !hasFitted)
      return this.#rewrite(syntax, parent, this.#textFor(samples, syntax, syntax.span.start));
    if (syntax.kind === "todo") this.obstacle ??= { reason: "unreached", span: syntax.span };
    if (samples.length === 0) return this.#inside(syntax, facts);

    // It was right for some values, so the others become an alternative.
    const cases = areNewCases(differences, syntax) ? samples.map((sample) => [sample]) : [samples];
    const text = [...new Set(cases.map((values) => this.#textFor(values, syntax, syntax.span.end)))].join(" | ");
    if (covers(text, syntax)) return this.#rewrite(syntax, parent, text);
    const [opening, closing] = this.#enclosure(syntax, parent);
    return [...opening, ...this.#inside(syntax, facts), insertion(syntax.span.end, ` | ${text}`), ...closing];
  }

  #inside(syntax: Syntax, facts: readonly Fact[]): Replacement[] {
    const changes = facts.some((fact) => fact.kind !== "differs" && partsChangedBy(fact).length > 0);
    if (syntax.kind === "struct") return this.#struct(syntax, changes ? facts : []);
    if (changes && (syntax.kind === "list" || syntax.kind === "call")) return this.#list(syntax, facts);
    return subpatternsOf(syntax).flatMap((part) => this.replacementsFor(part, syntax));
  }

  #struct(syntax: Struct, facts: readonly Fact[]): Replacement[] {
    const { fields } = syntax;
    const objects = facts.filter((fact) => fact.kind === "fields");
    const changes = fieldChanges(objects, fields.length, (line) => this.#writing(line));
    const isEmptied = fields.length > 0 && changes.removed.size === fields.length;
    if (isEmptied && objects.some(({ isOpen }) => isOpen)) this.obstacle ??= { reason: "vacuous", span: syntax.span };
    const inFields = fields.flatMap(({ pattern, shorthand, optional, span }, position) => {
      if (changes.removed.has(position)) return [];
      if (shorthand) this.#shorthands.add(pattern);
      if (optional) this.#optional.add(pattern);
      const mark = changes.optional.includes(position)
        ? [insertion(spanOf(this.#tokensIn(span)[0] as IToken).end, "?")]
        : [];
      return [...mark, ...this.replacementsFor(pattern, syntax)];
    });
    return objects.length > 0 ? this.#around(inFields, this.#itemsOf(syntax).change(changes)) : inFields;
  }

  #list(syntax: List | Call, facts: readonly Fact[]): Replacement[] {
    const arrays = facts.filter((fact) => fact.kind === "elements");
    const { start, end } = syntax.span;
    if (/^\[\s*\]$/.test(this.source.text.slice(start, end))) {
      const samples = arrays.map(
        ({ extra }): Sample => ({ kind: "array", elements: extra.map(([, sample]) => sample) }),
      );
      return [{ span: syntax.span, text: textFor(samples, this.#writing(this.layout.lineBefore(start))) }];
    }
    const changes = elementChanges(arrays, syntax, (line) => this.#writing(line));
    if (!changes) {
      this.obstacle ??= { reason: "conflict", span: syntax.span };
      return [];
    }
    if (leavesOnlyRest(syntax, changes)) this.obstacle ??= { reason: "vacuous", span: syntax.span };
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

  #rewrite(syntax: Syntax, parent: Syntax | undefined, text: string): Replacement[] {
    const isOneOperand = outerAlternativesOf(text).length === 1;
    // Only the name of a type can follow `as`.
    const fitsAsItIs = parent?.kind === "cast" ? /^(?!null$|absent$)\w+$/.test(text) : isOneOperand;
    const [opening, closing] = fitsAsItIs ? [[], []] : this.#enclosure(syntax, parent, isOneOperand);
    return [...opening, { span: syntax.span, text }, ...closing];
  }

  /** What has to stand before and behind the part for it to become alternatives, or for it to be more than a type. */
  #enclosure(syntax: Syntax, parent: Syntax | undefined, isOneOperand = false): [Replacement[], Replacement[]] {
    const { start, end } = syntax.span;
    const previous = this.#tokens.findLast(({ startOffset }) => startOffset < start);
    const next = this.#tokens.find(({ startOffset }) => startOffset >= end);
    const binder = parent?.kind === "cast" && previous ? [{ span: spanOf(previous), text: "@" }] : [];
    const bindsTighter =
      parent?.kind === "conjunction" ||
      ((parent?.kind === "binding" || parent?.kind === "cast") && !this.#shorthands.has(parent));
    const isEnclosed = previous?.image === "(" && next?.image === ")";
    if (!bindsTighter || isEnclosed || isOneOperand) return [binder, []];
    return [[...binder, insertion(start, "(")], [insertion(end, ")")]];
  }

  /** A type is replaced by a type, and a literal by a literal in the same quotes. */
  #textFor(samples: readonly Sample[], old: Syntax, offset: number): string {
    const parts = allSubpatternsOf(old);
    const isType = (part: Syntax): boolean =>
      part.kind === "name" && !["None", "absent"].includes(part.path.join("::"));
    const isSpelt = (part: Syntax): boolean => part.kind === "todo" || (part.kind === "literal" && part.value !== null);
    const present = samples.filter((sample) => typeof sample !== "object" || sample?.kind !== "absent");
    return textFor(this.#optional.has(old) && present.length > 0 ? present : samples, {
      ...this.#writing(this.layout.lineBefore(offset)),
      isLiteral: parts.some(isSpelt) || !parts.some(isType),
      ...(parts.some((part) => part.kind === "literal" && part.singleQuoted) && { prefersSingleQuotes: true }),
    });
  }

  #writing(lineBefore: string): Writing {
    return { ...this.layout, lineBefore, isLiteral: true };
  }

  #tokensIn({ start, end }: Span): IToken[] {
    return this.#tokens.filter(({ startOffset }) => startOffset >= start && startOffset < end);
  }

  #itemsOf({ span }: Syntax): ItemList {
    return new ItemList(this.source, this.#tokensIn(span), this.layout);
  }
}
