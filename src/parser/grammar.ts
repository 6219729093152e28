import { EmbeddedActionsParser, type IToken } from "chevrotain";
import { PatternError } from "../lexer/pattern-error.js";
import type { PatternSource, Span } from "../lexer/source.js";
import * as t from "../lexer/tokens.js";
import type * as ast from "./ast.js";
import { GENERICS, looksLikeRest } from "./ast.js";
import { oneTokenLookahead } from "./chevrotain-strategy.js";
import { LEVELS_AT_ONCE, MOST_LEVELS, type Postponed, tooDeep } from "./nesting-limit.js";
import { TokenLookahead } from "./token-lookahead.js";
import { binderOf, holeOf, keywordOrName, nameOf, numberOf, quotedOf, textOf } from "./token-nodes.js";

/**
 * The rules of grammar.md, one method each. Keywords are ordinary word tokens, because any word can be a key, so `GATE`
 * functions recognise them. Chevrotain first runs each rule with dummy tokens to record the grammar, and code inside
 * `ACTION` is skipped in that run.
 */
export class PatternGrammar extends EmbeddedActionsParser {
  #source: PatternSource = { text: "" };
  readonly #ahead = new TokenLookahead((distance) => this.LA(distance));
  #openPrefixes = 0;
  #openPatterns = 0;
  #postponed: Postponed[] = [];

