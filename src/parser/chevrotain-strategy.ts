// A lookahead strategy that reads one token. Chevrotain's default reads several, and adds about 5 ms to every start-up.
import {
  Alternation,
  type Alternative,
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  NonTerminal,
  Option,
  Repetition,
  Terminal,
  type TokenType,
} from "chevrotain";

type Branching = Alternation | Option | Repetition;

/** The tokens that can start a production. `undefined` among them means that it can be empty. */
type Starts = ReadonlySet<TokenType | undefined>;

const startsOfRules = new Map<string, Starts>();

export const oneTokenLookahead: ILookaheadStrategy = {
  validate: () => [],

  buildLookaheadForAlternation({ rule, prodOccurrence }) {
    const starts = startsOfAlternatives(find(rule.definition, Alternation, prodOccurrence) as Alternation);
    return function (this: BaseParser, alternatives: IOrAlt<unknown>[] = []): number | undefined {
      const next = nextType(this);
      for (let index = 0; index < starts.length; index++) {
        const canStart = starts[index]?.has(next) || starts[index]?.has(undefined);
        if (canStart && alternatives[index]?.GATE?.call(this) !== false) return index;
      }
      return undefined;
    };
  },

  buildLookaheadForOptional({ rule, prodOccurrence, prodType }) {
    const { definition } = find(
      rule.definition,
      prodType === "Option" ? Option : Repetition,
      prodOccurrence,
    ) as Branching;
    const starts = startsOfSequence(definition);
    return function (this: BaseParser): boolean {
      return starts.has(nextType(this));
    };
  },
};

function nextType(parser: BaseParser): TokenType {
  return (parser as unknown as { LA(ahead: number): IToken }).LA(1).tokenType;
}

function find(
  productions: readonly IProduction[],
  kind: typeof Alternation | typeof Option | typeof Repetition,
  occurrence: number,
): Branching | undefined {
  for (const production of productions) {
    if (production instanceof Terminal || production instanceof NonTerminal) continue;
    if (production instanceof kind && production.idx === occurrence) return production;
    const inner = find((production as Branching).definition, kind, occurrence);
    if (inner) return inner;
  }
  return undefined;
}

function startsOfAlternatives({ definition }: Alternation): Starts[] {
  return definition.map((alternative) => startsOfSequence((alternative as Alternative).definition));
}

function startsOfSequence(productions: readonly IProduction[]): Starts {
  const starts = new Set<TokenType | undefined>();
  for (const production of productions) {
    for (const start of startsOf(production)) starts.add(start);
    if (!starts.delete(undefined)) return starts;
  }
  return starts.add(undefined);
}

function startsOf(production: IProduction): Iterable<TokenType | undefined> {
  if (production instanceof Terminal) return [production.terminalType];
  if (production instanceof Alternation) return startsOfAlternatives(production).flatMap((starts) => [...starts]);
  if (!(production instanceof NonTerminal))
    return [...startsOfSequence((production as Branching).definition), undefined];
  const { nonTerminalName, referencedRule } = production;
  const starts = startsOfRules.get(nonTerminalName) ?? startsOfSequence(referencedRule.definition);
  startsOfRules.set(nonTerminalName, starts);
  return starts;
}