  constructor() {
    super(t.VOCABULARY, { lookaheadStrategy: oneTokenLookahead, maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  /** Resets the parser to read these tokens. Parts that are nested too deeply to parse now are added to `postponed`. */
  load(source: PatternSource, tokens: IToken[], openPrefixes: number, postponed: Postponed[]): void {
    this.#source = source;
    this.#openPrefixes = openPrefixes;
    this.#openPatterns = 0;
    this.#postponed = postponed;
    this.input = tokens;
  }

  readonly top = this.RULE("top", (): ast.Syntax => {
    const start = this.#start();
    const pattern = this.SUBRULE(this.pattern);
    const condition = this.OPTION({
      GATE: () => this.#ahead.isWord(1, "if"),
      DEF: () => {
        this.CONSUME(t.Word);
        return holeOf(this.CONSUME(t.Hole));
      },
    });
    return condition ? { kind: "guard", pattern, condition, span: this.#since(start) } : pattern;
  });

  readonly pattern = this.RULE("pattern", (): ast.Syntax => {
    const placeholder = this.#openPatterns >= LEVELS_AT_ONCE ? this.#postpone() : undefined;
    if (placeholder) return placeholder;
    this.#openPatterns++;
    this.OPTION(() => this.CONSUME(t.Pipe));
    const start = this.#start();
    const first = this.SUBRULE(this.conjunction);
    const patterns = [first];
    this.MANY(() => {
      this.CONSUME2(t.Pipe);
      patterns.push(this.SUBRULE2(this.conjunction));
    });
    this.#openPatterns--;
    return patterns.length === 1 ? first : { kind: "alternatives", patterns, span: this.#since(start) };
  });

  readonly conjunction = this.RULE("conjunction", (): ast.Syntax => {
    const start = this.#start();
    const first = this.SUBRULE(this.operand);
    const patterns = [first];
    this.MANY(() => {
      this.CONSUME(t.Ampersand);
      patterns.push(this.SUBRULE2(this.operand));
    });
    return patterns.length === 1 ? first : { kind: "conjunction", patterns, span: this.#since(start) };
  });

  readonly operand: () => ast.Syntax = this.RULE("operand", (): ast.Syntax => {
    const start = this.#start();
    return this.OR<ast.Syntax>([
      { GATE: () => this.#ahead.isBinding(), ALT: () => this.SUBRULE(this.binding) },
      { GATE: () => this.#ahead.isTodo(), ALT: () => this.SUBRULE(this.todo) },
      { ALT: () => this.SUBRULE(this.term) },
      { ALT: () => this.SUBRULE(this.struct) },
      { ALT: () => this.SUBRULE(this.slice) },
      { ALT: () => this.SUBRULE(this.tuple) },
      { ALT: () => this.SUBRULE(this.range) },
      { ALT: () => ({ kind: "regex", ...this.CONSUME(t.Regex).payload, span: this.#since(start) }) },
      {
        ALT: () => {
          this.CONSUME(t.Bang);
          return { kind: "negation", pattern: this.#afterPrefix(1), span: this.#since(start) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.NotEqual);
          return { kind: "inequality", operand: this.SUBRULE(this.atom), span: this.#since(start) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.Ampersand);
          this.OPTION({
            GATE: () => this.#ahead.isWord(1, "mut") && !this.#ahead.endsAt(2),
            DEF: () => this.CONSUME(t.Word),
          });
          return this.#afterPrefix(2);
        },
      },
    ]);
  });

  readonly todo = this.RULE("todo", (): ast.Todo => {
    const start = this.#start();
    for (const token of [t.Word, t.Bang, t.OpenParen, t.CloseParen]) this.CONSUME(token);
    return { kind: "todo", span: this.#since(start) };
  });

  readonly binding = this.RULE("binding", (): ast.Syntax => {
    const start = this.#start();
    const binder = this.SUBRULE(this.binder);
    return this.OR<ast.Syntax>([
      {
        ALT: () => {
          this.CONSUME(t.At);
          return { kind: "binding", binder, pattern: this.#afterPrefix(1), span: this.#since(start) };
        },
      },
      { GATE: () => this.#ahead.isWord(1, "as"), ALT: () => this.SUBRULE(this.cast, { ARGS: [binder] }) },
      { ALT: () => ({ kind: "binding", binder, span: this.#since(start) }) },
    ]);
  });

  readonly binder = this.RULE("binder", (): ast.Binder => {
    const modifiers: IToken[] = [];
    const count = this.ACTION(() => this.#ahead.modifiers());
    this.MANY({ GATE: () => modifiers.length < count, DEF: () => modifiers.push(this.CONSUME(t.Word)) });
    return binderOf(modifiers, this.CONSUME2(t.Word));
  });

  readonly cast = this.RULE("cast", (binder: ast.Binder): ast.Cast => {
    this.CONSUME(t.Word);
    const type = this.OR<ast.Cast["type"]>([
      { ALT: () => holeOf(this.CONSUME(t.Hole)) },
      {
        ALT: () => {
          const name = this.SUBRULE(this.path);
          const DEF = (): ast.Generic => this.SUBRULE(this.generic, { ARGS: [name] });
          return this.OPTION({ GATE: () => genericOf(name) !== undefined, DEF }) ?? name;
        },
      },
    ]);
    return this.ACTION(() => ({ kind: "cast", binder, type, span: this.#since(binder.span.start) }));
  });

  readonly term = this.RULE("term", (): ast.Syntax => {
    const atom = this.SUBRULE(this.atom);
    const head = atom as ast.Name | ast.Hole;
    const isHead = (): boolean => atom.kind === "name" || atom.kind === "hole";
    return this.OR<ast.Syntax>([
      { ALT: () => this.SUBRULE(this.range, { ARGS: [atom] }) },
      { GATE: () => genericOf(atom) !== undefined, ALT: () => this.SUBRULE(this.generic, { ARGS: [head] }) },
      { GATE: isHead, ALT: () => this.SUBRULE(this.struct, { ARGS: [head] }) },
      { GATE: isHead, ALT: () => this.SUBRULE(this.tuple, { ARGS: [head] }) },
      { ALT: () => atom },
    ]);
  });

  readonly atom = this.RULE("atom", (): ast.Atom => {
    return this.OR<ast.Atom>([
      { ALT: () => this.#leaf(this.CONSUME(t.Numeral), numberOf) },
      { ALT: () => this.#leaf(this.CONSUME(t.Text), quotedOf) },
      { ALT: () => holeOf(this.CONSUME(t.Hole)) },
      { ALT: () => this.#leaf(this.SUBRULE(this.path), keywordOrName) },
    ]);
  });

  readonly path = this.RULE("path", (): ast.Name => {
    const start = this.#start();
    this.OPTION(() => this.CONSUME(t.Colons));
    const words = [this.CONSUME(t.Word)];
    this.MANY(() => {
      this.CONSUME2(t.Colons);
      words.push(this.CONSUME2(t.Word));
    });
    return nameOf(words, this.#since(start));
  });

  readonly range = this.RULE("range", (from?: ast.Atom): ast.Range => {
    const start = from?.span.start ?? this.#start();
    return this.OR<ast.Range>([
      {
        ALT: () => {
          this.CONSUME(t.DotsEqual);
          return { kind: "range", from, to: this.SUBRULE(this.atom), inclusive: true, span: this.#since(start) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.Dots);
          const to = this.OPTION({ GATE: () => !this.#ahead.isWord(1, "if"), DEF: () => this.SUBRULE2(this.atom) });
          const span = this.#since(start);
          if (!from && !to) {
            this.#refuse(span, "`..` stands only among fields or elements", "Write `_` for any one value.");
          }
          return { kind: "range", from, to, inclusive: false, span };
        },
      },
    ]);
  });

  readonly generic = this.RULE("generic", (head: ast.Name | ast.Hole): ast.Generic => {
    const parameters: ast.Syntax[] = [];
    this.CONSUME(t.OpenAngle);
    this.MANY({
      GATE: () => this.#ahead.allowsItem(parameters.length),
      DEF: () => {
        parameters.push(this.SUBRULE(this.pattern));
        this.OPTION(() => this.CONSUME(t.Comma));
      },
    });
    this.CONSUME(t.CloseAngle);
    return this.ACTION(() => ({
      kind: "generic",
      name: genericOf(head) as ast.Generic["name"],
      parameters,
      span: this.#since(head.span.start),
    }));
  });

  readonly slice = this.RULE("slice", (): ast.List => {
    const start = this.#start();
    this.CONSUME(t.OpenSquare);
    const elements = this.#elements(true);
    this.CONSUME(t.CloseSquare);
    return { kind: "list", bracket: "[", elements, span: this.#since(start) };
  });

  readonly tuple = this.RULE("tuple", (head?: ast.Name | ast.Hole): ast.Syntax => {
    const start = head?.span.start ?? this.#start();
    this.CONSUME(t.OpenParen);
    const elements = this.#elements(false);
    const endsInComma = this.#ahead.isType(0, t.Comma);
    this.CONSUME(t.CloseParen);
    const span = this.#since(start);
    if (head) return { kind: "call", head, elements, span };
    const [only] = elements;
    const onlyGroups = only && only.kind !== "rest" && elements.length === 1 && !endsInComma;
    return onlyGroups ? only : { kind: "list", bracket: "(", elements, span };
  });

  readonly rest = this.RULE("rest", (): ast.Rest => {
    const start = this.#start();
    const binder = this.OPTION(() => {
      const named = this.SUBRULE(this.binder);
      this.CONSUME(t.At);
      return named;
    });
    this.CONSUME(t.Dots);
    return { kind: "rest", binder, span: this.#since(start) };
  });

  readonly struct = this.RULE("struct", (head?: ast.Name | ast.Hole): ast.Struct => {
    const start = head?.span.start ?? this.#start();
    const fields: ast.Field[] = [];
    const bracket = this.OR([{ ALT: () => this.CONSUME(t.OpenBrace) }, { ALT: () => this.CONSUME(t.OpenAngle) }]);
    const isBrace = bracket.tokenType === t.OpenBrace;
    this.MANY({
      GATE: () => this.#ahead.allowsItem(fields.length) && !this.#ahead.isRest(),
      DEF: () => {
        fields.push(this.SUBRULE(this.field));
        this.OPTION(() => this.CONSUME(t.Comma));
      },
    });
    const rest = this.OPTION2({
      GATE: () => this.#ahead.allowsItem(fields.length),
      DEF: () => {
        const others = this.SUBRULE(this.rest);
        this.OPTION3(() => this.CONSUME2(t.Comma));
        return others;
      },
    });
    this.OR2([
      { GATE: () => isBrace, ALT: () => this.CONSUME(t.CloseBrace) },
      { GATE: () => !isBrace, ALT: () => this.CONSUME(t.CloseAngle) },
    ]);
    return { kind: "struct", head, bracket: isBrace ? "{" : "<", fields, rest, span: this.#since(start) };
  });

  readonly field = this.RULE("field", (): ast.Field => {
    const start = this.#start();
    const isShorthand =
      this.#ahead.isType(1, t.Word) && !this.#ahead.isType(this.#ahead.isType(2, t.Question) ? 3 : 2, t.Colon);
    return this.OR<ast.Field>([
      { GATE: () => isShorthand, ALT: () => this.SUBRULE(this.shorthand) },
      {
        ALT: () => {
          const key = this.SUBRULE(this.key);
          const optional = this.OPTION(() => this.CONSUME(t.Question)) !== undefined;
          this.CONSUME(t.Colon);
          const pattern = this.SUBRULE(this.pattern);
          return { kind: "field", key, optional, shorthand: false, pattern, span: this.#since(start) };
        },
      },
    ]);
  });

  readonly shorthand = this.RULE("shorthand", (): ast.Field => {
    const start = this.#start();
    const binder = this.SUBRULE(this.binder);
    const optional = this.OPTION(() => this.CONSUME(t.Question)) !== undefined;
    const pattern = this.OR<ast.Syntax>([
      {
        ALT: () => {
          this.CONSUME(t.At);
          return { kind: "binding", binder, pattern: this.SUBRULE(this.pattern), span: this.#since(start) };
        },
      },
      { GATE: () => this.#ahead.isWord(1, "as"), ALT: () => this.SUBRULE(this.cast, { ARGS: [binder] }) },
      { ALT: () => ({ kind: "binding", binder, span: binder.span }) },
    ]);
    return { kind: "field", key: binder.name, optional, shorthand: true, pattern, span: this.#since(start) };
  });

  readonly key = this.RULE("key", (): ast.Field["key"] => {
    return this.OR<ast.Field["key"]>([
      { ALT: () => this.CONSUME(t.Word).payload },
      { ALT: () => this.#leaf(this.CONSUME(t.Text), textOf) },
      { ALT: () => this.CONSUME(t.Numeral).image },
      { ALT: () => holeOf(this.CONSUME(t.Hole)) },
    ]);
  });

  /** If the next pattern has brackets, skips it and returns an empty object that `parse` fills in later. */
  #postpone(): ast.Syntax | undefined {
    const tokens = this.#ahead.bracketedItem();
    if (!tokens) return undefined;
    for (const _ of tokens) this.SKIP_TOKEN();
    const placeholder = {} as ast.Syntax;
    this.#postponed.push({ placeholder, tokens, following: this.LA(1), openPrefixes: this.#openPrefixes });
    return placeholder;
  }

  #elements(isSlice: boolean): ast.Element[] {
    const elements: ast.Element[] = [];
    this.MANY({
      GATE: () => this.#ahead.allowsItem(elements.length),
      DEF: () => {
        const element = this.OR<ast.Element>([
          { GATE: () => this.#ahead.isRest(), ALT: () => this.SUBRULE(this.rest) },
          { ALT: () => this.SUBRULE(this.pattern) },
        ]);
        if (isSlice && element.kind !== "rest" && looksLikeRest(element) && !this.#ahead.isType(0, t.CloseParen)) {
          const fix = "Put it in parentheses, `[(2..)]`, or add a comma if `..` means the other elements.";
          this.#refuse(element.span, "An open range cannot stand bare in a slice", fix);
        }
        elements.push(element);
        this.OPTION(() => this.CONSUME(t.Comma));
      },
    });
    return elements;
  }

  #afterPrefix(occurrence: number): ast.Syntax {
    if (++this.#openPrefixes > MOST_LEVELS) throw tooDeep({ source: this.#source, span: t.spanOf(this.LA(0)) });
    const pattern = this.subrule(occurrence, this.operand);
    this.#openPrefixes--;
    return pattern;
  }

  #start(): number {
    return this.LA(1).startOffset;
  }

  #since(start: number): Span {
    return { start, end: t.spanOf(this.LA(0)).end };
  }

  #leaf<From, To>(from: From, build: (from: From) => To): To {
    return this.ACTION(() => build(from));
  }

  #refuse(span: Span, problem: string, fix: string): void {
    this.ACTION(() => {
      throw new PatternError({ source: this.#source, span }, problem, fix);
    });
  }
}

function genericOf(head: ast.Syntax): ast.Generic["name"] | undefined {
  return head.kind === "name" ? GENERICS.find((name) => name === head.path.at(-1)) : undefined;
}
